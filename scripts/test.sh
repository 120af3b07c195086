#!/usr/bin/env bash
# Installs what is missing, builds everything and runs the tests. Arguments go to CMake.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/setup.sh build benchmark test python
cmake --preset test --log-level=WARNING "$@"
cmake --build --preset test -j "$(nproc)"
ctest --preset test -j "$(nproc)"
