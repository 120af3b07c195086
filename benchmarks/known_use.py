"""Uses a known amount of CPU time and memory, in processes that leave their parent and session.

Usage: known_use.py OUTPUT PROCESSES shared|private SECONDS MEGABYTES
"""
import os
import sys
import time


def work(seconds: float, megabytes: int, done: int, release: int) -> None:
    """Holds the memory until every process has used its time, so that they all hold it at once."""
    held = b"x" * (megabytes << 20)
    while time.process_time() < seconds:
        pass
    os.write(done, b".")
    os.read(release, 1)
    del held


def main() -> None:
    output, processes, is_shared = sys.argv[1], int(sys.argv[2]), sys.argv[3] == "shared"
    seconds, megabytes = float(sys.argv[4]), int(sys.argv[5])
    held = b"x" * (megabytes << 20 if is_shared else 0)
    each = (seconds - time.process_time()) / processes
    all_done, done = os.pipe()
    release, _ = os.pipe()
    for _ in range(processes):
        if os.fork() == 0:
            os.setsid()
            if os.fork() == 0:
                work(each, 0 if is_shared else megabytes // processes, done, release)
            os._exit(0)
    for _ in range(processes):
        os.read(all_done, 1)
    time.sleep(0.2)
    with open(output, "w") as plan:
        plan.write('{"routes": [{"depot": "D1", "retailers": ["R1"]}]}')
    del held


main()
