"""Sets `clrip tune` beside Optuna's TPE at equal runs. benchmarks/tuning.sh runs it.

Usage: tuning.py CLRIP FOLDER SEEDS SPACE...

A trial of TPE is the mean cost on a few fixed instances. How many is best depends on the space, so
TPE gets three tries at each space, and the best of them counts. Results are kept in the folder, so
the same command resumes.
"""

import json
import math
import random
import statistics
import subprocess
import sys
import tempfile
import warnings
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from functools import cache
from pathlib import Path
from typing import Any

import optuna  # type: ignore[import]
import yaml  # type: ignore[import]

import clrip

RUNS_IN_A_TRIAL = (2, 5, 10)
TRAINING_SAMPLES = 20
UNSEEN_INSTANCES = 100
STUDENT_AT_30_SEEDS = 2.045
Values = dict[str, Any]


@cache
def spec_of(space: Path) -> Values:
    spec: Values = yaml.safe_load(space.read_text())
    return spec


@cache
def instance_of(space: Path, seed: int, number: int) -> clrip.Instance:
    sizes = spec_of(space)["instances"]["generate"]
    counts = sizes["retailers"] if isinstance(sizes["retailers"], list) else [sizes["retailers"]]
    sample, size = divmod(number, len(counts))
    return clrip.generate(depots=sizes["depots"], retailers=counts[size], seed=seed, sample=1 + sample)


def mean_log_cost(space: Path, values: Values, runs: list[tuple[clrip.Instance, int]]) -> float:
    entry = spec_of(space)["algorithms"]
    fixed = {key: value for key, value in entry.items() if not isinstance(value, (list, dict))}
    algorithm = fixed.pop("name")
    return statistics.fmean(
        math.log(clrip.solve(instance, algorithm=algorithm, seed=seed, threads=1, **fixed, **values).cost)
        for instance, seed in runs
    )


def suggest(trial: Any, key: str, domain: list[Any] | Values) -> Any:
    if isinstance(domain, list):
        return trial.suggest_categorical(key, domain)
    draw = trial.suggest_int if domain.get("type") == "integer" else trial.suggest_float
    return draw(key, domain["min"], domain["max"], log=domain.get("scale") == "log")


def by_tpe(space: Path, seed: int, runs_in_a_trial: int) -> Values:
    spec = spec_of(space)
    domains = {key: value for key, value in spec["algorithms"].items() if isinstance(value, (list, dict))}
    numbers = random.Random(seed).sample(range(TRAINING_SAMPLES), runs_in_a_trial)
    runs = [(instance_of(space, 1, number), 100 * seed + number) for number in numbers]
    optuna.logging.set_verbosity(optuna.logging.ERROR)
    warnings.simplefilter("ignore", optuna.exceptions.ExperimentalWarning)
    study = optuna.create_study(sampler=optuna.samplers.TPESampler(seed=seed, multivariate=True))
    used = 0
    while used + runs_in_a_trial <= spec["tune"]["runs"]:
        trial = study.ask()
        values = {key: suggest(trial, key, domain) for key, domain in domains.items()}
        try:
            study.tell(trial, mean_log_cost(space, values, runs))
            used += runs_in_a_trial
        except clrip.InputError:  # Values that do not go together cost no runs, as in clrip.
            study.tell(trial, math.inf)
    return dict(study.best_params)


def by_clrip(program: str, space: Path, seed: int) -> Values:
    with tempfile.TemporaryDirectory() as folder:
        options = ["--set", f"tune.seed={seed}", "--out", folder, "--threads", "1"]
        # Without gnuplot on its PATH it draws no figures.
        subprocess.run([program, "tune", space, *options], check=True, capture_output=True, env={"PATH": folder})
        winner = yaml.safe_load((Path(folder) / "winner.yaml").read_text())["algorithms"][0]
    return {key: winner[key] for key, value in spec_of(space)["algorithms"].items() if isinstance(value, (list, dict))}


def unseen_cost(program: str, folder: Path, space: Path, tuner: str, seed: int) -> float:
    """The mean logarithm of the winner's cost, on instances that no tuner has seen."""
    file = folder / f"{space.stem}-{tuner}-{seed}.json"
    if not file.exists():
        tuners: dict[str, Callable[[], Values]] = {"defaults": dict, "clrip": lambda: by_clrip(program, space, seed)}
        values = tuners[tuner]() if tuner in tuners else by_tpe(space, seed, int(tuner.removeprefix("tpe-")))
        runs = [(instance_of(space, 2, number), 1000 * seed + number) for number in range(UNSEEN_INSTANCES)]
        file.write_text(json.dumps({"values": values, "cost": mean_log_cost(space, values, runs)}))
    return float(json.loads(file.read_text())["cost"])


def compare_on(space: Path, program: str, folder: Path, seeds: int) -> None:
    rivals = [f"tpe-{runs}" for runs in RUNS_IN_A_TRIAL]
    with ProcessPoolExecutor() as pool:
        futures = {
            tuner: [pool.submit(unseen_cost, program, folder, space, tuner, seed) for seed in range(1, seeds + 1)]
            for tuner in ["defaults", "clrip", *rivals]
        }
    costs = {tuner: [future.result() for future in own] for tuner, own in futures.items()}
    means = {tuner: statistics.fmean(own) for tuner, own in costs.items()}
    gains = [f"{tuner} {-100 * math.expm1(means[tuner] - means['defaults']):.2f}%" for tuner in ["clrip", *rivals]]
    best = min(rivals, key=means.__getitem__)
    leads = [100 * (rival - own) for rival, own in zip(costs[best], costs["clrip"], strict=True)]
    error = STUDENT_AT_30_SEEDS * statistics.stdev(leads) / math.sqrt(seeds)
    lead = statistics.fmean(leads)
    print(f"{space.stem}: gains {', '.join(gains)}; clrip leads {best} by {lead:+.2f}% ± {error:.2f}")


def main() -> None:
    program, folder, seeds, *spaces = sys.argv[1:]
    Path(folder).mkdir(parents=True, exist_ok=True)
    for space in spaces:
        compare_on(Path(space), program, Path(folder), int(seeds))


if __name__ == "__main__":
    main()
