"""Runs one algorithm on one instance."""

import math
import os
import time
from collections.abc import Callable, Iterable
from typing import Any

from clrip import _core
from clrip._instance import Instance, held_by
from clrip._plan import Plan
from clrip._run import Run
from clrip._values import PathLike, expect, path_bytes, plain
from clrip._waiting import ProgressLine, wait_for


def _keep_plan(error: BaseException, held: _core.Plan) -> None:
    vars(error)["plan"] = Plan(held)


def solve(
    instance: Instance,
    algorithm: str = "lns",
    seed: int = 1,
    *,
    progress: bool | Callable[[float, float], object] = False,
    plugins: PathLike | Iterable[PathLike] = (),
    **parameters: Any,
) -> Plan:
    """Gives the same plan as `clrip solve`. The keywords are the algorithm's parameters.

    Other threads go on meanwhile. Ctrl-C raises KeyboardInterrupt, whose `plan` is the best one so far.
    `progress` shows the best cost, or is a function that gets the seconds and that cost.

    Inside a study's run it uses that run's cores, and returns early at that run's time limit.
    """
    held = held_by(instance)
    expect(algorithm, str, "algorithm")
    files = [path_bytes(file) for file in ([plugins] if isinstance(plugins, str | os.PathLike) else plugins)]
    run = Run.current
    keys = plain({"threads": run.threads if run else _core.default_threads(), **parameters})
    control = run._control if run else _core.SearchControl()
    line = ProgressLine() if progress and not callable(progress) else None
    start = time.monotonic()

    def search() -> _core.Plan:
        return _core.solve(held, algorithm, str(plain(seed)), keys, files, control)

    def look() -> None:
        seconds, cost = time.monotonic() - start, control.latest_cost()
        if callable(progress):
            progress(seconds, cost)
        elif line:
            line.show(f"{algorithm}: {seconds:.1f} s, " + (f"cost {cost:.2f}" if cost < math.inf else "no plan yet"))

    if run:
        return Plan(search())
    try:
        return Plan(wait_for(search, control.interrupt, look, _keep_plan))
    finally:
        if line:
            line.clear()
