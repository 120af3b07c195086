"""Loads the function that a spec names, and finds the files that it consists of."""

import ast
import importlib
import importlib.machinery as machinery
import importlib.util
import operator
import pathlib
import pickle
import sys
import sysconfig
import types
from collections.abc import Callable, Iterator
from typing import Any

from clrip._core import InputError


class _SourceLoader(machinery.SourceFileLoader):
    """Python takes cached bytecode for fresh after an edit that keeps the file's size and second."""

    def get_code(self, fullname: str) -> types.CodeType:
        code: types.CodeType = compile(self.get_data(self.path), self.path, "exec", dont_inherit=True)
        return code


def _import_from(folder: pathlib.Path) -> None:
    sys.path.insert(0, str(folder))
    sys.path_importer_cache[str(folder)] = machinery.FileFinder(
        str(folder), (machinery.ExtensionFileLoader, machinery.EXTENSION_SUFFIXES), (_SourceLoader, [".py"])
    )


def _is_installed(file: pathlib.Path) -> bool:
    libraries = [sysconfig.get_path("stdlib"), str(pathlib.Path(__file__).parent)]
    is_in_library = any(file.is_relative_to(folder) for folder in libraries)
    return is_in_library or not {"site-packages", "dist-packages"}.isdisjoint(file.parts)


def _files_named_in(file: pathlib.Path, root: pathlib.Path) -> Iterator[pathlib.Path]:
    """Those that its import statements could mean, also the statements inside functions."""
    for node in ast.walk(ast.parse(file.read_bytes())):
        if isinstance(node, ast.Import):
            modules = [root.joinpath(*alias.name.split(".")) for alias in node.names]
        elif isinstance(node, ast.ImportFrom):
            base = file.parents[node.level - 1] if 0 < node.level <= len(file.parents) else root
            package = base.joinpath(*(node.module or "").split("."))
            modules = [package, *(package / alias.name for alias in node.names)]
        else:
            continue
        for module in modules:
            yield from (module.parent / f"{module.name}.py", module / "__init__.py")


class Solver:
    """A function, from `FILE.py:NAME`, `MODULE:NAME` or a pickle. Raises what loading it raises."""

    def __init__(self, reference: str) -> None:
        place, _, name = reference.rpartition(":")
        file = pathlib.Path(place).expanduser().absolute()
        is_file = file.suffix in (".py", ".pickle") or "/" in place
        if is_file and not file.is_file():
            raise InputError(f"there is no file {file}")
        self._root = file.parent if is_file and file.suffix != ".pickle" else pathlib.Path.cwd()
        self._own = {file} if is_file else set()
        _import_from(self._root)
        if file.suffix == ".pickle":
            self.function: Callable[..., Any] = pickle.loads(file.read_bytes())
            return
        module = self._run_file(file) if is_file else importlib.import_module(place)
        if not is_file:
            family = [one for key, one in sys.modules.items() if key.split(".")[0] == place.split(".")[0]]
            self._own = {pathlib.Path(own) for one in family if (own := getattr(one, "__file__", None))}
        try:
            self.function = operator.attrgetter(name)(module)
        except AttributeError:
            raise InputError(f"{place} has no function {name!r}") from None
        if not callable(self.function):
            raise InputError(f"{name!r} in {place} is no function")

    @staticmethod
    def _run_file(file: pathlib.Path) -> types.ModuleType:
        name = file.stem if file.stem not in sys.modules else f"_solver_{file.stem}"
        spec = importlib.util.spec_from_file_location(name, file, loader=_SourceLoader(name, str(file)))
        assert spec is not None and spec.loader is not None
        sys.modules[name] = module = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(module)
        return module

    def files(self) -> set[pathlib.Path]:
        """Its own, and the modules that it imports from its folder or below."""
        loaded = [vars(module).get("__file__") for module in sys.modules.values() if hasattr(module, "__dict__")]
        waiting = [*self._own, *(pathlib.Path(file) for file in loaded if isinstance(file, str))]
        found: set[pathlib.Path] = set()
        while waiting:
            file = waiting.pop()
            is_local = file in self._own or (file.is_relative_to(self._root) and not _is_installed(file))
            if is_local and file not in found and file.is_file():
                found.add(file)
                waiting += _files_named_in(file, self._root) if file.suffix == ".py" else []
        return found
