"""Times the Python package. Usage: PYTHONPATH=build/python /usr/bin/python3 benchmarks/python.py"""

import pathlib
import resource
import subprocess
import sys
import tempfile
import time
import timeit

import numpy as np

import clrip


def time_pricer() -> None:
    pricer = clrip.Pricer(clrip.generate(10, 100))
    draw = np.random.default_rng(1)
    depots = draw.integers(10, size=100_000)
    stops = draw.random((100_000, 100)).argsort()[:, :4].copy()
    assert np.isfinite(pricer.route_costs(depots, stops)).all()
    names = {"pricer": pricer, "routes": list(zip(depots.tolist(), stops.tolist(), strict=True))[:1000]}
    one = min(timeit.repeat("for d, s in routes: pricer.route_cost(d, s)", globals=names, number=100, repeat=9))
    many = min(timeit.repeat(lambda: pricer.route_costs(depots, stops), number=1, repeat=9))
    print(f"route_cost of four stops: {one * 1e4:.0f} ns")
    print(f"route_costs, for each route: {many * 1e4:.1f} ns")


def one_route_each(instance: clrip.Instance, run: clrip.Run) -> clrip.Solution:
    return [(0, [retailer]) for retailer in range(instance.retailer_count)]


def time_worker(folder: pathlib.Path) -> None:
    instances = {"generate": {"depots": 5, "retailers": 20, "count": 20}}
    spec = {"instances": instances, "replicates": 250, "algorithms": {"python": one_route_each, "time_limit": 60}}
    start = time.perf_counter()
    clrip.run(spec, folder, threads=1, progress=False)  # Its template has NumPy and pandas loaded, as all have.
    print(f"a study of 5,000 empty runs, for each run: {(time.perf_counter() - start) / 5:.2f} ms")


def time_frames(folder: str) -> None:
    start = time.perf_counter()
    results = clrip.open_results(folder)
    frames = [results.runs(), results.traces(), results.routes()]
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024
    print(f"frames of {[len(frame) for frame in frames]} rows: {time.perf_counter() - start:.1f} s, {megabytes:.0f} MB")


if len(sys.argv) > 1:
    time_frames(sys.argv[1])
else:
    with tempfile.TemporaryDirectory() as scratch:
        # The study and its frames get processes of their own, so that the peak memory is the frames' alone.
        tiny = [str(pathlib.Path(__file__).parent / "tiny-runs.yaml"), "--out", f"{scratch}/tiny"]
        subprocess.run([sys.executable, "-m", "clrip", "run", *tiny], check=True, capture_output=True)
        subprocess.run([sys.executable, __file__, f"{scratch}/tiny"], check=True)
        time_pricer()
        time_worker(pathlib.Path(scratch, "worker"))
