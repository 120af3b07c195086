#!/usr/bin/env bash
# Checks the format and lints all code. Run scripts/test.sh first, for the compile commands.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/setup.sh lint
git ls-files -z '*.cpp' '*.hpp' | xargs -0 clang-format --dry-run --Werror
git ls-files -z '*.sh' .ci/run | xargs -0 shellcheck
git ls-files -z '*.cpp' |
  xargs -0 -n 1 -P "$(nproc)" clang-tidy -p build --quiet --extra-arg=-Wno-unknown-warning-option 2>&1 |
  { grep -v 'warnings\? generated' || true; }
