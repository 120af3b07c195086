#!/usr/bin/env bash
# Installs a finished build outside the checkout, and uses it and the library as others would.
# Usage: install_test.sh BUILD_FOLDER
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
build=$(realpath "$1")
"$root/scripts/setup.sh" package
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

# Moved after the install, since nothing may depend on where it was put.
cmake --install "$build" --prefix first >/dev/null
mv first "the prefix"
prefix="$work/the prefix"
"$prefix/bin/clrip" reproduce --quick --set eea.generations=5 --set optimum=false >tables.txt
grep -q 'Table 6' tables.txt
"$prefix/bin/clrip-bench" --benchmark_filter=evaluate/10/ --benchmark_min_time=0.01 >timings.txt 2>&1
grep -q ' ns ' timings.txt
test -s "$prefix/share/clrip/schemas/spec.schema.json"
test -s "$prefix/share/bash-completion/completions/clrip"

# The anchors that a git host makes of a Markdown page's headings.
anchors_of() {
  # shellcheck disable=SC2016  # The backticks are Markdown's, round a block of code.
  sed -nE '/^```/,/^```/d; s/^#+ +//p' "$1" | sed -E 's/[^[:alnum:] _-]//g; s/ /-/g; s/.*/\L&/'
}
# Every relative link and picture in the docs under this folder must lead to a file, and to its heading.
check_links() {
  local page link target broken=0
  test -s "$1/results/records/README.md"
  while IFS=: read -r page link; do
    target=$(dirname "$page")/${link%%#*}
    [[ $link != '#'* ]] || target=$page
    if [[ ! -e $target ]] || { [[ $link == *'#'* ]] && ! grep -qxF "${link#*#}" < <(anchors_of "$target"); }; then
      echo "$page has a broken link to $link" >&2
      broken=1
    fi
  done < <(grep -roP --include='*.md' '(\]\(|src=")(?![a-z]+:)\K[^)"]+' "$1")
  return $broken
}
check_links "$prefix/share/doc/clrip"

solves_with() {
  local name=$1
  shift
  cmake -S "$prefix/share/clrip/examples/library" -B "$name" -G Ninja --log-level=WARNING "$@" >/dev/null
  cmake --build "$name" -j "$(nproc)" >"$name.log" || { cat "$name.log"; exit 1; }
  "$name/plan" "$root/tests/data/instances/5x10.yaml" | grep -x 'cost 4667.55, optimal'
}
solves_with installed -DCMAKE_PREFIX_PATH="$prefix"
solves_with fetched -DCLRIP_GIT_URL="file://$root" -DCLRIP_GIT_TAG="$(git -C "$root" rev-parse HEAD)"

# Each kind of plug-in is built and run as docs/extending.md says.
runs_plugin() {
  cmake -S "$1" -B "$1/build" -DCMAKE_PREFIX_PATH="$2" >/dev/null
  cmake --build "$1/build" >"$1.log" || { cat "$1.log"; exit 1; }
  "$prefix/bin/clrip" run "$1/study.yaml" --out "$1/results" --set count=6 --set retailers=10 >"$1.txt"
}
"$prefix/bin/clrip" init --solver cpp algorithm
cp -r algorithm uninstalled
cp -r "$prefix/share/clrip/examples/operator" operator
runs_plugin algorithm "$prefix"
grep -q 'mine from ' algorithm.txt
runs_plugin uninstalled "$build"
runs_plugin operator "$prefix"
grep -q 'depot_mutation=nearby' operator.txt
"$prefix/bin/clrip-bench" --plugin=algorithm/build/libmine.so --benchmark_min_time=0.01 >timings.txt 2>&1
grep -q 'worker/mine' timings.txt
cp -r "$prefix/share/clrip/examples/local-search" local-search
runs_plugin local-search "$prefix"
grep -q 'tries=50' local-search.txt
"$prefix/bin/clrip" init --solver decoder decoder
runs_plugin decoder "$prefix"
cost_with() { awk -v name="$1" '$1 == name { print $2 }' decoder.txt | grep .; }
own_cost=$(cost_with mine)
test "$own_cost" = "$(cost_with greedy)"
"$prefix/bin/clrip-bench" --plugin=decoder/build/libmine.so --benchmark_min_time=0.01 \
  --benchmark_filter=/100/ >timings.txt 2>&1
grep -q 'evaluate/100/mine' timings.txt

# A build that lacks libraries names them all, with the command that installs them.
PKG_CONFIG_LIBDIR=$work cmake -S "$root" -B lacking -G Ninja -DCMAKE_DISABLE_FIND_PACKAGE_Boost=ON >lacking.txt 2>&1 || true
grep -q 'sudo apt-get install libboost-dev libyaml-cpp-dev' lacking.txt

cpack --config "$build/CPackConfig.cmake" -B packages >/dev/null
dpkg-deb --field packages/clrip_*.deb Depends >depends.txt
for needed in coinor-libclp libsqlite3 libtbb libyaml-cpp gnuplot; do grep -q "$needed" depends.txt; done
dpkg-deb --extract packages/clrip_*.deb unpacked
check_links unpacked/usr/share/doc/clrip
apt-get install --simulate ./packages/*.deb >/dev/null
echo "The installed program, its docs' links, both library users, each kind of plug-in and the packages work."
