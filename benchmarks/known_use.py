"""Uses a known amount of CPU time and memory, in processes that leave their parent and session.

Usage: known_use.py OUTPUT PROCESSES shared|private SECONDS MEGABYTES
"""
import os
import resource
import struct
import sys
import time


def spin_until(seconds: float) -> None:
    while time.process_time() < seconds:
        pass


def main() -> None:
    output, processes, is_shared = sys.argv[1], int(sys.argv[2]), sys.argv[3] == "shared"
    seconds, megabytes = float(sys.argv[4]), int(sys.argv[5])
    held = [b"x" * (megabytes << 20 if is_shared else 0)]
    from_workers, to_parent = os.pipe()
    from_parent, to_workers = os.pipe()
    for _ in range(processes):
        if os.fork() == 0:
            os.setsid()
            if os.fork() == 0:
                held.append(b"y" * (0 if is_shared else (megabytes << 20) // processes))
                spin_until(0.6 * seconds / processes)
                os.write(to_parent, b".")
                os.read(from_parent, 1)
                held.clear()
                os.write(to_parent, struct.pack("d", time.process_time()))
            os._exit(0)
        os.wait()
    # For a moment, all the processes hold their memory at once.
    for _ in range(processes):
        os.read(from_workers, 1)
    time.sleep(0.2)
    os.write(to_workers, b"." * processes)
    others = sum(struct.unpack("d", os.read(from_workers, 8))[0] for _ in range(processes))
    waited_for = resource.getrusage(resource.RUSAGE_CHILDREN)
    held.clear()
    with open(output, "w") as plan:
        plan.write('{"routes": [{"depot": "D1", "retailers": ["R1"]}]}')
    spin_until(seconds - others - waited_for.ru_utime - waited_for.ru_stime)
    os._exit(0)


main()
