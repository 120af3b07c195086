import concurrent.futures
import gc
import json
import math
import os
import pickle
import random
import signal
import subprocess
import sys
import threading

import numpy as np
import pytest

import clrip

MODELS = [{}, {"objective": "distance"}, {"lead_time_demand": {"distribution": "normal"}},
          {"fleet": {"van": {"route_capacity": 900, "dispatch_cost": 9}, "truck": {"max_route_length": 300}}},
          {"min_fill_rate": 0.999, "safety_stock": "retailer",
           "products": {"rice": {"size": 0.5}, "milk": {"size": 0.4}}}]


@pytest.mark.parametrize("algorithm, key, value", [("lns", "iterations", 500), ("eea", "generations", 20)])
def test_a_seed_gives_the_programs_plan(program, algorithm, key, value):
    instance = clrip.generate(4, 25)
    instance.write("i.yaml")
    clrip.solve(instance, algorithm, seed=7, **{key: value}).write("plan.json")
    own = program("solve", "i.yaml", "--algorithm", algorithm, "--seed", 7, "--param", f"{key}={value}", "-o", "-")
    with open("plan.json") as file:
        assert json.load(file) == json.loads(own)


def test_a_plan_agrees_with_itself():
    instance = clrip.generate(3, 12)
    plan = clrip.solve(instance, "exact")
    routes = plan.routes()
    assert plan.optimal and plan.lower_bound == plan.cost == plan.trace().cost.iloc[-1]
    assert routes.cost.sum() + plan.costs["opening"] == pytest.approx(plan.cost)
    assert routes.retailers[0] == tuple(instance.retailers.id[plan.solution[0][1]])
    assert clrip.evaluate(instance, plan).cost == pytest.approx(plan.cost, rel=1e-12)
    assert pickle.loads(pickle.dumps(plan)).optimal
    assert "&lt;svg" in plan._repr_html_() and "Proven optimal" in str(plan)
    assert f"cost {plan.cost:.2f}" in plan._repr_html_().partition("<iframe")[0]


@pytest.mark.parametrize("model", MODELS)
def test_the_pricer_agrees_with_the_reference_evaluator(model):
    instance = clrip.generate(3, 12, **model)
    pricer = clrip.Pricer(instance)
    draw = random.Random(1)
    routes = [(draw.randrange(3), draw.sample(range(12), draw.randint(1, 10))) for _ in range(300)]
    expected = []
    for depot, stops in routes:
        alone = [(min(range(3), key=lambda d: pricer.route_cost(d, [r])), [r]) for r in range(12) if r not in stops]
        try:
            expected.append(clrip.evaluate(instance, [(depot, stops), *alone]).routes().cost[0])
        except clrip.InfeasibleSolution:
            expected.append(math.inf)
    assert 20 < np.isinf(expected).sum() < 280
    assert [pricer.route_cost(*route) for route in routes] == pytest.approx(expected, rel=1e-9)
    padded = np.array([stops + [-1] * (10 - len(stops)) for _, stops in routes], np.int16, order="F")
    assert pricer.route_costs([depot for depot, _ in routes], padded) == pytest.approx(expected, rel=1e-9)


def test_awkward_routes():
    instance = clrip.generate(3, 5, max_open_depots=2)
    pricer = clrip.Pricer(instance)
    assert pricer.route_cost(0, []) == 0 and pricer.route_cost(0, [1, 1]) == math.inf
    assert pricer.route_cost(np.int32(1), np.array([2, 3])) == pricer.route_cost(1, iter([2, 3]))
    assert list(pricer.route_costs([0, 0], [[-1, -1], [2, 2]])) == [0, math.inf]
    assert len(pricer.route_costs([], np.empty((0, 3)))) == 0
    assert pricer.opening_cost([2, 0, 2]) == instance.depots.opening_cost[[0, 2]].sum()
    assert pricer.opening_cost(range(3)) == math.inf


