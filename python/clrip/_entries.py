"""Turns an algorithm as Python gives it into an entry of a spec, whose parameters keep their types."""

import math
import os
import pathlib
from collections.abc import Mapping, Set
from typing import Any

import numpy as np

from clrip._instance import Instance
from clrip._values import DEEPEST, Word

CLRIPS_OWN = {"name", "label", "python", "depends_on", "time_limit", "memory_limit", "grace", "threads"}
LONGEST_NAME = 40


def name_of(value: Any) -> str:
    """The text that stands in a spec and a report for a value that a spec cannot spell."""
    if isinstance(value, tuple) and len(repr(value)) <= LONGEST_NAME and " at 0x" not in repr(value):
        return repr(value)
    return f"<{str(getattr(value, '__name__', type(value).__name__)).strip('<>')}>"


def _can_be_spelt(value: Any, depth: int = 0) -> bool:
    if type(value) is list:
        return depth < DEEPEST / 2 and all(_can_be_spelt(item, depth + 1) for item in value)
    if type(value) is dict:
        return all(type(key) is str and key == key.strip() for key in value) and _can_be_spelt([*value.values()], depth)
    return value is None or type(value) in (bool, int, float, str)


def _spelt(value: Any) -> Any:
    if isinstance(value, list):
        return [_spelt(item) for item in value]
    if isinstance(value, dict):
        return {key: _spelt(item) for key, item in value.items()}
    if isinstance(value, float) and not math.isfinite(value):
        return Word(str(value).replace("inf", ".inf").replace("nan", ".nan"))
    return value


class _Parameters:
    def __init__(self, has_axes: bool) -> None:
        self._has_axes = has_axes
        self.objects: dict[str, Any] = {}

    def convert(self, value: Any, is_in_an_axis: bool = False) -> Any:
        if isinstance(value, Mapping) and value and all(isinstance(key, str) for key in value):
            return {key: self.convert(item) for key, item in value.items()}
        is_many = isinstance(value, list | tuple | range | Set) or getattr(value, "ndim", 0) == 1
        if is_many and self._has_axes and not is_in_an_axis:
            items = sorted(value, key=str) if isinstance(value, Set) else value
            return [self.convert(item, is_in_an_axis=True) for item in items]
        if isinstance(value, np.generic):
            value = value.item()
        if isinstance(value, os.PathLike) or (self._has_axes and isinstance(value, Instance)):
            return value  # The function gets the name of a file.
        return _spelt(value) if _can_be_spelt(value) and value != {} else self._name_for(value)

    def _name_for(self, value: Any) -> str:
        name = name_of(value)
        if self.objects.setdefault(name, value) is not value:
            name = f"{name} {len(self.objects) + 1}"
            self.objects[name] = value
        return name


def entry_for(algorithm: Any, folder: pathlib.Path, has_axes: bool = True) -> Any:
    """What has to be pickled is saved in `folder`. Without axes, a list is one value."""
    entry = {"python": algorithm} if callable(algorithm) else algorithm
    function = entry.get("python") if isinstance(entry, Mapping) and "command" not in entry else None
    if not callable(function) and not (isinstance(function, str) and ":" in function):
        return entry
    from clrip._carrying import carry

    parameters = _Parameters(has_axes)
    keys = {key: value if key in CLRIPS_OWN else parameters.convert(value) for key, value in entry.items()}
    if callable(function):
        named = getattr(function, "func", function)
        keys = {"name": getattr(named, "__name__", type(named).__name__).strip("<>"), **keys}
    if callable(function) or parameters.objects:
        keys["python"] = carry(function, parameters.objects, folder)
    return keys
