#!/usr/bin/env bash
# Shows how well a study fills many cores, with a solver that sleeps for a second. One thread would take
# a second for each run that counts, so the speed-up is those runs over the seconds of the whole command.
set -euo pipefail
cd "$(dirname "$0")/.."
clrip=${CLRIP:-$PWD/build/clrip}
export PYTHONPATH=${PYTHONPATH:-$PWD/build/python} PATH=/usr/bin:$PATH
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

measure() { # TITLE COMMAND THREADS COUNT X MORE
  cat >"$work/study.yaml" <<END
instances: {generate: {depots: 300, retailers: 1, count: $4, opening_cost: {min: 1e6, max: 1.6e6}}}
algorithms: {name: sleeper, python: "$PWD/benchmarks/sleeper.py:search", seconds: 1, x: $5}
$6
END
  rm -rf "$work/out"
  local start=$EPOCHREALTIME
  "$clrip" "$2" "$work/study.yaml" --out "$work/out" --threads "$3" >/dev/null 2>"$work/log" || { cat "$work/log" >&2; exit 1; }
  local end=$EPOCHREALTIME
  "$clrip" export "$work/out" | awk -v title="$1" -v threads="$3" -v start="$start" -v end="$end" \
    'END { printf "%s, %d threads: %d runs in %.1f s, %.1f times one thread\n", title, threads, NR - 1, end - start, (NR - 1) / (end - start) }'
}

measure "tune with 500 runs" tune 64 30 "{min: 0, max: 10}" "tune: {runs: 500, defaults: {x: 5}}"
for seed in 1 2 3; do
  measure "until_decided on 8 settings, seed $seed" run 64 500 "[0, 0.5, 1, 2, 3, 4, 6, 8]" \
    "until_decided: {margin: 1}
seed: $seed"
done
measure "a grid of 5,000 runs" run 128 100 "{min: 0, max: 9.8, step: 0.2}" ""
