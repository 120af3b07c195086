#!/usr/bin/env bash
# Builds a wheel for one version of Python on any Linux with glibc 2.28 or later. It carries the Python
# package, the command clrip and the libraries that they load. The compiler and those libraries come
# from conda-forge, whose builds need no newer glibc.
# Usage: scripts/wheel.sh [PYTHON_VERSION]     (default: 3.11)     Prints the wheel's path.
set -euo pipefail
cd "$(dirname "$0")/.."

CLRIP_WHEEL_PYTHON=${1:-3.11} scripts/setup.sh wheel
tools=$PWD/build-tools/wheel
export PATH=$tools/bin:$PATH CMAKE_PREFIX_PATH=$tools PKG_CONFIG_LIBDIR=$tools/lib/pkgconfig:$tools/share/pkgconfig
export CXX=$tools/bin/x86_64-conda-linux-gnu-g++ LDFLAGS="-L$tools/lib -Wl,-rpath-link,$tools/lib"
# The description of CoinUtils names this variable without defining it.
export CMAKE_ARGS="${CMAKE_ARGS:-} -DPKG_CONFIG_ARGN=--define-variable=PREFIX=$tools"
# This header would hide glibc's, whose encodings every other build has.
rm -f "$tools/include/iconv.h"
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
python -m pip wheel --quiet --no-build-isolation --no-deps --config-settings build-dir=build-wheel/portable \
  --wheel-dir "$work" . >&2
mkdir -p build
python scripts/bundle_wheel.py "$work"/*.whl build
