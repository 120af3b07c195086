#!/usr/bin/env bash
# Fuzzes the file readers with libFuzzer, under AddressSanitizer and UBSan.
# Usage: scripts/fuzz.sh [SECONDS [READER]...]     (default: 180 s for each folder of tests/data/fuzz)
# A finding is saved as build-fuzz/READER-*. Once it is fixed, keep it in tests/data/fuzz/READER.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/setup.sh build sanitize
cmake --preset fuzz --log-level=WARNING
cmake --build --preset fuzz -j "$(nproc)"

seconds=${1:-180}
readers=("${@:2}")
((${#readers[@]} > 0)) || readers=(tests/data/fuzz/*)
for reader in "${readers[@]##*/}"; do
  mkdir -p "build-fuzz/corpus/$reader"
  CLRIP_READER=$reader build-fuzz/clrip-fuzz -max_total_time="$seconds" -max_len=2048 -timeout=20 \
    -verbosity=0 -print_final_stats=1 -artifact_prefix="build-fuzz/$reader-" \
    -dict=tests/fuzz/words.dict "build-fuzz/corpus/$reader" "tests/data/fuzz/$reader"
done
