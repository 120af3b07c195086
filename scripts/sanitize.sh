#!/usr/bin/env bash
# Builds the tests with clang under AddressSanitizer and UBSan, and runs them.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/setup.sh build test sanitize
cmake --preset sanitize --log-level=WARNING
cmake --build --preset sanitize -j "$(nproc)"
# The simulations, the paper's tables and the later seeds of the brute-force tests repeat for minutes
# what other tests have run once.
ctest --preset sanitize -j "$(nproc)" -E '^(Calibration|WholeStudies|Commands.ReproducePrints|Seeds/.*/[1-9]$)'
