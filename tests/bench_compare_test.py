"""Holds `clrip-bench compare` against timings whose verdicts are known."""

import json
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

BENCH = sys.argv.pop(1)

# Logs its turn, and reports its own factor times a load that doubles from one round to the next.
FAKE = """#!{python}
import json, pathlib, sys
options = dict(word.split("=", 1) for word in sys.argv[1:])
if "--benchmark_list_tests" in options:
    sys.exit(print("a.b"))
log = pathlib.Path("{log}")
turns = log.read_text()
log.write_text(turns + "{side}")
assert options["--benchmark_filter"] == r"^a\\.b$"
run = dict(name="a.b", cpu_time={factor} * 2 ** (len(turns) // 2), time_unit="us")
pathlib.Path(options["--benchmark_out"]).write_text(json.dumps(dict(benchmarks=[run])))
"""


class Compare(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def compare(self, *words):
        return subprocess.run([BENCH, "compare", *words], cwd=self.folder, capture_output=True, text=True)

    def write(self, name, timings, unit="ns"):
        runs = [dict(name=key, cpu_time=time, time_unit=unit) for key in timings for time in timings[key]]
        runs.append(dict(name="x_cv", aggregate_name="cv", cpu_time=float("nan"), time_unit=unit))
        (self.folder / name).write_text(json.dumps(dict(benchmarks=runs), indent=1))

    def test_files_get_welchs_interval(self):
        # The logarithms are 0, 1, 2 against 4, 5, 6: a change of 4 ± 2.776 * sqrt(2 / 3).
        e = 2.718281828459045
        self.write("a.json", {"x": [1000, 1000 * e, 1000 * e**2], "gone": [1]})
        self.write("b.json", {"x": [e**4, e**5, e**6]}, "us")
        out = self.compare("a.json", "b.json").stdout
        self.assertRegex(out, r"\+5359\.8%  \+465\.8% to \+52587\.2%  slower")
        self.assertIn("1 benchmark that only one has", out)
        self.assertIn("faster", self.compare("b.json", "a.json").stdout)
        self.assertIn("no clear change", self.compare("b.json", "b.json").stdout)

    def test_programs_take_turns_so_that_a_changing_load_cancels(self):
        log = self.folder / "log"
        log.write_text("")
        for side, factor in (("A", 10), ("B", 9)):
            program = self.folder / side
            program.write_text(FAKE.format(python=sys.executable, log=log, side=side, factor=factor))
            program.chmod(0o755)
        out = self.compare("A", "B", "--rounds=4").stdout
        self.assertEqual(log.read_text(), "ABBAABBA")
        self.assertIn("-10.0% to -10.0%  faster", out)

    def test_it_runs_a_real_build(self):
        result = self.compare(BENCH, BENCH, "--rounds=2", "--benchmark_filter=/10/floor",
                              "--benchmark_min_time=0.001")
        self.assertRegex(result.stdout, r"evaluate/10/floor +[\d.]+ .s")

    def test_an_instance_gets_the_pricer_of_its_searches_and_only_decoders_that_heed_its_model(self):
        examples = Path(__file__).resolve().parent.parent / "examples" / "network"
        for file, kinds in (("fleet.yaml", ["fleet"]),
                            ("korea.yaml", ["fast", "floor", "greedy", "optimal_split"])):
            done = subprocess.run([BENCH, examples / file, "--benchmark_min_time=0.001",
                                   "--benchmark_format=json"], capture_output=True, text=True, check=True)
            timed = json.loads(done.stdout)["benchmarks"]
            self.assertEqual([one["name"].split("/")[-1] for one in timed
                              if not one["name"].startswith(("stream/", "share/"))], kinds)
            self.assertEqual(any(one["name"].startswith("stream/") for one in timed), file == "korea.yaml")
            self.assertEqual("eea does not support a fleet" in done.stderr, file == "fleet.yaml")

    def test_bad_input_is_named(self):
        (self.folder / "means.json").write_text('{"benchmarks": [{"name": "x_mean", "aggregate_name": "mean"}]}')
        self.write("a.json", {"x": [1, 2]})
        (self.folder / "bad.json").write_text('{"benchmarks": [\n{"name": "x", "time_unit": "days"}]}')
        for words, message in ((["a.json", "none.json"], "none.json: no such file"),
                               (["a.json", "bad.json"], "bad.json:2: time_unit"),
                               (["a.json", "means.json"], "means.json: has only aggregates"),
                               (["a.json", BENCH], "not one of each"),
                               ([BENCH, BENCH, "--rounds=1"], "--rounds"),
                               ([BENCH, BENCH, "--benchmark_filter=nothing"], "no benchmark in common")):
            result = self.compare(*words)
            self.assertEqual(result.returncode, 2)
            self.assertIn(message, result.stderr)


if __name__ == "__main__":
    unittest.main()
