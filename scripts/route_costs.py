#!/usr/bin/env python3
"""Prints tests/data/route_costs.csv: the stock policy and cost of 72 routes, by docs/model.md.

Usage: scripts/route_costs.py > tests/data/route_costs.csv

It shares no code with clrip and takes no short cut, so the tests can hold clrip's pricers against it.
"""
import itertools
import math
from dataclasses import astuple, dataclass, fields, replace
from fractions import Fraction
from functools import cache
from statistics import NormalDist


@dataclass(frozen=True)
class Model:
    vehicle_capacity: float = 300
    dispatch_cost: float = 25
    distance_cost: float = 1
    order_cost: float = 20
    holding_cost: float = 0.5
    shortage_cost: float = 2
    order_cost_in_quantity: bool = True


MODELS = [Model(), replace(Model(), order_cost_in_quantity=False), replace(Model(), vehicle_capacity=5000),
          replace(Model(), shortage_cost=0.2)]
# One retailer's demand in the lead time: its least and most, or its mean and standard deviation.
DISTRIBUTIONS = [("uniform", 0, 10), ("uniform", 4, 30), ("normal", 5, 3)]
# A route's retailers, their total demand and its length.
ROUTES = [(1, 200, 0), (1, 420.5, 63.2), (2, 750, 110), (7, 2890, 305.7), (15, 3000, 480), (60, 2400, 900)]


def irwin_hall(terms: int, x: float, integrals: int) -> float:
    """The distribution function of a sum of U[0, 1], integrated so many times, in exact arithmetic."""
    at, power = Fraction(x), terms + integrals
    total = sum((-1) ** j * math.comb(terms, j) * (at - j) ** power for j in range(terms + 1) if j < at)
    return float(total / math.factorial(power))


@cache
def irwin_hall_quantile(terms: int, chance: float) -> float:
    low, high = 0.0, float(terms)
    for _ in range(56):
        middle = (low + high) / 2
        low, high = (middle, high) if irwin_hall(terms, middle, 0) < chance else (low, middle)
    return low


class UniformSum:
    def __init__(self, terms: int, low: float, high: float):
        self.terms, self.low, self.width = terms, terms * low, high - low
        self.mean = terms * (low + high) / 2

    def exceeded_with(self, chance: float) -> float:
        return self.low + self.width * (self.terms - irwin_hall_quantile(self.terms, chance))

    def shortage(self, stock: float) -> float:
        return self.width * irwin_hall(self.terms, self.terms - (stock - self.low) / self.width, 1)


class NormalSum:
    def __init__(self, terms: int, mean: float, sd: float):
        self.mean, self.sd = terms * mean, math.sqrt(terms * sd**2)

    def exceeded_with(self, chance: float) -> float:
        return self.mean - self.sd * NormalDist().inv_cdf(chance)

    def shortage(self, stock: float) -> float:
        z = (stock - self.mean) / self.sd
        return self.sd * (NormalDist().pdf(z) - z * math.erfc(z / math.sqrt(2)) / 2)


def policy(model: Model, lead_time: UniformSum | NormalSum, demand: float, length: float) -> list[float]:
    """The order quantity, reorder point, expected shortage and cost."""
    trip = model.dispatch_cost + model.distance_cost * length
    fixed = trip + (model.order_cost if model.order_cost_in_quantity else 0)
    quantity, point = math.inf, 0.0
    for _ in range(10_000):
        before = quantity
        each_order = fixed + model.shortage_cost * lead_time.shortage(point)
        quantity = min(model.vehicle_capacity, math.sqrt(2 * demand * each_order / model.holding_cost))
        stockout = model.holding_cost * quantity / (model.shortage_cost * demand)
        point = max(0.0, lead_time.exceeded_with(stockout)) if stockout < 1 else 0.0
        if abs(quantity - before) <= 1e-13 * quantity:
            break
    else:
        raise ArithmeticError("the order quantity did not settle")
    shortage = lead_time.shortage(point)
    cost = ((trip + model.order_cost + model.shortage_cost * shortage) * demand / quantity
            + model.holding_cost * (quantity / 2 + point - lead_time.mean))
    return [quantity, point, shortage, cost]


def main() -> None:
    print(*(field.name for field in fields(Model)), "distribution,min_or_mean,max_or_sd",
          "retailers,demand,length,order_quantity,reorder_point,expected_shortage,cost", sep=",")
    for model, distribution, route in itertools.product(MODELS, DISTRIBUTIONS, ROUTES):
        name, first, second = distribution
        retailers, demand, length = route
        lead_time: UniformSum | NormalSum = (UniformSum(retailers, first, second) if name == "uniform"
                                             else NormalSum(retailers, first, second))
        given = (str(value).lower() for value in (*astuple(model), *distribution, *route))
        print(*given, *(f"{value:.12g}" for value in policy(model, lead_time, demand, length)), sep=",")


if __name__ == "__main__":
    main()
