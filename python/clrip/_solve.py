"""Runs one algorithm on one instance."""

import contextlib
import math
import os
import pathlib
import tempfile
import time
from collections.abc import Callable, Iterable, Mapping
from typing import Any

from clrip import _core
from clrip._entries import entry_for
from clrip._instance import Instance, held_by
from clrip._plan import Plan, Routes
from clrip._programs import this_python
from clrip._run import Run
from clrip._values import PathLike, as_yaml, expect, path_bytes, plain, warn
from clrip._waiting import ProgressLine, wait_for


def _keep_plan(error: BaseException, held: _core.Plan) -> None:
    vars(error)["plan"] = Plan(held)


def solve(
    instance: Instance,
    algorithm: str | Callable[..., Any] | Mapping[str, Any] = "lns",
    seed: int = 1,
    *,
    progress: bool | Callable[[float, float], object] = False,
    plugins: PathLike | Iterable[PathLike] = (),
    start: Plan | Routes | PathLike | None = None,
    **parameters: Any,
) -> Plan:
    """Gives the same plan as `clrip solve`. The keywords are the algorithm's parameters.

    `algorithm` is a name, or your own function, or a dict such as an entry of a spec is.
    `start` is a plan to begin with: a Plan, also of another instance with the same ids, or routes, or a file.
    Other threads go on meanwhile. Ctrl-C raises KeyboardInterrupt, whose `plan` is the best one so far.
    `progress` shows the best cost, or is a function that gets the seconds and that cost.

    Inside a study's run it uses that run's cores, and returns early at that run's time limit.
    """
    held = held_by(instance)
    if not isinstance(algorithm, Mapping) and not callable(algorithm):
        expect(algorithm, str, "algorithm")
    files = [path_bytes(file) for file in ([plugins] if isinstance(plugins, str | os.PathLike) else plugins)]
    run = Run.current
    if not isinstance(start, Plan | Iterable | None) or isinstance(start, str):
        # A file goes by the parameter of that name, which a plug-in may have for another purpose.
        parameters["start"], start = os.fspath(start) if isinstance(start, os.PathLike) else start, None
    begun = start._held if isinstance(start, Plan) else start
    threads = run.threads if run else _core.default_threads()
    control = run._control if run else _core.SearchControl()
    control.explains = not run
    line = ProgressLine() if progress and not callable(progress) else None
    began = time.monotonic()
    doubts: list[str] = []

    def search() -> _core.Plan:
        return _core.solve(held, given, str(plain(seed)), keys, threads, files, python, control, begun, doubts.append)

    def look() -> None:
        seconds, cost = time.monotonic() - began, control.latest_cost()
        if callable(progress):
            progress(seconds, cost)
        elif line:
            line.show(f"{name}: {seconds:.1f} s, " + (f"cost {cost:.2f}" if cost < math.inf else "no plan yet"))

    with contextlib.ExitStack() as at_the_end:
        if isinstance(algorithm, str) and ":" not in algorithm:
            name, given, keys, python = algorithm, algorithm, plain(parameters), []
        else:
            folder = pathlib.Path(at_the_end.enter_context(tempfile.TemporaryDirectory()))
            own = algorithm if isinstance(algorithm, Mapping) else {"python": algorithm}
            entry = plain(entry_for({**own, **parameters}, folder, has_axes=False))
            name, given, keys, python = entry.get("name", "solver"), as_yaml(entry), {}, this_python()
        try:
            found = search() if run else wait_for(search, control.interrupt, look, _keep_plan)
        finally:
            if line:
                line.clear()
            warn([] if run else doubts, stacklevel=2)
    return Plan(found)
