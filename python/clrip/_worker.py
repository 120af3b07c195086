"""The process that does a Python function's runs. experiments/external/python_solver.cpp starts it."""

import faulthandler
import inspect
import io
import json
import os
import pathlib
import random
import sys
import traceback
from collections.abc import Callable
from typing import Any

import numpy.random

from clrip import _core
from clrip._instance import Instance
from clrip._loading import Solver
from clrip._run import Run

LONGEST_MESSAGE = 500


def _in_words(error: BaseException) -> str:
    """Such as "mine.py:12: ValueError: no depot", with the innermost line outside this package."""
    package = str(pathlib.Path(__file__).parent) + os.sep
    frames = traceback.extract_tb(error.__traceback__)
    places = [(frame.filename, frame.lineno) for frame in frames if not frame.filename.startswith((package, "<"))]
    cause = str(error)
    if isinstance(error, SyntaxError) and error.filename:
        places, cause = [(error.filename, error.lineno)], error.msg
    place = f"{os.path.basename(places[-1][0])}:{places[-1][1]}: " if places else ""
    kind = "" if isinstance(error, _core.InputError | _core.InfeasibleSolution) else type(error).__name__
    text = place + ": ".join(filter(None, [kind, cause[:LONGEST_MESSAGE]]))
    return text.encode(errors="backslashreplace").decode()


def _check_arguments(function: Callable[..., Any]) -> None:
    try:
        inspect.signature(function).bind("instance", "run")
    except TypeError:
        raise _core.InputError("the function must take two arguments, as in search(instance, run)") from None
    except ValueError:
        pass  # A compiled function may not say what it takes.


def _describe(reference: str) -> None:
    description: dict[str, Any] = {"interface": _core.interface}
    try:
        solver = Solver(reference)
        _check_arguments(solver.function)
        description["files"] = [str(file) for file in solver.files()]
    except BaseException as error:
        description["error"] = _in_words(error)
    sys.stdout.flush()
    os.write(1, os.fsencode(f"\nclrip-description {json.dumps(description, ensure_ascii=False)}\n"))


def _perform(function: Callable[..., Any], held: _core.Run) -> tuple[str, str]:
    """Returns the run's status and message."""
    Run.current = run = Run(held)
    random.seed(run.seed)
    numpy.random.seed(run.seed)
    try:
        routes = function(Instance._of(held.instance()), run)
        if routes is not None:
            run.report(routes)
    except BaseException as error:
        # The first frame is this function's.
        traceback.print_exception(type(error), error, error.__traceback__ and error.__traceback__.tb_next)
        if isinstance(error, _core.InfeasibleSolution):
            return "infeasible", _in_words(error)
        return "out_of_memory" if isinstance(error, MemoryError) else "failed", _in_words(error)
    return "ok", ""


def _serve(reference: str) -> None:
    next_run = _core.connect_worker()
    function = Solver(reference).function
    while (held := next_run()) is not None:
        status, message = _perform(function, held)
        sys.stdout.flush()
        held.finish(status, message)


def main() -> None:
    job, folder, reference = sys.argv[1:]
    del sys.argv[1:]
    os.chdir(folder)
    sys.dont_write_bytecode = True
    faulthandler.enable()
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(line_buffering=True, errors="backslashreplace")
    (_describe if job == "describe" else _serve)(reference)
    os._exit(0)  # Threads that the user's code has left must not keep the process alive.
