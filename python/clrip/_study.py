"""Runs studies and tunings."""

import pathlib
import sys
from collections.abc import Callable, Mapping
from typing import Any

from clrip import _core
from clrip._dict_spec import DictSpec
from clrip._programs import PROGRAM, this_python
from clrip._results import Results
from clrip._values import PathLike, as_yaml, path_bytes, plain, warn
from clrip._waiting import ProgressLine, wait_for

Spec = PathLike | Mapping[str, Any]
Progress = bool | Callable[[int, int], object]


def _carry_out(
    spec: Spec,
    out: PathLike | None,
    threads: int | None,
    changes: Mapping[str, Any] | None,
    retry_failed: bool,
    progress: Progress,
    is_tuning: bool,
) -> Results:
    overrides = [f"{key}={as_yaml(plain(value))}" for key, value in (changes or {}).items()]

    def plan(file: PathLike, text: str | None) -> _core.StudyTask:
        return _core.plan_task(path_bytes(file), text, overrides, this_python(), is_tuning)

    if isinstance(spec, Mapping):
        given = DictSpec(spec, out)
        task, folder = given.plan_with(plan), given.folder
    else:
        task = plan(spec, None)
        folder = pathlib.Path(task.default_folder() if out is None else out)
    warn(task.warnings(), stacklevel=3)
    cores = str(plain(_core.default_threads() if threads is None else threads))
    line = ProgressLine() if progress and not callable(progress) else None

    def work() -> _core.Results | None:
        return task.run(path_bytes(folder), cores, bool(retry_failed), path_bytes(PROGRAM))

    def look() -> None:
        state, lines = task.news()
        if callable(progress):
            progress(state.stored, state.total)
        if line and lines:
            line.clear()
            print(*lines, sep="\n", file=sys.stderr)
        if line and state.total > 0:
            line.show(f"{state.bar()} {state.text()}", state.standings())

    try:
        held = wait_for(work, task.interrupt, look)
        look()
    finally:
        if line:
            line.clear()
    assert held is not None, "only an interruption leaves no results, and that raises"
    warn(task.news()[0].warnings(), stacklevel=3)
    if failures := held.failures(path_bytes(folder)):
        warn([failures.strip()], stacklevel=3)
    return Results(held, folder)


def run(
    spec: Spec,
    out: PathLike | None = None,
    *,
    threads: int | None = None,
    changes: Mapping[str, Any] | None = None,
    retry_failed: bool = False,
    progress: Progress = True,
) -> Results:
    """Does the runs that `out` lacks and writes the report, as `clrip run` does.

    The spec is a file, or a dict with the same keys. In a dict, an instance may be an Instance, and an
    algorithm or its `python` may be a function. `changes` is `--set`, as in `{"replicates": 10}`.
    `progress` shows a bar, or is a function that gets the runs done and the runs to do.

    Failed runs give a ClripWarning. After Ctrl-C, the same call resumes.
    """
    return _carry_out(spec, out, threads, changes, retry_failed, progress, is_tuning=False)


def tune(
    spec: Spec,
    out: PathLike | None = None,
    *,
    threads: int | None = None,
    changes: Mapping[str, Any] | None = None,
    retry_failed: bool = False,
    progress: Progress = True,
) -> Results:
    """As `run`, for `clrip tune`. The winner's runs have the label `tuned`, and winner.yaml is its spec."""
    return _carry_out(spec, out, threads, changes, retry_failed, progress, is_tuning=True)
