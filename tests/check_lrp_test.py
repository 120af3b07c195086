"""Holds scripts/check_lrp.py against costs worked out by hand, and against clrip's own."""

import json
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

CLRIP = sys.argv.pop(1)
CHECKER = Path(__file__).parent.parent / "scripts" / "check_lrp.py"

DEPOTS = [(0, 0, 25, 700), (3, 0, 30, 900)]
CUSTOMERS = [(3, 4, 10), (1, 1, 10), (4, 1, 10)]
SCHNEIDER = json.dumps({
    "depots": [dict(zip(("x", "y", "capacity", "costs"), depot)) for depot in DEPOTS],
    "customers": [dict(zip(("x", "y", "demand"), customer)) for customer in CUSTOMERS],
    "vehicle_capacity": 20,
    "vehicle_costs": 50,
})
PRODHON = "3\n2\n\n0 0\n3 0\n\n3 4\n1 1\n4 1\n\n20\n\n25\n30\n\n10\n10\n10\n\n700\n900\n\n50\n\n{}\n"


class CheckLrp(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.instance = Path(folder.name) / "instance.txt"
        self.plan = Path(folder.name) / "plan.json"

    def check(self, instance, *routes):
        self.instance.write_text(instance)
        if routes:
            listed = [{"depot": route.split()[0], "retailers": route.split()[1:]} for route in routes]
            self.plan.write_text(json.dumps({"routes": listed}))
        done = subprocess.run([sys.executable, CHECKER, self.instance, self.plan],
                              capture_output=True, text=True)
        return done.returncode, done.stdout.strip() + done.stderr.strip()

    def test_prices_a_plan(self):
        # The legs are 5, root 13 and root 2, and then root 2 twice.
        for instance, cost in ((SCHNEIDER, "2987.00"), (PRODHON.format(0), "2987.00"),
                               (PRODHON.format(1), "1712.85")):
            self.assertEqual(self.check(instance, "D1 R1 R2", "D2 R3"), (0, cost))

    def test_refuses_each_kind_of_flaw(self):
        for routes, words in ((["D1 R1 R2"], "exactly once"),
                              (["D1 R1 R2", "D2 R3 R1"], "exactly once"),
                              (["D1 R1 R2", "D3 R3"], "no depot"),
                              (["D2 R1 R2 R3"], "route 1 carries 30"),
                              (["D1 R1 R2", "D1 R3"], "D1 serves 30")):
            status, message = self.check(SCHNEIDER, *routes)
            self.assertEqual(status, 1)
            self.assertIn(words, message)

    def test_agrees_with_clrip(self):
        for instance in (SCHNEIDER, PRODHON.format(1)):
            self.instance.write_text(instance)
            plan = subprocess.run([CLRIP, "solve", self.instance, "-o", self.plan],
                                  capture_output=True, text=True, check=True).stdout
            self.assertEqual(self.check(instance), (0, plan.split()[-1]))


if __name__ == "__main__":
    unittest.main()
