"""A results folder as DataFrames."""

from __future__ import annotations

import pathlib
from typing import TYPE_CHECKING

from clrip import _core
from clrip._frames import data_frame
from clrip._plan import Plan
from clrip._rerun import Rerun, rerun
from clrip._values import PathLike, expect, path_bytes

if TYPE_CHECKING:
    import pandas as pd


class Results:
    """The runs that a folder held when it was opened. `print` shows the report as the program does.

    The first four tables are those of `clrip export --table`. With a study's name, they have only the
    current runs of that study. Join them by the column `run`.
    """

    def __init__(self, held: _core.Results, folder: PathLike) -> None:
        self._held = held
        self.folder = pathlib.Path(folder)

    def runs(self, study: str = "") -> pd.DataFrame:
        """A row for each run."""
        import pandas as pd

        frame = self._table("runs", study)
        frame["finished_at"] = pd.to_datetime(frame["finished_at"], utc=True)
        return frame

    def traces(self, study: str = "") -> pd.DataFrame:
        """A row for each improvement in each run. `seconds` is on the wall clock."""
        return self._table("traces", study)

    def series(self, study: str = "") -> pd.DataFrame:
        """A row for each point of each curve, in the runs of a study with `series: true`."""
        return self._table("series", study)

    def routes(self, study: str = "") -> pd.DataFrame:
        """A row for each route of each run."""
        return self._table("routes", study)

    def instances(self, study: str = "") -> pd.DataFrame:
        """A row for each instance of each study, with its features."""
        return self._table("instances", study)

    def tables(self) -> dict[str, pd.DataFrame]:
        """The report's tables, by the names of their files."""
        return {name: data_frame(columns) for name, columns in self._held.tables().items()}

    def verdicts(self) -> pd.DataFrame:
        """A row for each claim, with its verdict and the comparison that decides it."""
        return data_frame(self._held.verdicts())

    def plan(self, run: str) -> Plan:
        """The plan of one run. `run` is from the column of that name."""
        expect(run, str, "run")
        return Plan(self._held.plan(run))

    def log(self, run: str) -> str:
        """The end of what a run printed, with the traceback if it failed."""
        expect(run, str, "run")
        return self._held.log(run)

    def rerun(self, run: str) -> Rerun:
        """Does one run again, as `clrip rerun` does, and stores nothing.

        A Python function runs in this process, where `breakpoint()` and a profiler see it. One that had
        crashed or had to be stopped gets a process of its own.
        """
        expect(run, str, "run")
        return rerun(self.folder, run)

    def _table(self, name: str, study: str) -> pd.DataFrame:
        expect(study, str, "study")
        return data_frame(self._held.table(name, study))

    def __str__(self) -> str:
        return self._held.text()

    def __repr__(self) -> str:
        return f"<Results in {str(self.folder)!r}: {self._held.size()} runs>"


def open_results(folder: PathLike) -> Results:
    """Reads a results folder, and changes nothing in it."""
    return Results(_core.open_results(path_bytes(folder)), folder)
