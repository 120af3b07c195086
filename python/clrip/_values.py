"""Turns Python's values into those of a spec, so that the program's own readers check them."""

import json
import math
import numbers
import os
import warnings
from collections.abc import Callable, Iterable, Mapping, Set
from typing import Any, NoReturn

PathLike = str | os.PathLike[str]
DEEPEST = 64


class ClripWarning(UserWarning):
    """What the program prints as a warning, and the runs of a study that failed."""


def warn(sentences: Iterable[str], stacklevel: int) -> None:
    for sentence in sentences:
        warnings.warn(sentence, ClripWarning, stacklevel=stacklevel + 1)


def path_bytes(path: PathLike) -> bytes:
    encoded = os.fsencode(path)
    if not encoded or b"\0" in encoded:
        raise ValueError(f"{path!r} is not a path")
    return encoded


def refuse(value: object) -> NoReturn:
    raise TypeError(f"expected a number, a text, a list or a dict, and not {type(value).__name__}")


class Word(str):
    """A number, a truth value or `none`, which a spec has without quotes."""


def plain(value: Any, other: Callable[[object], Any] = refuse, depth: int = 0) -> Any:
    """The value as texts, lists and dicts. None and infinity become `none`, which is no limit.

    `other` converts any further kind of value.
    """
    if depth > DEEPEST:
        raise ValueError("a value is nested too deeply, or holds itself")
    if hasattr(value, "tolist"):  # NumPy's arrays and numbers, and pandas' series
        value = value.tolist()
    if value is None or (isinstance(value, float) and value == math.inf):
        return Word("none")
    if isinstance(value, bool):
        return Word("true" if value else "false")
    if isinstance(value, numbers.Real):
        return Word(int(value) if isinstance(value, int) else float(value))
    if isinstance(value, str | os.PathLike):
        return os.fspath(value)
    if isinstance(value, Mapping):
        return {str(key): plain(item, other, depth + 1) for key, item in value.items()}
    if isinstance(value, list | tuple | range | Set):
        items = sorted(value, key=str) if isinstance(value, Set) else value
        return [plain(item, other, depth + 1) for item in items]
    return other(value)


def as_yaml(value: Any) -> str:
    """What `plain` gives, on one line."""
    if isinstance(value, dict):
        return "{" + ", ".join(f"{as_yaml(key)}: {as_yaml(item)}" for key, item in value.items()) + "}"
    if isinstance(value, list):
        return "[" + ", ".join(map(as_yaml, value)) + "]"
    return value if isinstance(value, Word) else json.dumps(value, ensure_ascii=False)


def expect(value: object, kind: type, name: str) -> None:
    if not isinstance(value, kind):
        raise TypeError(f"{name} must be of the type {kind.__name__}, and not {type(value).__name__}")
