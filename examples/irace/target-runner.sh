#!/usr/bin/env bash
# irace calls this as: CONFIGURATION INSTANCE_NUMBER SEED INSTANCE SWITCH..., and reads a cost.
set -euo pipefail
seed=$3
instance=$4
shift 4
"${CLRIP:-clrip}" solve "$instance" --algorithm eea --seed "$seed" \
  --param generations=1e9 --param max_evaluations=30000 "$@" -o - 2>/dev/null |
  sed -n 's/^  "total_cost": \(.*\),$/\1/p'
