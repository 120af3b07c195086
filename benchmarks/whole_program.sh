#!/usr/bin/env bash
# Times whole commands of build/clrip, and prints the median seconds and peak memory of each.
# Usage: benchmarks/whole_program.sh [REPEATS]
set -euo pipefail
cd "$(dirname "$0")/.."
scripts/setup.sh benchmark
repeats=${1:-3}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# measure TITLE fresh|resumed ARGUMENT...
measure() {
  local title=$1 state=$2
  shift 2
  [[ $state == resumed ]] || rm -rf "$scratch/out"
  [[ -e $scratch/$title ]] || titles+=("$title")
  command time --format '%e %M' --append --output "$scratch/$title" build/clrip "$@" \
    >"$scratch/log" 2>&1 || { cat "$scratch/log" >&2; exit 1; }
}

build/clrip generate --depots 10 --retailers 100 -o "$scratch/small.yaml"
build/clrip generate --depots 100 --retailers 10000 -o "$scratch/large.yaml"
titles=()
out=(--out "$scratch/out")
# The commands take turns, so that a slow spell of the machine falls on all of them.
for ((round = 1; round <= repeats; round++)); do
  echo "Round $round of $repeats" >&2
  for _ in {1..7}; do measure "eea, 10x100" fresh solve "$scratch/small.yaml" --algorithm eea; done
  measure "hm, 100x10000" fresh solve "$scratch/large.yaml" --algorithm hm
  measure "eea, 100 generations, 100x10000" fresh \
    solve "$scratch/large.yaml" --algorithm eea --param generations=100
  measure "100,000 tiny runs" fresh run benchmarks/tiny-runs.yaml "${out[@]}"
  measure "the same, resumed" resumed run benchmarks/tiny-runs.yaml "${out[@]}"
  measure "the same, reported" resumed report "$scratch/out"
  for threads in 1 2; do
    measure "grid, --threads $threads" fresh \
      run configs/grid.yaml --set count=2 --threads "$threads" "${out[@]}"
  done
  measure "reproduce, without the optima" fresh reproduce --set optimum=false "${out[@]}"
  measure "reproduce" fresh reproduce "${out[@]}"
done

for title in "${titles[@]}"; do
  sort -n "$scratch/$title" | awk -v title="$title" '{ line[NR] = $0 } END {
    split(line[int((NR + 1) / 2)], m); printf "%-40s %7.2f s %5.0f MB\n", title, m[1], m[2] / 1024 }'
done
