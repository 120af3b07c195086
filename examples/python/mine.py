"""An algorithm for clrip. It inserts the retailers in a random order, each where it adds the least
cost, and keeps the best of several tries."""

import math
import random

import clrip


def insert_all(instance: clrip.Instance, pricer: clrip.Pricer, order: list[int]) -> clrip.Solution:
    # Each depot always has an empty route, to start a new one in.
    routes: clrip.Solution = [(depot, []) for depot in range(instance.depot_count)]
    for retailer in order:
        in_use = {depot for depot, stops in routes if stops}
        choices = []
        at_depots = []  # What each depot adds to the cost if it gets the retailer.
        for depot in range(instance.depot_count):
            served = [stop for home, stops in routes if home == depot for stop in stops]
            terms = pricer.depot_cost(depot, served + [retailer]) - pricer.depot_cost(depot, served)
            at_depots.append(pricer.opening_cost(in_use | {depot}) + terms)
        for index, (depot, stops) in enumerate(routes):
            extra = at_depots[depot] - pricer.route_cost(depot, stops)
            for place in range(len(stops) + 1):
                longer = stops[:place] + [retailer] + stops[place:]
                choices.append((extra + pricer.route_cost(depot, longer), index, longer))
        cost, index, longer = min(choices)
        if cost == math.inf:
            return []
        if len(longer) == 1:
            routes.append((routes[index][0], []))
        routes[index] = (routes[index][0], longer)
    return [(depot, stops) for depot, stops in routes if stops]


def search(instance: clrip.Instance, run: clrip.Run) -> None:
    pricer = clrip.Pricer(instance)
    generator = random.Random(run.seed)
    order = list(range(instance.retailer_count))
    for tried in range(1, run.parameters.get("tries", 10) + 1):
        generator.shuffle(order)
        if routes := insert_all(instance, pricer, order):
            run.report(routes)  # The cheapest plan reported is the run's result.
        run.record(tries=tried)
        if run.should_stop():
            break
