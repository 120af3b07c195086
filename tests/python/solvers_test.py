"""A run of a function depends on its instance, seed, parameters and identified code, and on nothing else."""

import json
import math
import os
import pathlib
import random
import shutil
import subprocess
import sys
import textwrap

import numpy as np
import pytest

import clrip

ONE = {"generate": {"depots": 2, "retailers": 5}}
HEAD = f"""
import sys, clrip
def alone(instance, depot=0): return [(depot, [r]) for r in range(instance.retailer_count)]
def study(algorithm, out="out", **keys):
    spec = {{"instances": {ONE}, "algorithms": [algorithm], **keys}}
    return clrip.run(spec, out, progress=False).runs()
def seen(algorithm, **keys):
    runs = study(algorithm, **keys)
    print(len(runs), *runs[runs.current]["metrics.seen"].astype(int))
"""


def write(name, text):
    pathlib.Path(name).parent.mkdir(exist_ok=True)
    pathlib.Path(name).write_text(textwrap.dedent(text))


def script(text, *arguments, **environment):
    write("script.py", HEAD + textwrap.dedent(text))
    command = [sys.executable, "-B", "script.py", *map(str, arguments)]
    done = subprocess.run(command, capture_output=True, text=True, env={**os.environ, **environment})
    assert done.returncode == 0, done.stderr
    return done.stdout.split("\n")[:-1]


def run_file(text, out="out", threads=1, progress=False, spec=None, **entry):
    write("mine.py", HEAD + textwrap.dedent(text))
    algorithm = {"name": "mine", "python": "mine.py:search", **entry}
    whole = {"instances": ONE, "algorithms": algorithm, **(spec or {})}
    return clrip.run(whole, out, threads=threads, progress=progress)


KEEPS_STATE = """
import random, time, numpy
from random import shuffle
own, archive, drawn_at_import = random.Random(42), [], random.random()
def search(instance, run):
    time.sleep(0.02)
    order = list(range(instance.retailer_count))
    for _ in range(run.parameters["tries"]):
        own.shuffle(order), shuffle(order), numpy.random.shuffle(order)
        archive.append(list(order))
    run.record(kept=len(archive), drawn=drawn_at_import)
    return [(0, archive[0])]
"""


def test_a_solver_that_keeps_state_gives_the_same_runs_on_any_threads_and_across_interruptions():
    def runs_of(out, threads, progress=False):
        results = run_file(KEEPS_STATE, out, threads, progress, {"replicates": 12}, tries=[1, 3])
        runs = results.runs().set_index("run").sort_index()
        assert (runs["metrics.kept"] == runs.tries).all() and len(runs) == 24
        return [(run, results.plan(run).solution, runs["metrics.drawn"][run]) for run in runs.index]

    expected = runs_of("plain", 1)
    assert len({str(solution) for _, solution, _ in expected}) > 6
    draw = random.Random(1)
    for threads in 2, 7, 24:
        for _ in range(2):
            after = draw.randrange(1, 6)

            def interrupt(done, total, after=after):
                if done >= after:
                    raise KeyboardInterrupt

            with pytest.raises(KeyboardInterrupt):
                runs_of(f"on-{threads}", 1, interrupt)
                raise KeyboardInterrupt  # On a slow machine, nothing may have been left to do.
        assert runs_of(f"on-{threads}", threads) == expected


@pytest.mark.parametrize("ending", ["sys.exit(0)", "return alone(instance, 1)", "raise ValueError"])
def test_a_process_that_the_function_forks_answers_nobody(ending):
    runs = run_file(f"""
        import os
        def search(instance, run):
            if os.fork() == 0:
                {ending}
            run.record(seen=run.seed, code=os.waitstatus_to_exitcode(os.wait()[1]))
            return alone(instance)""", spec={"replicates": 3}).runs()
    assert (runs["metrics.seen"] == runs.seed).all() and set(runs.sites) == {"D1"}
    assert set(runs["metrics.code"]) == {1 if "raise" in ending else 0}


def test_a_function_records_curves_where_the_study_asks_for_them():
    source = """
        def search(instance, run):
            for step in range(5000):
                run.watch(step, double=2 * step, gap=float("nan"))
            return alone(instance)"""
    assert run_file(source, "plain").series().empty
    series = run_file(source, "watched", spec={"series": True}).series()
    assert set(series.curve) == {"double"} and (series.value == 2 * series.evaluations).all()
    assert 20 <= series.groupby("run").size().max() <= 56 and series.evaluations.max() > 4000


