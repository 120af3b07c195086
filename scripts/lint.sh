#!/usr/bin/env bash
# Checks the format and lints all code.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/setup.sh build benchmark test python lint
cmake --preset lint --log-level=WARNING
cmake --build build-lint --target clrip_build_info
git ls-files -z '*.cpp' '*.hpp' | xargs -0 clang-format --dry-run --Werror
git ls-files -z '*.sh' '*.bash' .ci/run | xargs -0 shellcheck
git ls-files -z '*.py' '*.pyi' | xargs -0 build-tools/lint/bin/ruff check --no-cache --quiet
git ls-files -z '*.py' ':!tests' | xargs -0 /usr/bin/python3 -m mypy --cache-dir=build-lint/mypy

# Library headers take most of clang-tidy's time, so it reads each target as one unit, largest first,
# and then the files that are in no target.
mapfile -t units < <(find build-lint -name 'unity_*.cxx' -printf '%s %p\n' | sort -rn | cut -d ' ' -f 2-)
while read -r file; do
  grep -qF "/$file\"" "${units[@]}" || units+=("$file")
done < <(git ls-files '*.cpp')
printf '%s\0' "${units[@]}" |
  xargs -0 -n 1 -P "$(nproc)" clang-tidy -p build-lint --quiet --extra-arg=-Wno-unknown-warning-option 2>&1 |
  { grep -v 'warnings\? generated' || true; }
