#!/usr/bin/env bash
# Installs a wheel, or a git URL such as git+file://$PWD, in a fresh environment outside the checkout,
# and uses it as a newcomer would. NumPy and pandas are the system's.
# Usage: tests/wheel_test.sh WHEEL_OR_URL
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
"$root/scripts/setup.sh" python wheel
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
unset PYTHONPATH CLRIP_PYTHON
/usr/bin/python3 -m venv --system-site-packages "$work/env"

# A build from source finds its tools here, so that it needs no index of packages.
mkdir "$work/tools"
packages=$("$root/build-tools/wheel/bin/python" -c 'import sysconfig; print(sysconfig.get_path("purelib"))')
for tool in scikit_build_core pathspec packaging pybind11; do
  ln -s "$packages/$tool" "$work/tools"
done
PYTHONPATH=$work/tools "$work/env/bin/pip" install --quiet --no-index --no-build-isolation "$1"

cd "$work"
if [[ $1 == *.whl ]] && ldd env/lib/*/site-packages/clrip/{bin/clrip,_core*.so} |
  grep -E 'Clp|lapack|sqlite|tbb|yaml' | grep -v "$work"; then
  echo "the wheel lacks those libraries" >&2
  exit 1
fi
env/bin/clrip reproduce --quick --out paper >/dev/null
test -s paper/report.html
env/bin/clrip init --solver python
env/bin/clrip run study.yaml --out by-command | grep -F '[supported] mine is cheaper than eea'
env/bin/python - <<'END'
import clrip
from mine import search

spec = {"instances": {"generate": {"depots": 5, "retailers": 30, "count": 8}}, "algorithms": [search, "eea"],
        "claims": {"better": {"algorithm": "search"}, "than": {"algorithm": "eea"}}}
assert list(clrip.run(spec).verdicts().verdict) == ["supported"]
END
echo "$1 works"
