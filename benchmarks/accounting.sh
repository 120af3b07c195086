#!/usr/bin/env bash
# Holds the CPU time and memory that clrip records against a program of known use.
# Usage: benchmarks/accounting.sh [CLRIP]
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
clrip=$(realpath "${1:-$here/../build/clrip}")
out=$(mktemp -d)
trap 'rm -rf "$out"' EXIT

"$clrip" run "$here/accounting.yaml" --out "$out" >/dev/null 2>&1
cat "$out/tables/accounting.csv"
