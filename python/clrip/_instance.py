"""Instances: from files, from the generator and from tables."""

from __future__ import annotations

import functools
import json
import math
import os
from collections.abc import Mapping
from typing import TYPE_CHECKING, Any

import numpy as np

from clrip import _core
from clrip._frames import sheet_rows
from clrip._values import PathLike, expect, path_bytes, plain, warn

if TYPE_CHECKING:
    import pandas as pd
    from numpy.typing import NDArray


def _without_mask(table: Any, key: str) -> Any:
    """pandas would read what lies under the mask of an array with named columns."""
    columns = {name: table[name] for name in table.dtype.names or []}
    if any(np.ma.is_masked(column) for column in list(columns.values()) or [table]):  # type: ignore[no-untyped-call]
        warn([f"{key}: masked cells count as empty."], stacklevel=4)
    return {name: column.tolist() for name, column in columns.items()} or table


def _load(file: bytes, tables: dict[str, Any], name: str | None, keys: dict[str, Any]) -> _core.Instance:
    entries: dict[str, Any] = {}
    sheets = {}
    for key, table in tables.items():
        if isinstance(table, str | os.PathLike):
            entries[key] = os.fspath(table)
        elif key == "distances" and isinstance(table, np.ndarray | list | tuple):
            matrix = np.ma.array(table, dtype=float)  # type: ignore[no-untyped-call]
            if matrix.ndim != 2:
                raise ValueError(f"distances: expected a matrix, and not the shape {matrix.shape}")
            if masked := np.ma.count_masked(matrix):  # type: ignore[no-untyped-call]
                warn([f"distances: masked cells count as no road, and there are {masked}."], stacklevel=3)
            entries[key] = [" ".join(map(repr, row.tolist())) for row in matrix.filled(math.inf)]
        elif table is not None:
            if np.ma.isMaskedArray(table):  # type: ignore[no-untyped-call]
                table = _without_mask(table, key)
            entries[key] = f"<{key}>"
            sheets[f"<{key}>"] = sheet_rows(table, key)
    if name is not None:
        expect(name, str, "name")
    csv = plain(dict(keys.pop("csv", None) or {}))
    held, doubts = _core.load(file, entries, sheets, csv, _model_keys(keys), name)
    warn(doubts, stacklevel=3)
    return held


def _model_keys(keys: dict[str, Any]) -> dict[str, Any]:
    converted: dict[str, Any] = plain({**(keys.pop("model", None) or {}), **keys})
    return converted


class Instance:
    """The sites, their demands and the cost model. It never changes.

    Each table is a DataFrame, a dict of columns or a file, with the columns that a CSV file would have.
    A plain array has x, y, and the demand or the opening cost and capacity. `distances` may also be a
    matrix of the depots and then the retailers. `sites` holds both kinds in one table. Under `products`,
    the retailers have a column for each, or `demands` has rows of retailer, product and demand.

    Further keywords are keys of the model, such as `vehicle_capacity=600`; `model` takes them as a dict.
    """

    _held: _core.Instance

    def __init__(
        self,
        depots: Any = None,
        retailers: Any = None,
        distances: Any = None,
        *,
        sites: Any = None,
        demands: Any = None,
        name: str | None = None,
        **model: Any,
    ) -> None:
        if sites is None and (depots is None or retailers is None):
            raise TypeError("give both depots and retailers, or sites")
        tables = {"sites": sites, "depots": depots, "retailers": retailers, "demands": demands, "distances": distances}
        self._held = _load(b"", tables, name, model)

    @classmethod
    def _of(cls, held: _core.Instance) -> Instance:
        instance = cls.__new__(cls)
        instance._held = held
        return instance

    @property
    def name(self) -> str:
        return self._held.name()

    @property
    def depot_count(self) -> int:
        return self._held.depot_count()

    @property
    def retailer_count(self) -> int:
        return self._held.retailer_count()

    @property
    def model(self) -> dict[str, Any]:
        """A copy of the model's keys that have an effect. `with_model` takes it back."""
        return dict(json.loads(self._held.sites_and_model())["model"])

    @property
    def depots(self) -> pd.DataFrame:
        """A copy of the depots. A depot's index in a route is its row here."""
        frame = self._sites("depots")
        frame["capacity"] = frame["capacity"].fillna(math.inf) if "capacity" in frame else math.inf
        return frame

    @property
    def retailers(self) -> pd.DataFrame:
        """A copy of the retailers. A retailer's index in a route is its row here."""
        return self._sites("retailers")

    @property
    def demands(self) -> NDArray[np.float64]:
        """Each retailer's demand, read-only. Products count by their sizes."""
        return np.frombuffer(self._demands)

    @property
    def distances(self) -> NDArray[np.float64]:
        """The way from each site to each other, read-only. The depots come first, then the retailers."""
        return np.frombuffer(self._distances).reshape(self.depot_count + self.retailer_count, -1)

    def with_model(self, model: Mapping[str, Any] | None = None, **keys: Any) -> Instance:
        """The same sites with these keys of the model changed."""
        return Instance._of(self._held.with_model(_model_keys({"model": model, **keys})))

    def write(self, file: PathLike) -> None:
        """Writes it as YAML, with its whole model."""
        _core.write_file(path_bytes(file), self._held.yaml().encode())

    @functools.cached_property
    def _demands(self) -> bytes:
        return self._held.demands()

    @functools.cached_property
    def _distances(self) -> bytes:
        return self._held.distances()

    def _sites(self, key: str) -> pd.DataFrame:
        import pandas as pd

        return pd.DataFrame(json.loads(self._held.sites_and_model())[key])

    def __reduce__(self) -> tuple[Any, ...]:
        return _from_yaml, (self._held.yaml(),)

    def __repr__(self) -> str:
        return f"<Instance {self.name!r}: {self.depot_count} depots, {self.retailer_count} retailers>"


def _from_yaml(text: str) -> Instance:
    return Instance._of(_core.instance_from_yaml(text))


def held_by(instance: Instance) -> _core.Instance:
    expect(instance, Instance, "instance")
    return instance._held


def read_instance(
    file: PathLike,
    *,
    depots: Any = None,
    retailers: Any = None,
    demands: Any = None,
    distances: Any = None,
    **model: Any,
) -> Instance:
    """Reads any file that the program reads. The keywords are as for Instance, and replace the file's own.

    `csv` takes the keys of an instance file's `csv`, as in `csv={"encoding": "cp949"}`.
    """
    tables = {"depots": depots, "retailers": retailers, "demands": demands, "distances": distances}
    return Instance._of(_load(path_bytes(file), tables, model.pop("name", None), model))


def generate(depots: int = 10, retailers: int = 100, seed: int = 1, sample: int = 1, **keys: Any) -> Instance:
    """A random instance, as from `clrip generate`. The keywords are keys of the generator or the model."""
    given = plain({"depots": depots, "retailers": retailers, "seed": seed, **keys})
    return Instance._of(_core.generate(given, str(plain(sample))))
