#!/usr/bin/env bash
# Installs what is missing, builds clrip and reruns the paper. Arguments go to `clrip reproduce`.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)

"$root/scripts/setup.sh" build
(cd "$root" && cmake --preset release --log-level=WARNING && cmake --build --preset release -j "$(nproc)") >&2
exec "$root/build/clrip" reproduce "$@"
