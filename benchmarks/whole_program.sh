#!/usr/bin/env bash
# Times whole commands of build/clrip, and prints the median seconds and peak memory of each.
# Usage: benchmarks/whole_program.sh [REPEATS]
set -euo pipefail
cd "$(dirname "$0")/.."
scripts/setup.sh benchmark
repeats=${1:-3}
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT

# measure TITLE TIMES fresh|resumed ARGUMENT...
measure() {
  local title=$1 times=$2 state=$3
  shift 3
  for ((i = 0; i < times; i++)); do
    [[ $state == resumed ]] || rm -rf "$scratch/out"
    command time --format '%e %M' --output "$scratch/time" build/clrip "$@" >"$scratch/log" 2>&1 ||
      { cat "$scratch/log" >&2 && exit 1; }
    cat "$scratch/time"
  done | sort -n | awk -v title="$title" '{ line[NR] = $0 } END {
    split(line[int((NR + 1) / 2)], m); printf "%-40s %7.2f s %5.0f MB\n", title, m[1], m[2] / 1024 }'
}

build/clrip generate --depots 10 --retailers 100 -o "$scratch/small.yaml"
build/clrip generate --depots 100 --retailers 10000 -o "$scratch/large.yaml"
out=(--out "$scratch/out")
measure "eea, 10x100" $((7 * repeats)) fresh solve "$scratch/small.yaml" --algorithm eea
measure "hm, 100x10000" "$repeats" fresh solve "$scratch/large.yaml" --algorithm hm
measure "eea, 100 generations, 100x10000" "$repeats" fresh \
  solve "$scratch/large.yaml" --algorithm eea --param generations=100
measure "100,000 tiny runs" "$repeats" fresh run benchmarks/tiny-runs.yaml "${out[@]}"
measure "the same, resumed" "$repeats" resumed run benchmarks/tiny-runs.yaml "${out[@]}"
measure "the same, reported" "$repeats" resumed report "$scratch/out"
for threads in 1 2; do
  measure "grid, --threads $threads" "$repeats" fresh \
    run configs/grid.yaml --set count=2 --threads "$threads" "${out[@]}"
done
measure "reproduce, without the optima" "$repeats" fresh reproduce --set optimum=false "${out[@]}"
measure "reproduce" "$repeats" fresh reproduce "${out[@]}"
