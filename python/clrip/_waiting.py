"""Waits for the library's work in a way that leaves Ctrl-C and a progress line working."""

import concurrent.futures
import sys
import time
from collections.abc import Callable
from typing import TypeVar

Result = TypeVar("Result")
SECONDS_BETWEEN_LOOKS = 0.1
LEAST_SECONDS_BETWEEN_LINES = 5


def wait_for(
    work: Callable[[], Result],
    interrupt: Callable[[], None],
    look: Callable[[], object],
    salvage: Callable[[BaseException, Result], None] | None = None,
) -> Result:
    """Does the work on another thread, and calls `look` meanwhile.

    An exception here, such as KeyboardInterrupt, ends the work first. `salvage` then gets what it returned.
    """
    with concurrent.futures.ThreadPoolExecutor(1) as pool:
        future = None
        try:
            future = pool.submit(work)
            while not concurrent.futures.wait([future], SECONDS_BETWEEN_LOOKS).done:
                look()
        except BaseException as error:
            interrupt()
            if future is not None and salvage is not None and future.exception() is None:
                salvage(error, future.result())
            raise
        return future.result()


class ProgressLine:
    """One line that is redrawn in a terminal or a notebook. A log gets a line now and then."""

    def __init__(self) -> None:
        self._redraws = sys.stderr.isatty() or "ipykernel" in sys.modules
        self._start = time.monotonic()
        self._next_line: float = LEAST_SECONDS_BETWEEN_LINES
        self._width = 0
        self._news = ""

    def show(self, text: str, news: str = "") -> None:
        """`news` gets a line of its own now and then, if it has changed."""
        elapsed = time.monotonic() - self._start
        is_due = elapsed >= self._next_line
        if is_due:
            self._next_line = elapsed + max(LEAST_SECONDS_BETWEEN_LINES, elapsed / 10)
        if is_due and news not in ("", self._news):
            self.clear()
            print(news, file=sys.stderr)
            self._news = news
        if self._redraws:
            print("\r" + text.ljust(self._width), end="", file=sys.stderr, flush=True)
            self._width = len(text)
        elif is_due:
            print(text, file=sys.stderr, flush=True)

    def clear(self) -> None:
        if self._width > 0:
            print("\r" + " " * self._width + "\r", end="", file=sys.stderr, flush=True)
        self._width = 0
