"""Does one stored run again."""

import contextlib
import dataclasses
import os
import random
import sys
import types
from collections.abc import Iterator
from typing import Any

from clrip import _core
from clrip._origins import Recorder, own_modules
from clrip._plan import Plan
from clrip._programs import PROGRAM, this_python
from clrip._run import Run
from clrip._values import PathLike, path_bytes
from clrip._waiting import wait_for


@dataclasses.dataclass(frozen=True, repr=False)
class Rerun:
    """How a run came out the second time. `print` shows the sentence of `clrip rerun`."""

    is_same: bool
    sentence: str
    plan: Plan | None
    """None if the run has failed."""

    def __repr__(self) -> str:
        return self.sentence


@contextlib.contextmanager
def _as_a_worker(folder: str) -> Iterator[None]:
    """The solver imports the user's modules afresh, and the caller gets its own back, as they were."""
    from unittest import mock

    import cloudpickle
    import numpy.random

    def set_own_modules(modules: dict[str, types.ModuleType]) -> None:
        for name in own_modules():
            del sys.modules[name]
        sys.modules.update(modules)

    with contextlib.ExitStack() as undo:
        undo.callback(os.chdir, os.getcwd())
        undo.callback(random.setstate, random.getstate())
        undo.callback(numpy.random.set_state, numpy.random.get_state())
        undo.callback(set_own_modules, {**own_modules(), "__main__": sys.modules["__main__"]})
        copies: dict[str, Any] = {"path": [*sys.path], "path_hooks": [*sys.path_hooks], "path_importer_cache": {}}
        undo.enter_context(mock.patch.multiple(sys, dont_write_bytecode=True, **copies))
        undo.enter_context(mock.patch.object(Run, "current", None))
        # cloudpickle would otherwise load a notebook's class over the one that the notebook has.
        undo.enter_context(mock.patch.object(cloudpickle.cloudpickle, "_DYNAMIC_CLASS_TRACKER_BY_ID", {}))
        set_own_modules({"__main__": types.ModuleType("__main__")})
        os.chdir(folder)
        yield


def rerun(folder: PathLike, run: str) -> Rerun:
    from clrip._worker import load, perform

    raised: list[BaseException | None] = []

    def run_here(command: list[bytes], held: _core.Run) -> None:
        place, reference, *path = map(os.fsdecode, command[command.index(b"serve") + 1 :])
        with _as_a_worker(place):
            raised.append(perform(load(reference, path, warms_up=True), held, Recorder()))

    repeated = _core.RepeatedRun(path_bytes(folder), run, this_python())
    control = _core.SearchControl()
    program = path_bytes(PROGRAM)
    if repeated.can_be_done_here():
        is_same, sentence, plan = repeated.perform(program, control, run_here)
    else:
        is_same, sentence, plan = wait_for(lambda: repeated.perform(program, control, None), control.interrupt, int)
    if raised and isinstance(raised[0], KeyboardInterrupt):
        raise raised[0]
    return Rerun(is_same, sentence, None if plan is None else Plan(plan))
