"""Names a function so that a worker can load it: by its file, or else through a pickle."""

import functools
import hashlib
import pathlib
import sys
import types
from collections.abc import Callable, Iterator
from typing import Any

from clrip import _core
from clrip._values import path_bytes


def _is_importable(value: Any) -> bool:
    module = sys.modules.get(getattr(value, "__module__", None) or "__main__")
    name = getattr(value, "__qualname__", "")
    return module is not None and module.__name__ != "__main__" and getattr(module, name, None) is value


def _names_in(code: types.CodeType) -> Iterator[str]:
    yield from code.co_names
    for constant in code.co_consts:
        if isinstance(constant, types.CodeType):
            yield from _names_in(constant)


def _parts_of(value: Any) -> Any:
    """What decides how a value behaves; None for one that its pickle describes well enough."""
    if isinstance(value, types.CodeType):
        arguments = value.co_argcount, value.co_kwonlyargcount, value.co_varnames
        return [value.co_code, value.co_consts, value.co_names, arguments, getattr(value, "co_exceptiontable", 0)]
    if isinstance(value, types.FunctionType) and not _is_importable(value):
        used = {name: value.__globals__[name] for name in _names_in(value.__code__) if name in value.__globals__}
        cells = [cell.cell_contents for cell in value.__closure__ or ()]
        return [value.__code__, value.__defaults__, value.__kwdefaults__, cells, used]
    if isinstance(value, type) and value.__module__ != "builtins" and not _is_importable(value):
        # Of the special names, only methods count. Python fills the others with places and caches.
        members = {
            name: member
            for name, member in vars(value).items()
            if callable(member) or not name.startswith(("__", "_abc"))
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


def fingerprint(value: Any, ancestors: tuple[int, ...] = ()) -> str:
    """A hash of a function's code and of all that it uses. Unlike a pickle, it is the same in each session."""
    import cloudpickle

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
        content = cloudpickle.dumps(value)
    return hashlib.sha256(type(value).__name__.encode() + content).hexdigest()


def reference_to(function: Callable[..., Any], folder: pathlib.Path) -> str:
    """The value of `python` in a spec. A function of a script or a notebook is saved in `folder`."""
    import cloudpickle

    if _is_importable(function):
        module = sys.modules[function.__module__]
        file = getattr(module, "__file__", None) or ""
        if module.__package__ and file:
            return f"{module.__name__}:{function.__qualname__}"
        if file.endswith(".py"):
            return f"{pathlib.Path(file).absolute()}:{function.__qualname__}"
    saved = folder / f"{fingerprint(function)[:32]}.pickle"
    if not saved.exists():
        _core.write_file(path_bytes(saved), cloudpickle.dumps(function))
    return f"{saved}:function"
