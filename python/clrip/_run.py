"""What a Python algorithm is given."""

import json
import math
import numbers
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

from clrip import _core
from clrip._origins import Recorder
from clrip._plan import Plan, Routes, routes_in

Function = TypeVar("Function", bound=Callable[..., Any])


def warm_up(prepare: Callable[[], object]) -> Callable[[Function], Function]:
    """A decorator for a search. `prepare` is called once before its runs, and is not timed.

    Each run starts from the state that this leaves, such as code that numba has compiled.
    """

    def mark(search: Function) -> Function:
        vars(search)["clrip_warm_up"] = prepare
        return search

    return mark


def _with_objects(value: Any, objects: Mapping[str, Any]) -> Any:
    return objects.get(value, value) if isinstance(value, str) else value


def _parameters_in(text: str, objects: Mapping[str, Any]) -> dict[str, Any]:
    """A spec joins the keys of nested maps with dots. Each such value is here under both names."""
    parameters = {key: _with_objects(value, objects) for key, value in json.loads(text).items()}
    for key, value in list(parameters.items()):
        place = parameters
        *outer, last = key.split(".")
        for name in outer:
            inner = place.setdefault(name, {})
            place = inner if isinstance(inner, dict) else {}
        place[last] = value
    return parameters


def _number(what: str, value: Any) -> float:
    number = value.item() if hasattr(value, "item") else value
    if not isinstance(number, numbers.Real):
        raise TypeError(f"{what} must be a number, and not {type(value).__name__}")
    return float(number)


class Run:
    """One run of a function `search(instance, run)` in a study.

    The run's result is the cheapest of the plans that the function reports and returns.
    """

    current: "Run | None" = None
    """The run that this process is doing, if it is a worker."""

    def __init__(self, held: _core.Run, objects: Mapping[str, Any], recorder: Recorder) -> None:
        self._held = held
        self._recorder = recorder
        self._control = held.control()
        self.seed: int = held.seed()
        """The generators of `random` and `numpy.random` start from it too."""
        self.parameters: dict[str, Any] = _parameters_in(held.parameters(), objects)
        """The other keys of its entry in the spec, with the types that they have there."""
        self.time_limit: float | None = None if held.seconds() == math.inf else held.seconds()
        """In seconds, for this instance."""
        self.threads: int = held.threads()
        """The cores that are kept for it."""

    def should_stop(self) -> bool:
        """Whether the time limit has passed."""
        return self._control.is_interrupted()

    def share_used(self) -> float:
        """How much of the time limit has gone, from 0 to 1 and beyond; always 0 without one."""
        return self._held.share_used()

    def _note_loaded(self) -> None:
        if news := self._recorder.news():
            self._held.note_loaded(news)

    def report(self, routes: Routes | Plan) -> float:
        """Offers a plan, and returns its cost. Each cheaper one is a point of the run's trace.

        Raises InfeasibleSolution.
        """
        self._note_loaded()  # The run may be cut short, with this plan as its result.
        return self._held.report(routes_in(routes))

    def record(self, /, **metrics: float) -> None:
        """Sets figures of your own. `run.record(moves=12)` gives the column `metrics.moves`."""
        for name, value in metrics.items():
            self._held.record(name, _number(f"the metric {name}", value))

    def watch(self, evaluations: int, /, **curves: float) -> None:
        """Offers a point of each curve, as in `run.watch(step, temperature=heat)`.

        Few points are kept, and none unless the study has `series: true`. The evaluations must rise.
        """
        for name, value in curves.items():
            self._held.watch(name, evaluations, _number(f"the curve {name}", value))
