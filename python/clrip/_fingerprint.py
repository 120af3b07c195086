"""A hash of a function and of all the values that it uses. Unlike a pickle, it is the same in each session.

A saved function is found again by it. So a change here must leave the hash of any value that had a sound one.
"""

import functools
import hashlib
import io
import types
from typing import Any

from clrip._pickling import SEEDED, CachedFunction, Pickler, globals_used_by, is_importable
from clrip._plan import Plan


def _contents_of(cell: types.CellType) -> Any:
    try:
        return cell.cell_contents
    except ValueError:
        return None


def _is_compiled_by_numba(value: Any) -> bool:
    return type(value).__module__.startswith("numba.") and hasattr(value, "py_func")


def _parts_of(value: Any) -> Any:
    """What decides how a value behaves; None for one that its pickle describes well enough."""
    if isinstance(value, types.CodeType):
        arguments = value.co_argcount, value.co_kwonlyargcount, value.co_varnames
        return [value.co_code, value.co_consts, value.co_names, arguments, getattr(value, "co_exceptiontable", 0)]
    if isinstance(value, types.FunctionType) and not is_importable(value):
        cells = [_contents_of(cell) for cell in value.__closure__ or ()]
        parts = [value.__code__, value.__defaults__, value.__kwdefaults__, cells, globals_used_by(value)]
        attributes = {name: member for name, member in vars(value).items() if name != "__wrapped__"}
        return [*parts, attributes] if attributes else parts
    if isinstance(value, CachedFunction) and not is_importable(value):
        return [value.__wrapped__]
    if isinstance(value, functools.cached_property):
        return [value.func]
    if _is_compiled_by_numba(value):  # Its pickle has a random id.
        return [value.py_func, getattr(value, "targetoptions", None)]
    if isinstance(value, Plan):  # Its pickle has the time that it took.
        return [value.instance, value.solution, value.lower_bound]
    if id(value) in SEEDED:
        return [SEEDED[id(value)]]
    if isinstance(value, type) and value.__module__ != "builtins" and not is_importable(value):
        # Of the special names, only methods count. Python fills the others with places and caches, and from
        # 3.14 on, it keeps the annotations as a function that sees those.
        members = {
            name: member
            for name, member in vars(value).items()
            if (callable(member) or not name.startswith(("__", "_abc"))) and not name.startswith("__annotate")
        }
        return [value.__name__, value.__bases__, members]
    if isinstance(value, functools.partial):
        return [value.func, value.args, value.keywords]
    if isinstance(value, types.MethodType):
        return [value.__func__, value.__self__]
    if isinstance(value, staticmethod | classmethod):
        return [value.__func__]
    if isinstance(value, property):
        return [value.fget, value.fset]
    if type(value) in (list, tuple):
        return value
    if type(value) is dict:
        return [part for item in value.items() for part in item]
    if type(value).__module__ == "__main__" and not isinstance(value, type):
        return [type(value), *value.__reduce_ex__(2)[1:3], *map(list, filter(None, value.__reduce_ex__(2)[3:5]))]
    return None


class _SteadyPickler(Pickler):
    """Writes a fingerprint in place of each part whose pickle changes from session to session."""

    def __init__(self, file: io.BytesIO, ancestors: tuple[int, ...]) -> None:
        super().__init__(file)
        self._ancestors = ancestors

    def persistent_id(self, value: Any) -> str | None:
        is_unsteady = isinstance(value, set | frozenset | Plan) or id(value) in SEEDED
        if is_unsteady or (callable(value) and _parts_of(value) is not None):
            return fingerprint(value, self._ancestors)
        return None


def steady_pickle(value: Any, ancestors: tuple[int, ...] = ()) -> bytes:
    with io.BytesIO() as file:
        _SteadyPickler(file, ancestors).dump(value)
        return file.getvalue()


def fingerprint(value: Any, ancestors: tuple[int, ...] = ()) -> str:
    if id(value) in ancestors:
        return f"up {ancestors.index(id(value))}"
    inner = (*ancestors, id(value))
    if isinstance(value, set | frozenset):
        content = " ".join(sorted(fingerprint(item, inner) for item in value)).encode()
    elif (parts := _parts_of(value)) is not None:
        content = " ".join(fingerprint(part, inner) for part in parts).encode()
    elif isinstance(value, types.MemberDescriptorType):
        content = value.__name__.encode()
    else:
        content = steady_pickle(value, inner)
    return hashlib.sha256(type(value).__name__.encode() + content).hexdigest()
