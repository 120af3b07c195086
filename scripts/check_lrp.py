#!/usr/bin/env python3
"""Checks a plan for a public location-routing instance, without any of clrip's code.

Usage: scripts/check_lrp.py INSTANCE PLAN.json

INSTANCE is in Schneider's JSON format or Prodhon's .dat format. PLAN.json is what
`clrip solve -o` writes. This prints the plan's cost, or says what is wrong and exits with 1.
"""

import json
import math
import sys
from dataclasses import dataclass
from fractions import Fraction
from pathlib import Path


@dataclass(frozen=True)
class Site:
    x: Fraction
    y: Fraction
    amount: Fraction  # A customer's demand, or a depot's capacity.
    opening_cost: Fraction = Fraction(0)


@dataclass(frozen=True)
class Instance:
    depots: list[Site]
    customers: list[Site]
    vehicle_capacity: Fraction
    route_cost: Fraction
    rounds_up: bool  # Whether a leg costs 100 times its length, rounded up.


class Infeasible(Exception):
    pass


def read_schneider(text: str) -> Instance:
    data = json.loads(text, parse_int=Fraction, parse_float=Fraction)
    return Instance(
        [Site(d["x"], d["y"], d["capacity"], d["costs"]) for d in data["depots"]],
        [Site(c["x"], c["y"], c["demand"]) for c in data["customers"]],
        data["vehicle_capacity"],
        data["vehicle_costs"],
        True,
    )


def read_prodhon(text: str) -> Instance:
    rows = [[Fraction(word) for word in line.split()] for line in text.splitlines() if line.strip()]
    customers, depots = int(rows[0][0]), int(rows[1][0])
    places = [row[:2] for row in rows[2:2 + depots + customers]]
    vehicle_capacity, *rest = [value for row in rows[2 + depots + customers:] for value in row]
    amounts, opening_costs = rest[:depots + customers], rest[depots + customers:-2]
    opening_costs += [Fraction(0)] * customers
    sites = [Site(x, y, amount, cost) for (x, y), amount, cost in zip(places, amounts, opening_costs)]
    return Instance(sites[:depots], sites[depots:], vehicle_capacity, rest[-2], rest[-1] == 0)


def leg_cost(instance: Instance, start: Site, end: Site) -> float:
    square = (start.x - end.x) ** 2 + (start.y - end.y) ** 2
    if not instance.rounds_up:
        return math.sqrt(square)
    # In whole numbers, since a floating-point root of 25 could come out above 5.
    scaled = math.ceil(10_000 * square)
    return 0 if scaled == 0 else math.isqrt(scaled - 1) + 1


def cost_of(instance: Instance, routes: list[tuple[str, list[str]]]) -> float:
    """clrip names the sites D1, D2 and R1, R2 and so on, in the order of the file."""
    depots = {f"D{i}": site for i, site in enumerate(instance.depots, 1)}
    customers = {f"R{i}": site for i, site in enumerate(instance.customers, 1)}
    if sorted(stop for _, stops in routes for stop in stops) != sorted(customers):
        raise Infeasible("the routes do not serve each customer exactly once")
    loads: dict[str, Fraction] = {}
    costs: list[float] = []
    for number, (depot, stops) in enumerate(routes, 1):
        if depot not in depots:
            raise Infeasible(f"route {number} starts from {depot}, which is no depot")
        load = sum((customers[stop].amount for stop in stops), Fraction(0))
        if load > instance.vehicle_capacity:
            raise Infeasible(f"route {number} carries {load}, above the vehicle's capacity")
        loads[depot] = loads.get(depot, Fraction(0)) + load
        tour = [depots[depot], *(customers[stop] for stop in stops), depots[depot]]
        costs += [float(instance.route_cost), *(leg_cost(instance, a, b) for a, b in zip(tour, tour[1:]))]
    for depot, load in loads.items():
        if load > depots[depot].amount:
            raise Infeasible(f"{depot} serves {load}, above its capacity")
        costs.append(float(depots[depot].opening_cost))
    return math.fsum(costs)


def main(arguments: list[str]) -> int:
    if len(arguments) != 2:
        print(__doc__, file=sys.stderr)
        return 2
    text, plan = (Path(name).read_text(encoding="utf-8-sig") for name in arguments)
    instance = read_schneider(text) if text.lstrip().startswith("{") else read_prodhon(text)
    routes = [(route["depot"], route["retailers"]) for route in json.loads(plan)["routes"]]
    try:
        print(f"{cost_of(instance, routes):.2f}")
    except Infeasible as flaw:
        print(f"{arguments[1]}: {flaw}", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
