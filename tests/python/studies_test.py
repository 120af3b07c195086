import io
import pathlib
import re
import subprocess
import sys
import textwrap

import pandas as pd
import pytest

import clrip

SMALL = {"generate": {"depots": 2, "retailers": 6, "count": 2}}
ALONE = "[(0, [r]) for r in range(instance.retailer_count)]"


def write(name, text):
    pathlib.Path(name).write_text(textwrap.dedent(text))


def run_file(body, instances=SMALL, **entry):
    write("mine.py", "import os, time, clrip\ndef search(instance, run):\n" + textwrap.indent(body, "    "))
    spec = {"instances": instances, "algorithms": {"name": "mine", "python": "mine.py:search", **entry}}
    return clrip.run(spec, "out", threads=1, progress=False)


def test_the_frames_agree_with_each_other_and_with_the_export(program):
    results = clrip.run({"instances": {"generate": {"depots": 3, "retailers": [8, 9], "count": 6}},
                         "algorithms": ["hm", {"name": "lns", "iterations": [50, 200], "recombine": [True, False]}],
                         "claims": {"better": {"algorithm": "lns"}, "than": {"algorithm": "hm"}}}, "out")
    runs = results.runs().set_index("run")
    assert len(runs) == 60 and len(results.instances()) == 12
    types = runs.dtypes.astype(str)
    assert list(types[["retailers", "iterations", "recombine", "optimal", "cost", "finished_at"]]) == [
        "int64", "Int64", "boolean", "bool", "float64", types.finished_at] and "UTC" in types.finished_at
    by_routes = results.routes().groupby("run").cost.sum() + runs.cost_opening
    assert (by_routes / runs.cost - 1).abs().max() < 1e-12
    assert (results.traces().groupby("run").cost.last() - runs.cost).abs().max() == 0
    assert results.plan(runs.index[5]).cost == runs.cost.iloc[5]
    for table in ("runs", "traces", "routes", "instances"):
        exported = pd.read_csv(io.StringIO(program("export", "out", "--table", table)), float_precision="round_trip")
        frame = getattr(clrip.open_results("out"), table)()
        assert list(exported) == list(frame)
        for title in frame.select_dtypes("float64"):
            pd.testing.assert_series_equal(exported[title].astype(float), frame[title])
    verdict = results.verdicts().iloc[0]
    assert verdict.verdict == "supported" and verdict["95% interval low"] < verdict.effect < 0
    assert {f"{name}.csv" for name in results.tables()} == {file.name for file in results.folder.glob("tables/*.csv")}


def test_a_dict_with_instances_becomes_a_spec_that_the_program_resumes(program):
    first = clrip.generate(2, 5)
    results = clrip.run({"name": "own", "instances": [first, first.with_model(holding_cost=2)], "algorithms": "hm"})
    assert results.runs().instance.nunique() == 2
    assert "2 already stored" in program("run", "results/own/specs/own.yaml", "--out", "results/own", "--dry-run")
    with pytest.raises(clrip.InputError, match="^restarts: "):
        clrip.run({"instances": first, "algorithms": {"name": "hm", "restarts": 0}})


def test_a_function_gets_its_parameters_and_gives_a_trace_and_metrics():
    runs = (results := run_file(f"""
assert run.parameters == dict(a=3, b=0.5, c=True, d=None, e="text") and type(run.parameters["a"]) is int
run.report({ALONE})
run.record(moves=12, seed=run.seed)
return clrip.solve(instance, "exact")""", a=3, b=0.5, c=True, d=None, e="text")).runs()
    assert list(runs["metrics.moves"]) == [12, 12] and (runs["metrics.seed"] == runs.seed).all()
    assert runs.evaluations.isna().all()
    plan = results.plan(runs.run[0])
    assert plan.cost == pytest.approx(clrip.solve(plan.instance, "exact").cost)
    assert list(results.traces().groupby("run").size()) == [2, 2]


def test_only_an_edit_makes_a_new_solver():
    body = f"import helper\nreturn {ALONE}"
    write("helper.py", "x = 1")
    assert len(run_file(body).runs()) == len(run_file(body).runs()) == 2
    assert len(run_file(body + " ").runs()) == 4
    write("helper.py", "x = 2")
    assert len(run_file(body + " ").runs()) == 6


