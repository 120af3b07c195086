"""Tells the user's own code from what is installed, and records what a solver loads."""

import os
import pathlib
import sys
import sysconfig
from typing import Any

from clrip import _core

# The values of LoadedFile::Kind.
FILE, MODULE, LIBRARY, PACKAGE = range(4)
Loaded = tuple[bytes, int, bytes]
"""A path, its kind, and for a module the folder in which it was found."""

PLATFORM = {"__main__", "clrip", "cloudpickle", "numpy", "pandas"}
"""Every solver has these, as it has Python itself. They are no part of its identity."""

# sysconfig imports a module at its first call, so that call must come before a hook on imports asks `is_own`.
_PLATFORM_FOLDERS = tuple(
    folder + os.sep for folder in (*map(sysconfig.get_path, ("stdlib", "platstdlib")), os.path.dirname(__file__))
)


def package_of(file: pathlib.Path) -> pathlib.Path | None:
    """The folder or file of the installed package that has this file."""
    for index, part in enumerate(file.parts):
        if part in ("site-packages", "dist-packages"):
            return pathlib.Path(*file.parts[: index + 2])
    return None


def is_own(path: str) -> bool:
    whole = os.path.abspath(path)
    return not (whole + os.sep).startswith(_PLATFORM_FOLDERS) and package_of(pathlib.Path(whole)) is None


def file_of(module: Any) -> str | None:
    """It does not ask the module itself, which may import on demand."""
    file = getattr(module, "__dict__", {}).get("__file__")
    return os.path.abspath(file) if isinstance(file, str) else None


def root_of(name: str, file: str) -> str:
    """The folder on Python's path in which this module was found."""
    path = pathlib.Path(file)
    depth = name.count(".") + path.name.startswith("__init__.")
    return str(path.parents[min(depth, len(path.parents) - 1)])


def own_modules() -> dict[str, Any]:
    return {
        name: module
        for name, module in list(sys.modules.items())
        if name.partition(".")[0] not in PLATFORM and (file := file_of(module)) and is_own(file)
        if os.path.isfile(file) and module is not sys.modules["__main__"]
    }


class Recorder:
    """Follows the modules and the shared libraries that this process loads from now on."""

    def __init__(self) -> None:
        self._modules = set(sys.modules)
        self._platform = PLATFORM | {name.partition(".")[0] for name in self._modules}
        self._files = set(_core.libraries())
        self._counts = len(sys.modules), _core.count_of_libraries()

    def news(self) -> list[Loaded]:
        """What has come since the last call."""
        counts = len(sys.modules), _core.count_of_libraries()
        if counts == self._counts:
            return []
        self._counts = counts
        found = [self._entry_for(name) for name in sys.modules.keys() - self._modules]
        self._modules.update(sys.modules)
        found += [(path, LIBRARY, b"") for path in _core.libraries() if is_own(os.fsdecode(path))]
        fresh = []
        for entry in filter(None, found):
            if entry[0] not in self._files:
                self._files.add(entry[0])
                fresh.append(entry)
        return fresh

    def _entry_for(self, name: str) -> Loaded | None:
        file = file_of(sys.modules.get(name))
        if file is None or name.partition(".")[0] in self._platform:
            return None
        if is_own(file):
            return os.fsencode(file), MODULE, os.fsencode(root_of(name, file))
        package = package_of(pathlib.Path(file))
        return None if package is None or package.name in self._platform else (os.fsencode(package), PACKAGE, b"")
