#!/usr/bin/env bash
# Installs what is missing, builds the microbenchmarks and runs them. Arguments go to clrip-bench.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)

"$root/scripts/setup.sh" build benchmark
(cd "$root" && cmake --preset benchmark --log-level=WARNING && cmake --build --preset benchmark -j "$(nproc)") >&2
mkdir -p "$root/results"
exec "$root/build/clrip-bench" --benchmark_repetitions=5 --benchmark_display_aggregates_only=true \
  --benchmark_out="$root/results/benchmarks.json" "$@"
