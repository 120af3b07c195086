"""Converts between DataFrames and the program's tables. pandas is imported only when it is needed."""

from __future__ import annotations

import math
import numbers
from typing import TYPE_CHECKING, Any

import numpy as np

if TYPE_CHECKING:
    import pandas as pd

    from clrip._core import Columns


def _whole(values: Any) -> Any:
    import pandas as pd

    if np.abs(values[~np.isnan(values)]).max(initial=0) >= 2**63:
        return values
    return pd.array(values, dtype="Int64") if np.isnan(values).any() else values.astype(np.int64)


def _levels(words: list[str]) -> tuple[str, list[Any]]:
    """The type that fits all the values of a setting, and the values as that type."""
    given = [word for word in words if word]
    if given and set(given) <= {"true", "false"}:
        return "flag", [float(word == "true") if word else math.nan for word in words]
    try:
        values = [float(word) if word else math.nan for word in words]
    except ValueError:
        return "text", words
    if not given or not all(math.isfinite(float(word)) for word in given):
        return "text", words
    return "whole" if all(word.lstrip("-").isdigit() for word in given) else "number", values


def _column(kind: str, data: bytes, words: list[Any]) -> Any:
    import pandas as pd

    if kind == "list":
        return pd.Series(words, dtype=object)
    if kind in ("text", "level"):
        codes = np.frombuffer(data, np.uint32)
        if kind == "level":
            kind, words = _levels(words)
        if kind == "text":
            return np.array([word or None for word in words], dtype=object)[codes]
        values = np.array(words)[codes]
    else:
        values = np.frombuffer(data).copy()
    if kind == "flag":
        return pd.array(values, dtype="boolean") if np.isnan(values).any() else values.astype(bool)
    return _whole(values) if kind == "whole" else values


def data_frame(columns: Columns) -> pd.DataFrame:
    import pandas as pd

    # The columns go by position at first, since a table may have two of one title.
    frame = pd.DataFrame({place: _column(*column[1:]) for place, column in enumerate(columns)})
    frame.columns = [column[0] for column in columns]
    return frame


def _cell(value: Any) -> float | str | None:
    import pandas as pd

    if pd.api.types.is_scalar(value) and pd.isna(value):
        return None
    is_exact = not isinstance(value, numbers.Integral) or abs(int(value)) < 2**53
    if isinstance(value, numbers.Real) and not isinstance(value, bool) and is_exact:
        if value == math.inf:
            return "none"
        return float(value) if math.isfinite(value) else str(value)
    return str(value)


def sheet_rows(table: Any, key: str) -> list[list[float | str | None]]:
    """The titles and the cells of a table, as a spreadsheet would hold them."""
    import pandas as pd

    if isinstance(table, np.ndarray) and table.dtype.names is None:
        titles = {"depots": ["x", "y", "opening_cost", "capacity"], "retailers": ["x", "y", "demand"]}
        if key not in titles or table.ndim != 2 or not 3 <= table.shape[1] <= len(titles[key]):
            wanted = ", ".join(titles.get(key, ["names"]))
            raise ValueError(f"{key}: expected columns with {wanted}, and not the shape {table.shape}")
        table = pd.DataFrame(table, columns=titles[key][: table.shape[1]])
    frame = pd.DataFrame(table)
    has_ids = any(frame.index.names) or not pd.api.types.is_integer_dtype(frame.index)
    if key == "distances":
        has_ids = has_ids or set(frame.index) == set(frame.columns)
    if has_ids and "id" not in frame.columns:
        is_unnamed = frame.index.names == [None]
        frame = (frame.rename_axis("id") if is_unnamed else frame).reset_index()
    rows = [frame.columns, *frame.itertuples(index=False, name=None)]
    return [[_cell(value) for value in row] for row in rows]