BURN = """
import concurrent.futures, os, signal, time
def burn(seconds):
    began = time.process_time()
    while time.process_time() - began < seconds: pass
"""


@pytest.mark.parametrize("top", [
    "POOL = None", "POOL = concurrent.futures.ProcessPoolExecutor(1); POOL.submit(int).result()"])
@pytest.mark.filterwarnings("ignore:.*loaded anew")
def test_the_cpu_time_covers_a_pool_that_is_kept_and_none_of_the_start_up(top):
    runs = run_file(BURN + f"""
{top}
@clrip.warm_up(lambda: burn(0.5))
def search(instance, run):
    global POOL
    POOL = POOL or concurrent.futures.ProcessPoolExecutor(1)
    list(POOL.map(burn, [0.1, 0.1]))
    return alone(instance)""", spec={"replicates": 2}).runs()
    assert runs.cpu_seconds.between(0.2, 0.5).all()


def test_a_limit_in_cpu_time_covers_other_processes_and_they_see_it():
    runs = run_file(BURN + """
def search(instance, run):
    if os.fork() == 0:
        while not run.should_stop(): pass
        sys.exit(0)
    os.wait()
    run.record(share=run.share_used())
    return alone(instance)""", time_limit="0.2 cpu", grace=60).runs()
    assert not runs.stopped[0] and runs.cpu_seconds[0] >= 0.2
    assert runs["metrics.share"][0] == pytest.approx(runs.cpu_seconds[0] / 0.2, rel=0.1)


def test_a_warm_up_is_done_once_and_each_run_starts_from_it():
    runs = run_file("""
        ready = []
        def prepare():
            ready.append(1)
            with open("warmed", "a") as file: file.write("x")
        @clrip.warm_up(prepare)
        def search(instance, run):
            run.record(seen=len(ready))
            ready.append(1)
            return alone(instance)""", threads=3, spec={"replicates": 6}).runs()
    assert set(runs["metrics.seen"]) == {1} and pathlib.Path("warmed").read_text() == "x"


@pytest.mark.parametrize("top, value", [
    ("from concurrent.futures import ThreadPoolExecutor as T; pool = T(1); pool.submit(int)",
     "pool.submit(len, 'x').result(30)"),
    ("file = open('mine.py', 'rb', buffering=0)", "len(file.read()) > 0"),
])
def test_what_a_fork_would_lose_or_share_is_loaded_anew(top, value):
    with pytest.warns(clrip.ClripWarning, match="loaded anew"):
        runs = run_file(f"{top}\ndef search(instance, run):\n run.record(seen={value})\n return alone(instance)",
                        spec={"replicates": 2}).runs()
    assert list(runs["metrics.seen"]) == [1, 1]


def test_the_values_that_the_caller_has_set_reach_the_worker_and_make_a_new_solver():
    write("config.py", "import threading\nLOCK = threading.Lock()\nA = 0\nTABLE = {'b': 0}\nclass Rules:\n C = 0")
    write("mine.py", """
        def extra(): return 0
        def search(instance, run):
            import config
            run.record(seen=config.A + config.TABLE["b"] + config.Rules.C + search.d + extra())
            return [(0, [r]) for r in range(instance.retailer_count)]
        search.d = 0""")
    assert script("""
        import config, mine
        for line in ["", "config.A = 1", "config.TABLE['b'] = 2", "config.Rules.C = 4", "mine.search.d = 8",
                     "mine.extra = lambda: 16", "pass"]:
            exec(line)
            seen(mine.search)""") == ["1 0", "2 1", "3 3", "4 7", "5 15", "6 31", "6 31"]


def test_an_edit_to_a_module_that_the_caller_has_imported_counts():
    write("rules.py", "A = 1\nB = 10")
    assert script("""
        import pathlib, rules
        def search(instance, run):
            run.record(seen=rules.A + rules.B + search.extra)
            return alone(instance)
        rules.B, search.extra = 20, 0
        seen(search)
        pathlib.Path("rules.py").write_text("A = 2\\nB = 10")
        seen(search)
        search.extra = 100
        seen(search)""") == ["1 21", "2 22", "3 122"]


