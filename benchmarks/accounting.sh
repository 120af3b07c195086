#!/usr/bin/env bash
# Holds the CPU time and memory that clrip records against a program of known use, with a control
# group and without. Usage: benchmarks/accounting.sh [CLRIP]
set -euo pipefail
here=$(cd "$(dirname "$0")" && pwd)
clrip=$(realpath "${1:-$here/../build/clrip}")
out=$(mktemp -d)
trap 'rm -rf "$out"' EXIT

for choice in on off; do
  echo "CLRIP_CGROUP=$choice"
  CLRIP_CGROUP=$choice "$clrip" run "$here/accounting.yaml" --out "$out/$choice" >/dev/null 2>&1
  cat "$out/$choice/tables/accounting.csv"
done
