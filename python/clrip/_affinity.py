"""Loads the compiled module, and leaves the process all its cores.

muparser brings OpenMP with it. Under OMP_PROC_BIND, loading that binds the thread to one core.
"""

import importlib
import os

_cpus = os.sched_getaffinity(0)
importlib.import_module("clrip._core")
os.sched_setaffinity(0, _cpus)
