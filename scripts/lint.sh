#!/usr/bin/env bash
# Checks the format and lints all code.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/setup.sh build benchmark test lint
# clang-tidy cannot read gcc's precompiled headers, so it gets compile commands without them.
cmake --preset test --log-level=WARNING -B build-lint -DCMAKE_DISABLE_PRECOMPILE_HEADERS=ON
git ls-files -z '*.cpp' '*.hpp' | xargs -0 clang-format --dry-run --Werror
git ls-files -z '*.sh' '*.bash' .ci/run | xargs -0 shellcheck
git ls-files -z '*.py' | xargs -0 flake8 --max-line-length 110
git ls-files -z '*.py' ':!tests' | xargs -0 mypy --strict --cache-dir=build-lint/mypy
git ls-files -z '*.cpp' |
  xargs -0 -n 1 -P "$(nproc)" clang-tidy -p build-lint --quiet --extra-arg=-Wno-unknown-warning-option 2>&1 |
  { grep -v 'warnings\? generated' || true; }
