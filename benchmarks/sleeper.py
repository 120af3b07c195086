"""A made-up solver for benchmarks/cores.sh. It sleeps, so that a few cores can stand in for many."""

import math
import random
import time

import clrip


def search(instance: clrip.Instance, run: clrip.Run) -> list[tuple[int, list[int]]]:
    """Costs about `x` per cent more than the best setting, with a noise of 2%."""
    time.sleep(run.parameters["seconds"])
    dice = random.Random(f"{run.seed} {run.parameters['x']}")
    target = 1.2e6 * math.exp((run.parameters["x"] + dice.gauss(0, 2)) / 100)
    pricer = clrip.Pricer(instance)
    depots = range(instance.depot_count)
    return [(min(depots, key=lambda depot: abs(pricer.opening_cost([depot]) - target)), [0])]
