#!/usr/bin/env bash
# Builds a wheel that carries the Python package, the command clrip and the libraries that they load.
# Usage: scripts/wheel.sh [PYTHON_VERSION]     (default: 3.11)     Prints the wheel's path.
set -euo pipefail
cd "$(dirname "$0")/.."

CLRIP_WHEEL_PYTHON=${1:-3.11} scripts/setup.sh build wheel
# The tools stay off the PATH, or CMake would link the libraries that came with them.
python=build-tools/wheel/bin/python
# The same name as in any other build, or ccache would not reuse its objects.
export CXX=${CXX:-c++}
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
"$python" -m pip wheel --quiet --no-build-isolation --no-deps --wheel-dir "$work" . >&2
"$python" -m auditwheel repair --wheel-dir "$work/repaired" "$work"/*.whl 2>"$work/log" || { cat "$work/log" >&2 && exit 1; }
mkdir -p build
wheel=$(ls "$work/repaired")
mv "$work/repaired/$wheel" build
echo "$PWD/build/$wheel"
