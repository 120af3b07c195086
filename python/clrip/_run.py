"""What a Python algorithm is given."""

import math
import numbers
from typing import Any

from clrip import _core
from clrip._plan import Plan, Routes, routes_in


class Run:
    """One run of a function `search(instance, run)` in a study.

    The run's result is the cheapest of the plans that the function reports and returns.
    """

    current: "Run | None" = None
    """The run that this process is doing, if it is a worker."""

    def __init__(self, held: _core.Run) -> None:
        self._held = held
        self._control = held.control()
        self.seed: int = held.seed()
        """The generators of `random` and `numpy.random` start from it too."""
        self.parameters: dict[str, Any] = held.parameters()
        """The other keys of its entry in the spec, as numbers, truth values, None or text."""
        self.time_limit: float | None = None if held.seconds() == math.inf else held.seconds()
        """In seconds, for this instance."""
        self.threads: int = held.threads()
        """The cores that are kept for it."""

    def should_stop(self) -> bool:
        """Whether the time limit has passed."""
        return self._control.is_interrupted()

    def report(self, routes: Routes | Plan) -> float:
        """Offers a plan, and returns its cost. Each cheaper one is a point of the run's trace.

        Raises InfeasibleSolution.
        """
        return self._held.report(routes_in(routes))

    def record(self, /, **metrics: float) -> None:
        """Sets figures of your own. `run.record(moves=12)` gives the column `metrics.moves`."""
        for name, value in metrics.items():
            number = value.item() if hasattr(value, "item") else value
            if not isinstance(number, numbers.Real):
                raise TypeError(f"the metric {name} must be a number, and not {type(value).__name__}")
            self._held.record(name, float(number))
