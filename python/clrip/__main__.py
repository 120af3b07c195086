"""The command `clrip`. It starts the program, whose Python solvers then use this interpreter."""

import os
import signal
import sys

from clrip._programs import PROGRAM


def main() -> None:
    os.environ.setdefault("CLRIP_PYTHON", sys.executable)
    # Python ignores this signal, and the program would inherit that.
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)
    os.execv(PROGRAM, ["clrip", *sys.argv[1:]])


if __name__ == "__main__":
    main()
