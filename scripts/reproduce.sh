#!/usr/bin/env bash
# Installs what is missing, builds clrip and reruns the paper. Arguments go to `clrip reproduce`.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)

"$root/scripts/setup.sh" build
# One job more than cores starts the long units earlier, so that no core waits at the end.
(cd "$root" && cmake --preset release --log-level=WARNING && cmake --build --preset release -j "$(($(nproc) + 1))") >&2
exec "$root/build/clrip" reproduce "$@"
