import json
import math
import pathlib
import pickle

import numpy as np
import pandas as pd
import pytest

import clrip

DEPOTS = pd.DataFrame({"id": ["A", "B"], "x": [0, 30], "y": [0, 40], "opening_cost": [100, 1.234]})
RETAILERS = pd.DataFrame({"id": ["r,1", 'r"2', "007"], "x": [3, 6, 9], "y": [4, 8, 12], "demand": [50, 60, 70]})


def yaml_of(instance):
    instance.write("instance.yaml")
    return pathlib.Path("instance.yaml").read_text()


def test_generate_gives_the_programs_instance(program):
    instance = clrip.generate(3, 9, seed=4, sample=2, budget_share=0.7, coordinates={"distribution": "clustered"})
    flags = "--depots 3 --retailers 9 --seed 4 --sample 2 --budget-share 0.7 --set coordinates.distribution=clustered"
    assert yaml_of(instance) == program("generate", *flags.split())


def test_frames_give_the_same_instance_as_their_csv_files():
    DEPOTS.to_csv("d.csv", index=False)
    RETAILERS.to_csv("r.csv", index=False)
    expected = yaml_of(clrip.Instance("d.csv", "r.csv", csv={"decimal": "point"}))
    assert "opening_cost: 1.234" in expected
    assert yaml_of(clrip.Instance(DEPOTS, RETAILERS)) == expected
    assert yaml_of(clrip.Instance(DEPOTS.set_index("id"), RETAILERS.to_dict("list"))) == expected
    assert yaml_of(clrip.Instance(DEPOTS.set_axis([7, 3]), RETAILERS.to_records(index=False))) == expected


def test_an_instance_is_rebuilt_from_its_own_parts(root):
    for instance in [clrip.generate(3, 8, fleet={"van": {"route_capacity": 900}, "truck": {}}, force_open=["D2"]),
                     clrip.generate(2, 5, lead_time_demand={"distribution": "normal", "sd": 2}, budget=None),
                     clrip.read_instance(root / "examples/network/fleet.yaml")]:
        matrix = instance.distances if "distances:" in yaml_of(instance) else None
        again = clrip.Instance(instance.depots, instance.retailers, matrix, name=instance.name, model=instance.model)
        assert yaml_of(again) == yaml_of(instance)
        assert yaml_of(pickle.loads(pickle.dumps(instance))) == yaml_of(instance)


def test_distances_as_a_matrix_a_square_frame_and_pairs():
    ids = [*DEPOTS.id, *RETAILERS.id]
    matrix = np.arange(25.0).reshape(5, 5) * (1 - np.eye(5))
    matrix[:2, :2] = 0
    square = pd.DataFrame(matrix, ids, ids)
    pairs = square.rename_axis(index="from", columns="to").stack().rename("distance")
    for table in [matrix, matrix.tolist(), square, square.iloc[::-1], pairs, pairs.reset_index()]:
        instance = clrip.Instance(DEPOTS, RETAILERS, table, objective="distance", dispatch_cost=0)
        assert (instance.distances == matrix).all()
        assert clrip.evaluate(instance, [(0, [0, 1, 2])]).cost == 100 + 2 + 13 + 19 + 20


def test_what_is_masked_or_left_out_is_told():
    depots, retailers = np.array([[0, 0, 5]]), np.array([[3, 4, 200], [-3, 4, 100]])
    ways = np.ma.masked_equal([[-1, 5, 5], [5, -1, 0], [5, 0, -1]], 0).clip(0)
    with pytest.warns(clrip.ClripWarning, match="no road"):
        instance = clrip.Instance(depots, retailers, ways)
    assert sorted(clrip.solve(instance, iterations=10).solution) == [(0, [0]), (0, [1])]
    with pytest.raises(ValueError, match="masked"):
        clrip.Pricer(instance).route_costs([0], np.ma.masked_equal([[0, 1]], 1))

    named = np.array([(3, 4, 200), (-3, 4, 100)], dtype=[("x", float), ("y", float), ("demand", float)])
    for table in (np.ma.masked_equal(retailers, 100), np.ma.array(named, mask=[(0, 0, 0), (0, 0, 1)])):
        with pytest.warns(clrip.ClripWarning, match="masked"), pytest.raises(clrip.InputError, match="no demand"):
            clrip.Instance(depots, table)
    with pytest.warns(clrip.ClripWarning, match="a demand of 0: 'R1'"):
        assert clrip.Instance(depots, retailers * [[1, 1, 0], [1, 1, 1]]).retailer_count == 1


def test_plain_arrays():
    instance = clrip.Instance(np.array([[0, 0, 5.0, math.inf]]), np.array([[3, 4, 10]]), objective="distance")
    assert clrip.evaluate(instance, [(0, [0])]).cost == 5 + 25 + 10


def test_every_key_of_the_model_is_known(program):
    for key in json.loads(program("schema", "instance"))["definitions"]["model"]["properties"]:
        with pytest.raises(clrip.InputError) as refusal:
            clrip.generate(2, 4).with_model({key: "nonsense"})
        assert key in str(refusal.value) and "unknown key" not in str(refusal.value)


@pytest.mark.parametrize("make, words", [
    (lambda: clrip.Instance(DEPOTS, RETAILERS.assign(demand=[1, math.nan, 3])), "row 1"),
    (lambda: clrip.Instance(DEPOTS, RETAILERS.assign(x=[1, 2, math.inf])), "row 2"),
    (lambda: clrip.Instance(DEPOTS, RETAILERS.drop(columns="demand")), "demand"),
    (lambda: clrip.Instance(DEPOTS, RETAILERS.iloc[:0]), "retailers"),
    (lambda: clrip.Instance(DEPOTS, RETAILERS, np.ones((4, 4))), "5 rows"),
    (lambda: clrip.Instance(DEPOTS, RETAILERS, np.full((5, 5), math.nan)), "nan"),
    (lambda: clrip.Instance(DEPOTS, RETAILERS, vehicle_capacty=1), "did you mean 'vehicle_capacity'"),
    (lambda: clrip.Instance(DEPOTS, RETAILERS, holding_cost=math.nan), "holding_cost"),
    (lambda: clrip.generate(depots=-1), "depots"),
    (lambda: clrip.generate(2, 4).with_model(budget=0), "budget"),
    (lambda: clrip.read_instance("missing.yaml"), "missing.yaml"),
])
def test_bad_input_is_refused_with_its_cause(make, words):
    with pytest.raises(clrip.InputError, match=words):
        make()


def test_a_file_is_refused_in_the_programs_words(program):
    pathlib.Path("bad.yaml").write_text("depots: [{id: A, x: 0, y: 0, opening_cost: 1}]\nretailers: [{id: B}]\n")
    with pytest.raises(clrip.InputError) as refusal:
        clrip.read_instance("bad.yaml")
    assert f"clrip: {refusal.value}" in program("solve", "bad.yaml", status=2)


def test_nothing_changes_an_instance():
    instance = clrip.generate(2, 4)
    before = yaml_of(instance)
    instance.retailers.loc[0, "demand"] = 1
    instance.model["budget"] = 1
    instance.with_model(holding_cost=3)
    for array in (instance.demands, instance.distances):
        with pytest.raises(ValueError):
            array[0] = 1
    assert yaml_of(instance) == before
