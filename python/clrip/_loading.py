"""Loads the function that a spec names."""

import importlib
import importlib.machinery as machinery
import importlib.util
import inspect
import operator
import os
import pathlib
import pickle
import sys
import types
from collections.abc import Callable, Iterable
from typing import Any

from clrip._core import InputError
from clrip._origins import is_own


class _SourceLoader(machinery.SourceFileLoader):
    """Python takes cached bytecode for fresh after an edit that keeps the file's size and second."""

    def get_code(self, fullname: str) -> types.CodeType:
        code: types.CodeType = compile(self.get_data(self.path), self.path, "exec", dont_inherit=True)
        return code


def _finder_for(folder: str) -> machinery.FileFinder:
    if not os.path.isdir(folder) or not is_own(folder):
        raise ImportError
    return machinery.FileFinder(
        folder,
        (machinery.ExtensionFileLoader, machinery.EXTENSION_SUFFIXES),
        (_SourceLoader, machinery.SOURCE_SUFFIXES),
        (machinery.SourcelessFileLoader, machinery.BYTECODE_SUFFIXES),
    )


def import_from(folders: Iterable[str]) -> None:
    """Puts them first on Python's path. The user's own modules then come from their source."""
    sys.path[:0] = [os.path.abspath(folder) for folder in folders]
    sys.path_hooks.insert(0, _finder_for)
    sys.path_importer_cache.clear()


def require_python(version: tuple[int, int]) -> None:
    """A saved function calls this first."""
    if version != sys.version_info[:2]:
        raise InputError(
            "it was saved by Python {}.{}, and this is {}.{}; name that one in CLRIP_PYTHON, or put the function in "
            "a file".format(*version, *sys.version_info[:2])
        )


def _run_file(file: pathlib.Path) -> types.ModuleType:
    name = file.stem if file.stem not in sys.modules else f"_solver_{file.stem}"
    spec = importlib.util.spec_from_file_location(name, file, loader=_SourceLoader(name, str(file)))
    assert spec is not None and spec.loader is not None
    sys.modules[name] = module = importlib.util.module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


def _check_arguments(function: Callable[..., Any]) -> None:
    try:
        inspect.signature(function).bind("instance", "run")
    except TypeError:
        raise InputError("the function must take two arguments, as in search(instance, run)") from None
    except ValueError:
        pass  # A compiled function may not say what it takes.


class Solver:
    """A function, from `FILE.py:NAME`, `MODULE:NAME` or a pickle. Raises what loading it raises."""

    function: Callable[..., Any]

    def __init__(self, reference: str, path: Iterable[str] = ()) -> None:
        self.place, _, name = reference.rpartition(":")
        file = pathlib.Path(self.place).expanduser().absolute()
        self.file = file if file.suffix in (".py", ".pickle") or "/" in self.place else None
        if self.file and not file.is_file():
            raise InputError(f"there is no file {file}")
        self.root = file.parent if self.file and file.suffix != ".pickle" else pathlib.Path.cwd()
        self.objects: dict[str, Any] = {}
        """The parameters' values that a spec cannot spell, by the texts that stand for them."""
        import_from([str(self.root), *path])
        if file.suffix == ".pickle":
            self._unpack(pickle.loads(file.read_bytes()))
        else:
            module = _run_file(file) if self.file else importlib.import_module(self.place)
            try:
                self.function = operator.attrgetter(name)(module)
            except AttributeError:
                raise InputError(f"{self.place} has no function {name!r}") from None
        if not callable(self.function):
            raise InputError(f"{name!r} in {self.place} is no function")
        _check_arguments(self.function)

    def _unpack(self, saved: Any) -> None:
        """_carrying.py saves a tuple. Results folders of the formats up to 4 have the function alone."""
        _, function, changes, self.objects, from_main = saved if isinstance(saved, tuple) else (0, saved, {}, {}, [])
        # A pool of processes looks its tasks up there.
        vars(sys.modules["__main__"]).update({value.__qualname__: value for value in from_main})
        self.function = Solver(function).function if isinstance(function, str) else function
        for (module, name), value in changes.items():
            owner, _, attribute = name.rpartition(".")
            imported = importlib.import_module(module)
            setattr(getattr(imported, owner) if owner else imported, attribute, value)
