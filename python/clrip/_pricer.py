"""The fast evaluator."""

from __future__ import annotations

from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

import numpy as np

from clrip import _core
from clrip._instance import Instance, held_by

if TYPE_CHECKING:
    from numpy.typing import ArrayLike, NDArray


def _indices(values: ArrayLike, name: str, dimensions: int) -> NDArray[np.int64]:
    if np.ma.is_masked(values):  # type: ignore[no-untyped-call]
        raise ValueError(f"{name} has masked values; fill them, as with .filled(-1)")
    array = np.asarray(values)
    if array.size > 0 and array.dtype.kind not in "iu":
        raise TypeError(f"{name} must hold integers, and not {array.dtype}")
    if array.ndim != dimensions:
        raise ValueError(f"{name} must be a {dimensions}-dimensional array, and has the shape {array.shape}")
    if array.dtype == np.uint64 and array.max(initial=0) >= 2**63:
        raise IndexError(f"{name} holds {array.max()}, which is no index")
    return np.require(array, np.int64, ["C_CONTIGUOUS", "ALIGNED"])


class Pricer:
    """What routes would cost under the instance's model, within 1e-9 of what `evaluate` says.

    It knows the limits on one route: its load and length, the fleet, and a term's `max_each`. A depot's
    capacity and a `max_total` depend on the other routes too, so only `evaluate` checks those.
    """

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        self._one, self._many, self._opening, self._depot = _core.pricing_functions(held_by(instance))

    def route_cost(self, depot: int, retailers: Iterable[int]) -> float:
        """The cost of one route: 0 if it has no stop, and infinite if it is not allowed."""
        return self._one(depot, retailers)

    def route_costs(self, depots: ArrayLike, stops: ArrayLike) -> NDArray[np.float64]:
        """The same for n depots and n rows of stops. Fill up the shorter rows with -1."""
        homes, rows = _indices(depots, "depots", 1), _indices(stops, "stops", 2)
        costs = np.empty(len(homes))
        self._many(homes, rows, costs)
        return costs

    def opening_cost(self, depots: Iterable[int]) -> float:
        """What a plan whose routes start at these depots pays for depots.

        It is infinite if they break the budget or another rule on depots.
        """
        return self._opening(depots)

    def depot_cost(self, depot: int, retailers: Iterable[int]) -> float:
        """What the depot's terms cost if its routes serve these retailers; infinite above a `max_each`."""
        return self._depot(depot, retailers)

    def __reduce__(self) -> tuple[Any, ...]:
        return Pricer, (self._instance,)
