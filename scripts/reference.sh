#!/usr/bin/env bash
# Makes results/reference/ again: the paper's tables, and its claims on 20 instances.
# Takes about 12 minutes on two cores, and resumes if it is interrupted.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/reproduce.sh --out results/paper
build/clrip reproduce --claims --out results/paper-claims
build/clrip run configs/opening-costs*.yaml --out results/paper-opening-costs

reference=results/reference
rm -rf "$reference"/{tables,claims,opening-costs,figures}
mkdir -p "$reference"/{tables,claims,opening-costs,figures}
cp results/paper/report.md "$reference/tables/README.md"
cp results/paper/tables/table{1,2-crossover,2-mutation,3,4,5,6}.{csv,tex} "$reference/tables/"
for study in claims opening-costs; do
  cp "results/paper-$study/report.md" "$reference/$study/README.md"
  cp "results/paper-$study"/tables/{verdicts.csv,*-evidence.md} "$reference/$study/"
done
cp results/paper/figures/table4-{map,convergence}.svg "$reference/figures/"
cp results/paper-claims/figures/{table4-gap-by-size,table2-cost-by-mutation_rate}.svg "$reference/figures/"
cp results/paper-claims/figures/table6-cost-by-vehicle_capacity.svg "$reference/figures/"
