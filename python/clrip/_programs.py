"""The programs that this package starts."""

import os
import pathlib
import sys

PROGRAM = pathlib.Path(__file__).parent / "bin" / "clrip"


def this_python() -> list[bytes]:
    """The command for workers, which then find the same modules as this process."""
    folders = os.pathsep.join(os.path.abspath(folder) for folder in sys.path)
    return [os.fsencode(word) for word in ("env", f"PYTHONPATH={folders}", sys.executable)]
