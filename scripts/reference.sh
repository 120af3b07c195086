#!/usr/bin/env bash
# Makes results/reference/ again, from 'clrip reproduce' and 'clrip reproduce --claims'.
# It resumes if it is interrupted.
set -euo pipefail
cd "$(dirname "$0")/.."

scripts/reproduce.sh --out results/paper
build/clrip reproduce --claims --out results/paper-claims

reference=results/reference
rm -rf "$reference"/{tables,claims,figures}
mkdir -p "$reference"/{tables/,claims/,}figures
cp results/paper/report.md "$reference/tables/README.md"
cp results/paper/figures/claims.{svg,pdf} "$reference/tables/figures/"
cp results/paper/tables/table{1,2-crossover,2-mutation,3,4,5,6}.{csv,tex} "$reference/tables/"
cp results/paper-claims/report.md "$reference/claims/README.md"
cp results/paper-claims/figures/claims.{svg,pdf} "$reference/claims/figures/"
cp results/paper-claims/tables/{verdicts.csv,readings-decoder*.csv,*-evidence.csv} "$reference/claims/"
cp results/paper/figures/table4-{map,convergence}.svg "$reference/figures/"
cp results/paper-claims/figures/{table{2-mutation,4,6}-published-cost,table4-gap-by-size}.svg "$reference/figures/"
cp results/paper-claims/figures/opening-costs-sizes-table5-published-open.svg "$reference/figures/"