def test_no_argument_crashes_the_interpreter():
    instance = clrip.generate(2, 4)
    pricer = clrip.Pricer(instance)
    circular = []
    circular.append(circular)
    odd = [None, -1, -2, 4, 2**63, -(2**70), 1.5, math.nan, True, "0", b"0", "\ud800", [], [[]], [None], [-2], [4],
           [0.0], [[0, 9]], [[-2]], {}, {0: 1}, object(), circular, np.zeros((1, 1, 1), int),
           np.array([[2**64 - 1]], np.uint64), np.array([math.nan]), instance]
    calls = [pricer.route_cost, pricer.route_costs, lambda a, b: pricer.opening_cost([a, b]), clrip.evaluate,
             lambda a, b: clrip.evaluate(instance, [(a, b)]), lambda a, b: clrip.Pricer(a), clrip.Instance,
             lambda a, b: clrip.solve(instance, "hm", a, restarts=b if b != 2**63 else 1),
             lambda a, b: instance.with_model(fleet=a, force_open=b)]
    refused = 0
    for call in calls:
        for first in [0, [0], *odd]:
            for second in [[1], [[1]], *odd]:
                try:
                    call(first, second)
                except (TypeError, ValueError, IndexError):
                    refused += 1
    assert refused > 0.9 * len(calls) * len(odd) ** 2
    for depot, stops in [(-1, [0]), (2, [0]), (0, [-1]), (0, [4]), (0, [2**70])]:
        with pytest.raises(IndexError):
            pricer.route_cost(depot, stops)


def test_a_pricer_outlives_its_instance_and_its_thread():
    expected = clrip.Pricer(clrip.generate(2, 6)).route_cost(0, [1, 2])
    with concurrent.futures.ThreadPoolExecutor(1) as pool:
        pricer = pool.submit(lambda: clrip.Pricer(clrip.generate(2, 6))).result()
    gc.collect()
    assert pricer.route_cost(0, [1, 2]) == expected


def test_ctrl_c_ends_a_search_and_keeps_its_plan():
    instance = clrip.generate(5, 50)
    costs = []

    def interrupt_from_another_thread(seconds, cost):
        costs.append(cost)
        if cost < math.inf:
            threading.Thread(target=os.kill, args=(os.getpid(), signal.SIGINT)).start()

    with pytest.raises(KeyboardInterrupt) as stop:
        clrip.solve(instance, iterations=10**12, progress=interrupt_from_another_thread)
    assert stop.value.plan.cost <= costs[-1] * (1 + 1e-9)


def test_errors_of_a_search():
    instance = clrip.generate(2, 4)
    with pytest.raises(clrip.InputError, match="did you mean 'lns'"):
        clrip.solve(instance, "lsn")
    with pytest.raises(clrip.InfeasibleSolution, match="'R4' is not served"):
        clrip.evaluate(instance, [(0, [0, 1, 2])])
    tight = clrip.Instance(np.array([[0, 0, 1, 15], [1, 1, 1, 15]]), np.array([[2, 2, 10], [3, 3, 10], [4, 4, 10]]))
    with pytest.raises(clrip.NoSolutionExists):
        clrip.solve(tight, "exact")


def test_a_start_may_be_a_plan_of_another_instance_or_routes_or_a_file(tmp_path):
    today = clrip.solve(clrip.generate(4, 20), "hm")
    today.write(tmp_path / "today.csv")
    instance = clrip.generate(4, 20, demand_scale=0.9)
    before = clrip.evaluate(instance, today.solution).cost
    plans = [clrip.solve(instance, start=start, max_moved=2, iterations=3000)
             for start in (today, today.solution, tmp_path / "today.csv", str(tmp_path / "today.csv"))]
    for plan in plans:
        assert plan.solution == plans[0].solution
        assert plan.metrics["moved"] <= 2
        assert plan.metrics["saving"] == pytest.approx(before - plan.cost)
        assert plan.cost < before
    with pytest.warns(clrip.ClripWarning, match="no retailer 'R20'"):
        clrip.solve(clrip.generate(4, 19), start=today, iterations=100)


def test_a_doubtful_plan_comes_with_a_warning():
    with pytest.warns(clrip.ClripWarning, match="lns had time for only"):
        clrip.solve(clrip.generate(3, 2000), time_limit=1e-6)
    roads = [[0, 1, math.inf], [1, 0, 20], [999999, math.inf, 0]]
    instance = clrip.Instance(np.zeros((1, 3)), np.array([[1, 0, 1], [2, 0, 1]]), roads, objective="distance")
    with pytest.warns(clrip.ClripWarning, match="999999 looks like a placeholder"):
        clrip.solve(instance, iterations=100)


