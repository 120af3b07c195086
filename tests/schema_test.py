"""Holds the JSON Schemas against the real parser. Usage: schema_test.py CLRIP"""
import copy
import json
import pathlib
import subprocess
import sys
import tempfile
import unittest

import jsonschema
import yaml

CLRIP = sys.argv.pop(1)
ROOT = pathlib.Path(__file__).resolve().parent.parent
UNKNOWN = "q" * 30

# Between them these have a map at each place where the keys are fixed.
SPEC = """
model: {budget: 5000}
optimum: {time_limit: 5}
slurm: {cpus: 2}
instances: [{generate: {depots: 2, retailers: [3, 4], count: 3}}]
algorithms: [{name: hm}, {name: eea, grid: 5}, {name: lns}, {name: exact}]
tables: [{rows: [retailers], columns: [{value: cost, statistic: best}]}]
claims: [{rises: retailers}, {all: [{rises: retailers}]}]
"""
TUNING = """
instances: [{generate: {depots: 2, retailers: 3, count: 3}}]
algorithms: [{name: eea, mutation_rate: {min: 0.1, max: 0.2}}]
tune: {runs: 20}
"""
INSTANCE = """
model: {budget: 5000}
csv: {decimal: point}
depots: [{id: D, lat: 1, lon: 2, opening_cost: 3}]
retailers: [{id: R, lat: 1, lon: 3, demand: 3}]
"""
COMMANDS = [
    (SPEC, "spec", ["run", "--dry-run"]),
    (TUNING, "spec", ["tune", "--dry-run"]),
    (INSTANCE, "instance", ["solve", "--algorithm", "hm"]),
]


def validator(kind):
    schema = json.loads(subprocess.check_output([CLRIP, "schema", kind]))
    jsonschema.Draft7Validator.check_schema(schema)
    return jsonschema.Draft7Validator(schema)


VALIDATORS = {kind: validator(kind) for kind in ("spec", "instance")}


def refusal(document, command):
    with tempfile.NamedTemporaryFile("w", suffix=".yaml") as file:
        yaml.safe_dump(document, file)
        file.flush()
        done = subprocess.run([CLRIP, *command, file.name], capture_output=True, text=True)
    assert done.returncode in (0, 2), f"clrip ended with {done.returncode}: {done.stderr}"
    return done.stderr.strip() if done.returncode == 2 else None


def places(node, path=()):
    yield path, node
    if isinstance(node, (dict, list)):
        for key, child in node.items() if isinstance(node, dict) else enumerate(node):
            yield from places(child, (*path, key))


def changed(document, path, value):
    document = parent = copy.deepcopy(document)
    for key in path[:-1]:
        parent = parent[key]
    parent[path[-1]] = value
    return document


def keys_offered(errors, path):
    for error in errors:
        if error.validator == "additionalProperties" and tuple(error.absolute_path) == path:
            return set(error.schema["properties"])
        if keys := keys_offered(error.context, path):
            return keys
    return None


def with_groups(keys):
    return set(keys) | {key.split(".")[0] for key in keys}


class Schema(unittest.TestCase):
    def test_every_shipped_file_is_valid(self):
        folders = ["configs", "examples", "benchmarks", "tests/data"]
        files = [file for folder in folders for file in (ROOT / folder).rglob("*.yaml")]
        self.assertGreater(len(files), 20)
        for file in files:
            document = yaml.safe_load(file.read_text(encoding="utf-8"))
            with self.subTest(file=file):
                VALIDATORS["spec" if "algorithms" in document else "instance"].validate(document)

    def test_it_offers_the_keys_that_the_parser_takes(self):
        for text, kind, command in COMMANDS:
            document = yaml.safe_load(text)
            self.assertIsNone(refusal(document, command))
            for path, node in places(document):
                if not isinstance(node, dict):
                    continue
                with self.subTest(path=path):
                    wrong = changed(document, (*path, UNKNOWN), 1)
                    taken = refusal(wrong, command).split("expected one of: ")[1].split(", ")
                    offered = keys_offered(VALIDATORS[kind].iter_errors(wrong), path)
                    if path[:1] == ("algorithms",):
                        offered -= {"name", "label"}
                    if path == ("csv",):
                        taken = [key.split(".")[0] for key in taken]
                    self.assertEqual(offered, with_groups(taken))

    def test_both_refuse_the_same_fleets(self):
        document = yaml.safe_load("instances: {generate: {depots: 2, retailers: 3}}\nalgorithms: lns")
        good = ["none", {"van": {}}, {"van": {"dispatch_cost": [1, 2]}}, [{"van": {}}, {"truck": {}}]]
        bad = [3, {"van": 3}, {"van": {"holding_cost": 1}}, {"van": {"dispatch_cost": -1}}]
        for fleet in good + bad:
            is_good = fleet in good
            with self.subTest(fleet=fleet):
                variant = {**document, "model": {"fleet": fleet}}
                self.assertEqual(refusal(variant, ["run", "--dry-run"]) is None, is_good)
                self.assertEqual(VALIDATORS["spec"].is_valid(variant), is_good)

    def test_both_refuse_the_same_values(self):
        document = yaml.safe_load(SPEC)
        for path, values in [
            (("replicates",), [0, 2, 1.5, "1e1", "many"]),
            (("model", "budget"), [-1, "none", [], [4000, "5_000"], "0,3"]),
            (("model", "lead_time_demand"), [{"distribution": "normal"}, {"distribution": "beta"}, 3]),
            (("model", "holding_cost"), [0, 0.1]),
            (("algorithms", 1, "crossover_rate"), [1, 1.1, [0, 2]]),
            (("algorithms", 1, "time_limit"), [0, 2, "2 cpu", "0.1 s per retailer", "2 minutes"]),
            (("algorithms", 1, "cache"), ["no", "perhaps"]),
            (("algorithms", 0), ["hm", "tabu", {"name": "tabu"}]),
            (("algorithms", 0), [{"name": "own", "command": ["true", "{instance}", "{output}"]}]),
            (("tables", 0, "columns", 0, "statistic"), ["median", "mode"]),
            (("slurm", "cpus"), [0, 8]),
        ]:
            for value in values:
                with self.subTest(path=path, value=value):
                    variant = changed(document, path, value)
                    is_taken = refusal(variant, ["run", "--dry-run"]) is None
                    self.assertEqual(VALIDATORS["spec"].is_valid(variant), is_taken)


if __name__ == "__main__":
    unittest.main()
