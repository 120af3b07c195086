#!/usr/bin/env bash
# Installs a wheel in a fresh environment and uses it as a newcomer would. The Python must have NumPy,
# pandas and cloudpickle. Nothing else is needed, so scripts/portability.sh runs this on a bare system.
# Usage: wheel_test.sh WHEEL PYTHON
set -euo pipefail
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
unset PYTHONPATH CLRIP_PYTHON
"$2" -m venv --system-site-packages "$work/env"
"$work/env/bin/pip" install --quiet --no-index "$1"

cd "$work"
if ldd env/lib/*/site-packages/clrip/{bin/clrip,_core*.so} | grep '=>' | grep -v "$work" |
  grep -Ev 'lib(c|m|dl|rt|pthread|gcc_s)\.so'; then
  echo "the wheel lacks those libraries" >&2
  exit 1
fi
env/bin/clrip reproduce --quick --out paper >/dev/null
test -s paper/report.html
env/bin/clrip init --solver python
env/bin/clrip run study.yaml --out by-command | grep -F '[supported] mine is cheaper than eea'
env/bin/python - <<'END'
import pandas  # It loads another C++ library first.
import clrip
from mine import search

spec = {"instances": {"generate": {"depots": 5, "retailers": 30, "count": 8}}, "algorithms": [search, "eea"],
        "claims": {"better": {"algorithm": "search"}, "than": {"algorithm": "eea"}}}
assert list(clrip.run(spec).verdicts().verdict) == ["supported"]
END
echo "The wheel works with $("$2" --version) and $(getconf GNU_LIBC_VERSION)."
