"""Solve, price and study the combined location, routing and inventory problem.

    instance = clrip.generate(depots=10, retailers=100, seed=1)
    plan = clrip.solve(instance)
    results = clrip.run("study.yaml")

docs/python.md teaches it.
"""

from clrip import _affinity  # noqa: F401
from clrip._core import InfeasibleSolution, InputError, NoSolutionExists, SearchGaveUp
from clrip._core import version as __version__
from clrip._instance import Instance, generate, read_instance
from clrip._plan import Plan, Routes, Solution, evaluate
from clrip._pricer import Pricer
from clrip._rerun import Rerun
from clrip._results import Results, open_results
from clrip._run import Run, warm_up
from clrip._solve import solve
from clrip._study import run, tune
from clrip._values import ClripWarning

__all__ = [
    "ClripWarning",
    "InfeasibleSolution",
    "InputError",
    "Instance",
    "NoSolutionExists",
    "Plan",
    "Pricer",
    "Rerun",
    "Results",
    "Routes",
    "Run",
    "SearchGaveUp",
    "Solution",
    "__version__",
    "evaluate",
    "generate",
    "open_results",
    "read_instance",
    "run",
    "solve",
    "tune",
    "warm_up",
]
