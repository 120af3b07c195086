"""A checked and priced solution."""

from __future__ import annotations

import html
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from clrip import _core
from clrip._frames import data_frame
from clrip._instance import Instance, held_by
from clrip._values import PathLike, path_bytes

if TYPE_CHECKING:
    import pandas as pd

Routes = Iterable[tuple[int, Iterable[int]]]
"""Each route is a depot and its retailers in order, by index."""

Solution = list[tuple[int, list[int]]]
"""The same as lists."""


class Plan:
    """A feasible solution, priced by the reference evaluator. `print` shows its tables, a notebook its map."""

    cost: float
    costs: dict[str, float]
    """The parts of the cost: opening, transport, ordering, holding, shortage, and any terms."""
    terms: dict[str, float]
    """The amounts of each of the model's terms, added up, before its price."""
    solution: Solution
    open_depots: list[int]
    fill_rate: float | None
    """The share of demand that is served from stock; None under the distance objective."""
    lower_bound: float | None
    """No solution costs less. Only `exact` gives one."""
    optimal: bool
    evaluations: int
    wall_seconds: float
    cpu_seconds: float
    metrics: dict[str, float]
    """The algorithm's own figures."""
    _trace: list[tuple[float, int, float]]

    def __init__(self, held: _core.Plan) -> None:
        self._held = held
        self.instance = Instance._of(held.instance())
        self._figures = held.figures()
        vars(self).update(held.figures())

    def routes(self) -> pd.DataFrame:
        """A row for each route, with its sites by their ids."""
        return data_frame(self._held.routes())

    def stocks(self) -> pd.DataFrame:
        """A row for each stock with a reorder point, under products or `safety_stock="retailer"`."""
        import pandas as pd

        figures = ["demand", "order_quantity", "reorder_point", "expected_shortage", "fill_rate"]
        return pd.DataFrame(self._held.stocks(), columns=["route", "retailer", "product", *figures])

    def trace(self) -> pd.DataFrame:
        """The best cost after so many seconds on the wall clock, and so many evaluations."""
        import pandas as pd

        return pd.DataFrame(self._trace, columns=["seconds", "evaluations", "cost"])

    def write(self, file: PathLike) -> None:
        """Writes the solution (.json, .sol), its stops (.csv) or its map (.html, .geojson, .svg, .pdf)."""
        _core.write_file(path_bytes(file), self._held.content(path_bytes(file)))

    def __reduce__(self) -> tuple[Any, ...]:
        return evaluate, (self.instance, self._figures["solution"]), self._figures | {"_figures": self._figures}

    def __str__(self) -> str:
        return self._held.text()

    def __repr__(self) -> str:
        return f"<Plan for {self.instance.name!r}: {len(self.solution)} routes, cost {self.cost:.2f}>"

    def _repr_html_(self) -> str:
        if not self._held.instance().has_positions():
            return f"<pre>{html.escape(str(self))}</pre>"
        page = html.escape(self._held.content(b"plan.html").decode(errors="replace"))
        heading = html.escape(str(self).splitlines()[0])
        style = "width:100%;height:640px;border:0"
        # A notebook that is not trusted loses the frame, and also the style that hides this hint.
        return (
            f"<p><b>{heading}, cost {self.cost:.2f}</b> "
            '<span class="clrip-hint">Trust this notebook, or run the cell again, to see the map.</span></p>'
            "<style>.clrip-hint { display: none; }</style>"
            f'<iframe title="The plan" sandbox="allow-scripts" style="{style}" srcdoc="{page}"></iframe>'
        )


def routes_in(solution: Routes | Plan) -> Routes:
    return solution.solution if isinstance(solution, Plan) else solution


def evaluate(instance: Instance, solution: Routes | Plan) -> Plan:
    """Checks and prices routes such as `[(0, [5, 2]), (1, [0, 1, 3, 4])]`. Raises InfeasibleSolution."""
    return Plan(_core.evaluate(held_by(instance), routes_in(solution)))
