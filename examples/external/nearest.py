"""A small external solver for clrip: nearest.py INSTANCE.json OUTPUT.json SEED STOPS

Opens the most central affordable depot, and builds routes of up to STOPS nearest neighbours.
It needs sites with x and y.
"""
import json
import math
import random
import sys
from typing import Any

Site = dict[str, Any]


def distance(first: Site, second: Site) -> float:
    return math.hypot(first["x"] - second["x"], first["y"] - second["y"])


def solve(instance: dict[str, Any], most_stops: int) -> list[dict[str, Any]]:
    model, unserved = instance["model"], list(instance["retailers"])
    affordable = [d for d in instance["depots"] if d["opening_cost"] <= model.get("budget", math.inf)]
    depot = min(affordable, key=lambda d: sum(distance(d, r) for r in unserved))
    routes = []
    while unserved:
        stops = [unserved.pop(random.randrange(len(unserved)))]
        while unserved and len(stops) < most_stops:
            nearest = min(unserved, key=lambda r: distance(stops[-1], r))
            if sum(r["demand"] for r in [*stops, nearest]) > model["route_capacity"]:
                break
            unserved.remove(nearest)
            stops.append(nearest)
        routes.append({"depot": depot["id"], "retailers": [r["id"] for r in stops]})
    return routes


if __name__ == "__main__":
    random.seed(int(sys.argv[3]))
    with open(sys.argv[1], encoding="utf-8") as source:
        answer = {"routes": solve(json.load(source), int(sys.argv[4]))}
    with open(sys.argv[2], "w", encoding="utf-8") as target:
        json.dump(answer, target)
