"""Finds the values that the caller has set in its own modules, which a worker's import would not give."""

import enum
import hashlib
import importlib
import json
import os
import pathlib
import struct
import subprocess
import sys
import tempfile
import types
from collections.abc import Collection
from typing import Any

from clrip._fingerprint import steady_pickle
from clrip._loading import import_from
from clrip._origins import file_of, root_of
from clrip._programs import this_python
from clrip._values import warn

Hashes = dict[str, str]
DIFFERS_EACH_TIME = ""

_as_imported: dict[str, tuple[object, Hashes]] = {}
"""By the module's name, with the spec that a reload replaces. It still holds after an edit to the file."""


def _is_defined_in(module: Any, value: Any) -> bool:
    return isinstance(value, type | types.FunctionType) and value.__module__ == module.__name__


def values_in(module: Any) -> dict[str, Any]:
    """Its globals, and as "name.attribute" the data on its own functions and classes."""
    values = {}
    for name, value in list(vars(module).items()):
        if name.startswith("__") or not name.isidentifier():
            continue
        if not (isinstance(value, types.ModuleType) and value.__name__ == f"{module.__name__}.{name}"):
            values[name] = value
        if not _is_defined_in(module, value) or isinstance(value, enum.EnumMeta):
            continue
        for attribute, member in vars(value).items():
            is_foreign = isinstance(member, types.FunctionType) and not _is_defined_in(module, member)
            if not attribute.startswith("__") and (is_foreign or not hasattr(type(member), "__get__")):
                values[f"{name}.{attribute}"] = member
    return values


def _hash_of(value: Any) -> str:
    try:
        return hashlib.sha256(steady_pickle(value)).hexdigest()
    except Exception:
        return type(value).__name__  # Such as a lock or an open file.


def _hashes_of(module: Any) -> Hashes:
    return {name: _hash_of(value) for name, value in values_in(module).items()}


def write_hashes() -> None:
    """The job of the process that `_import_afresh` starts."""
    file, names, roots = sys.argv[1], *map(json.loads, sys.argv[2:])
    del sys.argv[1:]
    import_from(roots)
    modules = {name: importlib.import_module(name) for name in names}
    pathlib.Path(file).write_text(json.dumps({name: _hashes_of(module) for name, module in modules.items()}))
    os._exit(0)


def _import_afresh(modules: dict[str, Any]) -> dict[str, Hashes]:
    """Empty if they cannot be imported. The worker will then say why."""
    roots = sorted({root_of(name, file_of(module) or "") for name, module in modules.items()})
    script = "from clrip._module_values import write_hashes; write_hashes()"
    with tempfile.NamedTemporaryFile("r") as file:
        words = ["-B", "-c", script, file.name, json.dumps(list(modules)), json.dumps(roots)]
        nowhere = subprocess.DEVNULL
        subprocess.run([*this_python(), *map(os.fsencode, words)], stdin=nowhere, stdout=nowhere, stderr=nowhere)
        hashes: dict[str, Hashes] = json.loads(file.read() or "{}")
    return hashes


def _was_edited_since_its_import(module: Any) -> bool:
    """An import leaves bytecode, which starts with the time and the size of its source."""
    try:
        flags, time, size = struct.unpack_from("<4xIII", pathlib.Path(module.__cached__).read_bytes())
        source = os.stat(module.__file__)
    except (AttributeError, OSError, TypeError, struct.error):
        return False
    return not sys.dont_write_bytecode and flags == 0 and (time, size) != (int(source.st_mtime), source.st_size)


def _learn_values_as_imported(modules: dict[str, Any]) -> None:
    unknown = {
        name: module
        for name, module in modules.items()
        if name not in _as_imported or _as_imported[name][0] is not module.__spec__
    }
    first = _import_afresh(modules) if unknown else {}
    second = None
    for name, module in unknown.items():
        own = _hashes_of(module)
        fresh = first.get(name, own)
        if fresh != own and _was_edited_since_its_import(module):
            warn([f"{name} was edited after its import, so the runs get none of the values that it has here"], 2)
            fresh = own
        if fresh != own:
            second = second or _import_afresh(modules)
            unsteady = [key for key in fresh if fresh[key] != second.get(name, fresh).get(key)]
            warn([f"{name}.{key} differs at each import, so the runs do not get its value here" for key in unsteady], 2)
            fresh.update(dict.fromkeys(unsteady, DIFFERS_EACH_TIME))
        _as_imported[name] = module.__spec__, fresh


def changed_values(names: Collection[str]) -> dict[tuple[str, str], Any]:
    """By the module's name and the value's."""
    modules = {name: sys.modules[name] for name in sorted(names)}
    _learn_values_as_imported(modules)
    changes = {}
    for name, module in modules.items():
        before = _as_imported[name][1]
        for key, value in values_in(module).items():
            # A reload keeps what the file no longer defines.
            is_left_over = key not in before and _is_defined_in(module, value) and value.__qualname__ == key
            has_owner = key.partition(".")[0] in before or "." not in key
            if has_owner and not is_left_over and before.get(key) not in (DIFFERS_EACH_TIME, _hash_of(value)):
                changes[name, key] = value
    return changes