def test_an_unchanged_script_resumes():
    text = """
        import functools, types
        from random import randrange
        from numpy.random import randint
        first = types.SimpleNamespace(plan=clrip.solve(clrip.generate(2, 4), iterations=10), names={"a", "b", "c"})
        @functools.lru_cache(maxsize=None)
        def steps(n): return n and steps(n - 1) + 1
        class Shop:
            @functools.cached_property
            def size(self): return len(first.names)
        def search(instance, run):
            run.record(seen=steps(4) + Shop().size + 10 * randrange(1000) + 10000 * randint(1000))
            run.report(alone(instance))
        report = clrip.run({"instances": clrip.generate(1, 1), "algorithms": "hm"}, "other", progress=False)
        seen(search)"""
    first = script(text, PYTHONHASHSEED="1")
    seed = int(clrip.open_results("out").runs().seed[0])
    drawn = 10 * random.Random(seed).randrange(1000) + 10000 * np.random.RandomState(seed).randint(1000)
    assert first == script(text, PYTHONHASHSEED="2") == [f"1 {7 + drawn}"]


def test_a_scripts_function_can_hand_its_helpers_to_a_pool():
    assert script("""
        import multiprocessing
        def twice(x): return 2 * x
        def search(instance, run):
            with multiprocessing.get_context("fork").Pool(2) as pool:
                run.record(seen=sum(pool.map(twice, [1, 2])))
            return alone(instance)
        seen(search)
        print(clrip.open_results("out").rerun(study(search).run[0]).is_same)""") == ["1 6", "True"]


def test_what_cannot_be_carried_is_refused_by_its_name():
    assert "holder.lock cannot be carried" in script("""
        import threading, types
        holder = types.SimpleNamespace(fine=1, lock=threading.Lock())
        def helper(): return holder
        try: study(lambda instance, run: helper())
        except clrip.InputError as error: print(error)""")[0]


@pytest.mark.parametrize("top, inside", [
    ("import rules", "pass"),
    ("", "import importlib; rules = importlib.import_module('ru' + 'les')"),
])
def test_a_helper_counts_and_is_packed_wherever_it_lies_and_whenever_it_is_loaded(program, top, inside):
    def after(value):
        write("../src/rules.py", f"A = {value}")
        return script(f"""
            sys.path.append("../src")
            {top}
            def search(instance, run):
                {inside}
                run.record(seen=rules.A)
                run.report(alone(instance, rules.A % 2))
                while True: pass
            seen({{"python": search, "time_limit": 0.05, "grace": 0}})""")[0]

    os.mkdir("notebooks")
    os.chdir("notebooks")
    assert [after(1), after(2), after(1)] == ["1 1", "2 2", "2 1"]
    assert "1 already stored" in program("run", "out/specs/study.yaml", "--out", "out", "--dry-run")
    program("bundle", "out", "-o", "b.tgz")
    shutil.rmtree("../src")
    subprocess.run(["tar", "-xf", "b.tgz"], check=True)
    assert "same: cost" in program("rerun", "b/results", clrip.open_results("b/results").runs().run[0])


def test_a_new_version_of_an_installed_package_makes_a_new_solver():
    def after(value):
        write("site-packages/vendor.py", f"A = {value}")
        return script("""
            import vendor
            def search(instance, run):
                run.record(seen=vendor.A)
                return alone(instance)
            seen(search)""", PYTHONPATH=os.pathsep.join([*sys.path, "site-packages"]))[0]

    assert [after(1), after(1), after(22)] == ["1 1", "1 1", "2 22"]


def test_parameters_arrive_as_they_were_given():
    given = {"mask": "0011", "word": "none", "far": math.inf, "whole": 2.0, "big": 10**30 + 1, "nothing": None,
             "pick": min, "sizes": {3: "a"}, "options": {"a": 1, "b": {"c": "2"}}}
    one_each = {"weights": [1, "2", [0.5, None], {"k": True}], "pair": (1, 2), "none_yet": []}
    text = "def search(instance, run):\n print(repr(dict(run.parameters)))\n return alone(instance)"
    results = run_file(text, **given, **{key: [value] for key, value in one_each.items()})
    got = eval(results.log(results.runs().run[0]).replace("<built-in function min>", "min"), {"inf": math.inf})
    expected = {**given, **one_each, "options.a": 1, "options.b.c": "2"}
    assert repr(sorted(got.items())) == repr(sorted(expected.items()))


def test_quotes_in_a_spec_mean_text_in_grids_tunings_and_overrides(program):
    write("mine.py", HEAD + "def search(instance, run):\n return alone(instance, int(run.parameters['mask'] != '01'))")
    write("s.yaml", "instances: {generate: {depots: 2, retailers: 4, count: 6}}\n"
                    "algorithms: {name: mine, python: 'mine.py:search', mask: ['01', 01]}\n")
    assert clrip.run("s.yaml", "grid", progress=False).runs().sites.nunique() == 2
    assert "6 already stored" in program("run", "s.yaml", "--out", "grid", "--set", 'mask="01"', "--dry-run")
    assert len(clrip.run("s.yaml", "grid", changes={"mask": "01", "replicates": 2}, progress=False).runs()) == 18
    tuning = {"mask": ["01", "02"], "tune": {"runs": 10, "defaults": {"mask": "01"}}}
    tuned = clrip.tune("s.yaml", "tuned", changes=tuning, progress=False)
    assert 'mask: "0' in (tuned.folder / "winner.yaml").read_text()