def test_a_search_without_a_solution_says_what_would_be_enough():
    instance = clrip.Instance(np.zeros((1, 3)), np.array([[1, 0, 6], [2, 0, 6], [3, 0, 6]]),
                              route_capacity=10, max_routes=2)
    with pytest.raises(clrip.NoSolutionExists, match="a max_routes of 3"):
        clrip.solve(instance, "exact")
    # lns only gives up, but the explanation then proves that more time would not help.
    with pytest.raises(clrip.NoSolutionExists, match="a max_routes of 3") as proven:
        clrip.solve(instance, iterations=100)
    assert "more time" not in str(proven.value)
    with pytest.raises(clrip.InputError, match="a max_routes of 3; a route_capacity of 18"):
        clrip.Instance(np.zeros((1, 3)), np.array([[1, 0, 6], [2, 0, 6], [3, 0, 6]]), route_capacity=10, max_routes=1)


def test_an_instance_with_over_a_million_demands_can_be_read_back(tmp_path):
    names = [f"p{i}" for i in range(50)]
    rows = "".join(f"R{i},{i % 97},{i % 89}" + ",2" * 50 + "\n" for i in range(20_000))
    (tmp_path / "retailers.csv").write_text("id,x,y," + ",".join(names) + "\n" + rows)
    products = ", ".join(f"{name}: {{}}" for name in names)
    (tmp_path / "network.yaml").write_text(
        f"model: {{products: {{{products}}}}}\nretailers: retailers.csv\n"
        "depots: [{id: D, x: 0, y: 0, opening_cost: 1}]\n")
    assert len(clrip.read_instance(tmp_path / "network.yaml").retailers) == 20_000


def test_products_come_from_a_long_table_and_the_plan_lists_their_stocks():
    places = {"id": ["A", "B"], "x": [3, 6], "y": [4, 8]}
    demands = {"retailer": ["A", "A", "B"], "product": ["rice", "milk", "milk"], "demand": [300, 120, 200]}
    instance = clrip.Instance(np.array([[0, 0, 9]]), places, demands=demands,
                              products={"rice": {}, "milk": {"size": 0.5}},
                              safety_stock="retailer")
    assert list(instance.demands) == [360, 100]
    assert instance.with_model(instance.model).model == instance.model
    plan = clrip.solve(instance, "exact")
    stocks = plan.stocks().sort_values(["retailer", "product"])
    assert list(stocks.demand) == [120, 300, 200]
    assert plan.fill_rate == pytest.approx(np.average(stocks.fill_rate, weights=[60, 300, 100]))


def test_terms_take_own_numbers_from_tables_and_reach_the_pricer_and_the_plan():
    depots = {"x": [0], "y": [0], "opening_cost": [9], "unit_cost": [0.5]}
    retailers = {"x": [3, 9], "y": [4, 12], "demand": [3, 4], "sd": [6, 8]}
    terms = {"carbon": {"route": "2 * length", "price": 0.5, "max_each": 70},
             "pooling": {"depot": "sqrt(sum(sd^2)) + unit_cost * demand"}}
    instance = clrip.Instance(depots, retailers, objective="distance", route_capacity=4, terms=terms)
    assert list(instance.retailers.sd) == [6, 8]
    assert instance.with_model(instance.model).model == instance.model
    pricer = clrip.Pricer(instance)
    assert pricer.route_cost(0, [1]) == 25 + 30 + 30
    assert pricer.depot_cost(0, [0, 1]) == 10 + 3.5
    assert clrip.Pricer(instance.with_model({"terms.carbon.max_each": 50})).route_cost(0, [1]) == np.inf
    plan = clrip.solve(instance, "exact")
    assert plan.terms == {"carbon": 80, "pooling": 13.5}
    assert plan.cost == sum(plan.costs.values()) == 9 + 90 + 40 + 13.5
    assert sorted(plan.routes()["terms.carbon"]) == [20, 60]
    with pytest.raises(clrip.InputError, match="did you mean 'length'"):
        instance.with_model({"terms.carbon.route": "lenght"})


def test_importing_leaves_the_process_its_cores_under_a_binding_for_openmp():
    code = "import os; before = os.sched_getaffinity(0); import clrip; assert os.sched_getaffinity(0) == before"
    subprocess.run([sys.executable, "-c", code], env=os.environ | {"OMP_PROC_BIND": "true"}, check=True)
