"""Turns a dict into a spec file in the results folder, so that the program can repeat the study."""

import hashlib
import json
import os
import pathlib
import re
from collections.abc import Callable, Mapping
from typing import Any

from clrip import _core
from clrip._entries import entry_for, name_of
from clrip._instance import Instance, held_by
from clrip._values import PathLike, as_yaml, path_bytes, plain, refuse


def _as_list(value: Any) -> list[Any]:
    return list(value) if isinstance(value, list | tuple) else [value]


def _lines_of(key: str, value: Any) -> str:
    name = key if key.isidentifier() else as_yaml(key)
    if isinstance(value, list) and value:
        return f"{name}:\n" + "".join(f"  - {as_yaml(item)}\n" for item in value)
    return f"{name}: {as_yaml(value)}\n"


class DictSpec:
    """The instances and functions in it are saved beside it, in files named after their content."""

    def __init__(self, spec: Mapping[str, Any], out: PathLike | None) -> None:
        name = _core.file_name_for(str(spec.get("name", "study")))
        self.folder = pathlib.Path("results", name) if out is None else pathlib.Path(out)
        self._file = self.folder / "specs" / f"{name}.yaml"
        self._instance_names: dict[str, str] = {}
        keys: dict[str, Any] = {"relative_to": os.getcwd(), **spec}
        keys["relative_to"] = os.path.abspath(keys["relative_to"])
        if "instances" in keys:
            keys["instances"] = [self._source(entry) for entry in _as_list(keys["instances"])]
        if "algorithms" in keys:
            saved = self.folder.absolute() / "solvers"
            keys["algorithms"] = [entry_for(entry, saved) for entry in _as_list(keys["algorithms"])]
        self._text = "".join(_lines_of(key, value) for key, value in plain(keys, self._file_for).items())

    def plan_with(self, plan: Callable[[PathLike, str], _core.StudyTask]) -> _core.StudyTask:
        """The file is written only if the spec is sound, so errors name none of its lines."""
        try:
            task = plan(self._file, self._text)
        except _core.InputError as error:
            place = re.escape(str(self._file)) + r"(:\d+)?: "
            raise _core.InputError(re.sub("^" + place, "", str(error))) from None
        _core.write_file(path_bytes(self._file), self._text.encode())
        return task

    @staticmethod
    def _source(entry: Any) -> Any:
        return {"files": entry} if isinstance(entry, Instance | os.PathLike | str) else entry

    def _file_for(self, value: object) -> str:
        if callable(value):  # A claim may choose the runs that have it as a parameter.
            return name_of(value)
        return self._saved(value) if isinstance(value, Instance) else refuse(value)

    def _saved(self, instance: Instance) -> str:
        text = held_by(instance).yaml()
        digest = hashlib.sha256(text.encode()).hexdigest()[:32]
        # Instances that share a name are numbered, so that a report tells them apart.
        name = instance.name
        if self._instance_names.setdefault(name, digest) != digest:
            name = f"{name} {len(self._instance_names) + 1}"
            self._instance_names[name] = digest
            text = f"name: {json.dumps(name, ensure_ascii=False)}\n" + text[text.index("model:\n  ") :]
        file = self.folder.absolute() / "instances" / f"{digest}.yaml"
        _core.write_file(path_bytes(file), text.encode())
        return str(file)