@pytest.mark.parametrize("body, status, message, log", [
    ("raise ValueError('no luck')", "failed", "mine.py:3: ValueError: no luck", "line 3, in search"),
    ("raise SystemExit(0)", "failed", "SystemExit", "line 3"),
    ("import ctypes; ctypes.string_at(0)", "crashed", "signal 11", "line 3 in search"),
    ("os._exit(0)", "crashed", "in the middle of a run", ""),
    ("return [(0, [0])]", "infeasible", "is not served", ""),
    ("return 5", "failed", "TypeError", ""),
    ("pass", "invalid_output", "returned no routes", ""),
    ("time.sleep(600)", "timeout", "no plan reported", ""),
])
def test_a_fault_fails_its_run_alone(body, status, message, log):
    with pytest.warns(clrip.ClripWarning, match=status):
        results = run_file(f"{body}", {"generate": {"depots": 2, "retailers": [5, 6]}}, time_limit=0.3, grace=0.3)
    for run in results.runs().itertuples():
        assert run.status == status and message in run.message and log in results.log(run.run)


@pytest.mark.parametrize("limit", [0.1, "0.1 cpu"])
def test_time_limits(limit):
    one = {"generate": {"depots": 2, "retailers": 6}}
    for body, is_stopped in [(f"while not run.should_stop(): pass\nreturn {ALONE}", False),
                             ("return clrip.solve(instance, iterations=10**12)", False),
                             (f"run.report({ALONE})\nwhile True: pass", True)]:
        run = run_file(body, one, time_limit=limit, grace=0.2 if is_stopped else 60).runs("study").iloc[0]
        assert run.status == "ok" and run.stopped == is_stopped and run.wall_seconds >= 0.1


@pytest.mark.parametrize("text, python, words", [
    ("def search(:", "mine.py:search", "mine.py:1: SyntaxError"),
    ("\nimport absent", "mine.py:search", "mine.py:2: ModuleNotFoundError"),
    ("", "mine.py:search", "has no function 'search'"),
    ("def search(instance): pass", "mine.py:search", "two arguments"),
    ("", "other.py:search", "there is no file"),
    ("", "mine.py", "expected a file and a function"),
])
def test_a_function_that_cannot_be_loaded_is_refused_before_any_run(program, text, python, words):
    write("mine.py", text)
    write("s.yaml", f"instances: {SMALL}\nalgorithms: {{name: mine, python: '{python}'}}")
    assert re.search(f"s.yaml:2: python: .*{words}", program("run", "s.yaml", status=2))


def test_a_scripts_function_is_the_same_solver_until_what_it_uses_changes():
    def runs_after(depot, comment):
        write("script.py", f"""
            import clrip, dataclasses, random  {comment}
            @dataclasses.dataclass
            class Choice:
                depot: int
                def of(self): return self.depot
            CHOICE = Choice({depot})
            def search(instance, run):
                run.record(drawn=random.random(), known="a" in {{"a", "b", "c"}})
                return [(CHOICE.of(), [r]) for r in range(instance.retailer_count)]
            runs = clrip.run({{"instances": {SMALL}, "algorithms": search}}, "out").runs()
            assert all(runs["metrics.drawn"] == [random.Random(seed).random() for seed in runs.seed])
            print(len(runs))""")
        return int(subprocess.run([sys.executable, "script.py"], stdout=subprocess.PIPE, check=True).stdout)

    assert [runs_after(0, ""), runs_after(0, "\n\n"), runs_after(1, "")] == [2, 2, 4]


def test_tuning_a_function_gives_a_spec_that_runs_from_anywhere(program):
    def search(instance, run):
        stops = run.parameters["stops"]
        return [(0, range(first, first + stops)) for first in range(0, 6, stops)]

    results = clrip.tune({"instances": {"generate": {"depots": 2, "retailers": 6, "count": 9}},
                          "model": {"objective": "distance", "route_capacity": 1e9, "dispatch_cost": 1e4},
                          "algorithms": {"python": search, "stops": [1, 2, 6]},
                          "tune": {"runs": 30, "defaults": {"stops": 1}}}, "out", progress=False)
    assert set(results.runs("study").query("label == 'tuned'").routes) == {1}
    assert "9 runs" in program("run", "out/winner.yaml", "--dry-run")


def test_an_interrupted_study_resumes():
    def stop_soon(done, total):
        if done > 0:
            raise KeyboardInterrupt

    spec = {"instances": SMALL, "replicates": 40, "algorithms": {"name": "lns", "time_limit": "0.03 cpu"}}
    with pytest.raises(KeyboardInterrupt):
        clrip.run(spec, "out", threads=1, progress=stop_soon)
    stored = len(clrip.open_results("out").runs())
    totals = []
    assert len(clrip.run(spec, "out", progress=lambda done, total: totals.append(total)).runs()) == 80
    assert 0 < stored == 80 - totals[-1]


def test_the_examples_in_the_docs(root, program):
    program("init", "--solver", "python")
    blocks = re.findall(r"```python\n(.*?)```", (root / "docs/python.md").read_text(), re.DOTALL)
    assert len(blocks) >= 4
    write("examples.py", "\n".join(blocks))
    done = subprocess.run([sys.executable, "examples.py"], stdout=subprocess.PIPE, text=True, check=True)
    assert "supported" in done.stdout
