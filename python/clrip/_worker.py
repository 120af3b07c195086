"""The process that does a Python function's runs. experiments/external/python_solver.cpp starts it."""

import errno
import faulthandler
import gc
import importlib
import io
import os
import pathlib
import random
import sys
import traceback
from collections.abc import Callable
from typing import Any

import numpy.random

from clrip import _core
from clrip._former_files import former_files
from clrip._instance import Instance
from clrip._loading import Solver
from clrip._origins import FILE, Recorder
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


def _seed(seed: int) -> None:
    random.seed(seed)
    numpy.random.seed(seed)


def load(reference: str, path: list[str], warms_up: bool) -> Solver:
    _seed(0)  # What a module draws when it is imported must not differ from one command to the next.
    solver = Solver(reference, path)
    prepare = getattr(getattr(solver.function, "func", solver.function), "clrip_warm_up", None)
    if warms_up and prepare:
        prepare()
    return solver


def _ran_short(error: BaseException) -> bool:
    """Whether the system gave it no further process or thread."""
    if isinstance(error, OSError) and error.errno == errno.EAGAIN:
        return True
    return isinstance(error, RuntimeError) and str(error) in ("can't start new thread", os.strerror(errno.EAGAIN))


def _end_fork(error: BaseException | None) -> None:
    """A process that the function has forked ends as that of a script would, and answers nobody."""
    code = error.code if isinstance(error, SystemExit) else error and 1
    sys.stdout.flush()
    os._exit(code if isinstance(code, int) else int(code is not None))


def perform(solver: Solver, held: _core.Run, recorder: Recorder) -> BaseException | None:
    """Does the run and concludes it. Returns what the function has raised."""
    Run.current = run = Run(held, solver.objects, recorder)
    instance = Instance._of(held.instance())
    _seed(run.seed)
    error = None
    try:
        held.begin()
        routes = solver.function(instance, run)
        if routes is not None:
            run.report(routes)
        held.conclude("ok", "", False)
    except BaseException as raised:
        error = raised
        kinds = {_core.InfeasibleSolution: "infeasible", MemoryError: "out_of_memory", KeyboardInterrupt: "interrupted"}
        status = next((name for kind, name in kinds.items() if isinstance(error, kind)), "failed")
        held.conclude(status, _in_words(error), _ran_short(error))
        if not (held.is_in_a_fork() and isinstance(error, SystemExit)):
            # The first frame is this function's.
            traceback.print_exception(type(error), error, error.__traceback__ and error.__traceback__.tb_next)
    if held.is_in_a_fork():
        _end_fork(error)
    run._note_loaded()
    return error


def _flusher() -> Callable[[], None]:
    """A worker ends without closing the files that were opened while its solver was loaded."""
    files = [file for file in gc.get_objects() if type(file) in (io.TextIOWrapper, io.BufferedWriter)]

    def flush() -> None:
        for file in files:
            try:
                file.flush()
            except (OSError, ValueError):
                pass

    return flush


def _lift_limits_at_a_breakpoint(held: _core.Run) -> None:
    def debug(*arguments: Any, **keywords: Any) -> None:
        import pdb

        held.lift_limits()
        pdb.Pdb().set_trace(sys._getframe(1))

    if not os.environ.get("PYTHONBREAKPOINT"):
        sys.breakpointhook = debug


def serve() -> None:
    job, folder, reference, *path = sys.argv[1:]
    del sys.argv[1:]
    end = _core.WorkerEnd()
    os.chdir(folder)
    sys.dont_write_bytecode = True
    faulthandler.enable()
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(line_buffering=True, errors="backslashreplace")
    if job == "serve":
        # An instance's tables would import it in every run. It may bring pyarrow, whose thread would bar forks.
        os.environ.setdefault("JE_ARROW_MALLOC_CONF", "background_thread:false")
        importlib.import_module("pandas")
    importlib.import_module("cloudpickle")
    recorder = Recorder()
    try:
        solver = load(reference, path, warms_up=job == "serve")
        loaded = recorder.news()
        if solver.file and solver.file.suffix == ".pickle":
            loaded.append((os.fsencode(solver.file), FILE, b""))
        former = [] if job == "serve" else [os.fsencode(file) for file in former_files(solver)]
    except BaseException as error:
        end.greet(_in_words(error), [], []).finish()
    flush = _flusher()
    flush()
    gc.freeze()  # A collection in a fork would touch every object, and so copy every page.
    held = end.greet("", loaded, former)
    _lift_limits_at_a_breakpoint(held)
    perform(solver, held, recorder)
    flush()
    held.finish()