def test_a_released_folder_resumes_with_its_quoted_numbers(root, program):
    shutil.copytree(root / "tests/data/released-python", ".", dirs_exist_ok=True)
    write("weights.py", "1\n")
    for file in pathlib.Path().glob("*.py"):
        os.utime(file, (0, 0))
    spec = json.loads(pathlib.Path("out/specs/study.yaml").read_text())
    write("out/specs/study.yaml", json.dumps({**spec, "relative_to": os.getcwd()}, indent=2))
    assert "2 already stored, 0 to do" in program("run", "out/specs/study.yaml", "--out", "out", "--dry-run")
    runs = clrip.run("out/specs/study.yaml", "out", changes={"replicates": 2}, progress=False).runs()
    assert len(runs) == 4 and set(runs.status) == {"ok"}
    write("weights.py", "2")
    assert "0 already stored" in program("run", "out/specs/study.yaml", "--out", "out", "--dry-run")


def test_openmp_does_not_bind_the_runs():
    assert script("""
        import os
        def search(instance, run):
            run.record(seen="OMP_PROC_BIND" in os.environ)
            return alone(instance)
        seen(search)""", OMP_PROC_BIND="true") == ["1 0"]


def test_solve_gives_the_plan_of_a_study(program):
    results = run_file(KEEPS_STATE, tries=2)
    run = results.runs().iloc[0]
    plan = results.plan(run.run)
    assert clrip.solve(plan.instance, "mine.py:search", run.seed, tries=2).solution == plan.solution
    plan.instance.write("i.yaml")
    solved = program("solve", "i.yaml", "--algorithm", "mine.py:search", "--param", "tries=2",
                     "--seed", run.seed, "-o", "-")
    assert json.loads(solved)["total_cost"] == plan.cost
    stops = [4, 2, 0, 1, 3]
    given = clrip.solve(plan.instance, lambda _, run: [(1, run.parameters["stops"])], stops=stops)
    assert given.solution == [(1, stops)]
    with pytest.raises(RuntimeError, match="ZeroDivisionError"):
        clrip.solve(plan.instance, lambda instance, run: 1 / 0)


def test_an_interrupted_solve_keeps_the_best_plan_of_a_function():
    def endless(instance, run):
        run.report([(0, range(5))])
        pathlib.Path("reported").touch()
        while True:
            pass

    def interrupt(seconds, cost):
        if os.path.exists("reported"):
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt) as caught:
        clrip.solve(clrip.generate(2, 5), endless, progress=interrupt)
    assert caught.value.plan.solution == [(0, [0, 1, 2, 3, 4])]


def test_rerun_stops_at_a_breakpoint_for_longer_than_the_limit():
    text = "import os\ndef search(instance, run):\n if os.path.exists('debug'): breakpoint()\n return alone(instance)"
    run = run_file(text, time_limit=0.2, grace=0).runs().iloc[0]
    write("debug", "")
    command = [pathlib.Path(clrip.__file__).parent / "bin/clrip", "rerun", "out", run.run]
    typed = "!import time; time.sleep(1.5)\np run.seed\nc\n"
    done = subprocess.run(command, input=typed, capture_output=True, text=True)
    assert done.returncode == 0 and str(run.seed) in done.stdout and "the same" in done.stdout


def test_rerun_from_python_is_seen_by_a_profiler_and_leaves_the_caller_as_it_was():
    write("config.py", "A = 0")
    assert script("""
        import cProfile, os, pstats, random, config
        class Solver:
            def __call__(self, instance, run): return alone(instance, config.A)
        config.A = 1
        run = study(Solver()).run[0]
        config.A, method, state = 0, Solver.__call__, random.getstate()
        with cProfile.Profile() as profile:
            again = clrip.open_results("out").rerun(run)
        print(again.is_same, again.plan.open_depots, any(name == "alone" for _, _, name in pstats.Stats(profile).stats))
        print(config.A, sys.modules["config"] is config, Solver.__call__ is method, random.getstate() == state)
        """) == ["True [1] True", "0 True True True"]
