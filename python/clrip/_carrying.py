"""Carries a function to its workers with the values that its caller has: by name, or else in a pickle."""

import io
import os
import pathlib
import sys
import types
from collections.abc import Callable, Iterator
from typing import Any

from clrip import _core
from clrip._fingerprint import fingerprint
from clrip._loading import require_python
from clrip._module_values import changed_values, values_in
from clrip._origins import file_of, is_own, own_modules, root_of
from clrip._pickling import Pickler, code_objects_in, globals_used_by, is_importable
from clrip._values import path_bytes

DEEPEST_BLAME = 8


class _ThisPython:
    def __reduce__(self) -> tuple[Any, ...]:
        return require_python, (tuple(sys.version_info[:2]),)


class _NameCollector(Pickler):
    """Notes each name in a value that could be a module's: also those in code, which may import it later."""

    def __init__(self) -> None:
        super().__init__(io.BytesIO())
        self.names: set[str] = set()
        self.from_main: list[Any] = []
        """The script's or notebook's own functions and classes."""

    def reducer_override(self, value: Any) -> Any:
        self.note(value)
        if getattr(sys.modules["__main__"], str(getattr(value, "__qualname__", "")), None) is value and callable(value):
            self.from_main.append(value)
        return super().reducer_override(value)

    def note(self, value: Any) -> None:
        if isinstance(value, types.ModuleType):
            self.names.add(value.__name__)
        elif callable(value):
            self.names.add(str(getattr(value, "__module__", "")))
        for member in vars(value).values() if isinstance(value, type) else [value]:
            for code in code_objects_in(member.__code__) if isinstance(member, types.FunctionType) else []:
                self.names.update(code.co_names, (text for text in code.co_consts if isinstance(text, str)))


def _own_modules_behind(collector: _NameCollector) -> set[str]:
    own = own_modules()
    found: set[str] = set()
    while more := {name for name in own if {name, name.rpartition(".")[2]} & collector.names} - found:
        found |= more
        for member in [member for name in more for member in values_in(own[name]).values()]:
            collector.note(member if callable(member) or isinstance(member, types.ModuleType) else type(member))
    return found


def _parts_by_name(name: str, value: Any) -> Iterator[tuple[str, Any]]:
    if isinstance(value, types.FunctionType):
        yield from globals_used_by(value).items()
        yield from zip(value.__code__.co_freevars, (cell.cell_contents for cell in value.__closure__ or ()))
    if isinstance(value, types.MethodType):
        yield name, value.__self__
    if isinstance(value, dict):
        yield from ((f"{name}[{key!r}]", item) for key, item in value.items())
    members = getattr(value, "__dict__", {})
    yield from ((f"{name}.{key}", item) for key, item in members.items() if not key.startswith("__"))


def _blame(name: str, value: Any, depth: int = 0) -> str | None:
    """Names the innermost part that cannot be pickled."""
    try:
        Pickler.dumps(value)
        return None
    except Exception as error:
        inner = (_blame(*part, depth + 1) for part in _parts_by_name(name, value) if depth < DEEPEST_BLAME)
        return next(filter(None, inner), f"{name} cannot be carried to a worker ({error})")


def _refuse_what_cannot_be_pickled(values: dict[str, Any]) -> None:
    for name, value in values.items():
        if cause := _blame(name, value):
            raise _core.InputError(f"{cause}; make it inside the function, or at the top of a module of its own")


def _name_in_its_file(function: Any) -> str | None:
    if isinstance(function, str):
        return function
    module = sys.modules[function.__module__] if is_importable(function) else None
    file = file_of(module) or ""
    if module and module.__package__ and file:
        return f"{module.__name__}:{function.__qualname__}"
    return f"{file}:{function.__qualname__}" if file.endswith(".py") else None


def _own_path(modules: set[str]) -> list[str]:
    """The folders that the caller has put on Python's path."""
    roots = [root_of(name, file_of(sys.modules[name]) or "") for name in sorted(modules)]
    folders = dict.fromkeys(os.path.abspath(folder) for folder in [*sys.path, *roots])
    folders.pop(str(pathlib.Path(__file__).parents[1]), None)
    return [folder for folder in folders if os.path.isdir(folder) and is_own(folder)]


def carry(function: Callable[..., Any] | str, objects: dict[str, Any], folder: pathlib.Path) -> Any:
    """The value of `python` in a spec. `objects` are values of parameters. A pickle is saved in `folder`."""
    _refuse_what_cannot_be_pickled({getattr(function, "__name__", "the function"): function, **objects})
    collector = _NameCollector()
    collector.dump([function, objects])
    modules = _own_modules_behind(collector)
    changes = changed_values(modules)
    _refuse_what_cannot_be_pickled({".".join(names): value for names, value in changes.items()})
    reference = None if changes or objects else _name_in_its_file(function)
    if reference is None:
        saved = folder / f"{fingerprint([function, changes, objects] if changes or objects else function)[:32]}.pickle"
        if not saved.exists():
            content = _ThisPython(), function, changes, objects, collector.from_main
            _core.write_file(path_bytes(saved), Pickler.dumps(content))
        reference = f"{saved}:function"
    path = _own_path(modules)
    return {"function": reference, "path": path} if path else reference
