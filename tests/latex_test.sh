#!/usr/bin/env bash
# Compiles the reference tables, and all those of three studies, on A4 with margins of 25 mm. It fails
# on an error, and on a table that is wider or longer than the page.
# Usage: latex_test.sh CLRIP
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
clrip=$(realpath "$1")
"$root/scripts/setup.sh" latex
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

cat >town.yaml <<'END'
name: Elbląg «Đà Nẵng» þ 서울 & 50%
depots: [{id: D, x: 0, y: 0, opening_cost: 1e15}]
retailers: [{id: A, x: 3, y: 4, demand: 100}]
END
cat >wide.yaml <<'END'
instances: [{files: town.yaml}, {generate: {depots: 2, retailers: [4, 5], count: 40}}]
algorithms:
  - {name: hm, restarts: [1, 2, 3], label: "A baseline with a very long name, as people give them"}
  - {name: eea, generations: 1, grid: [3, 4], decoder: [greedy, optimal_split]}
  - {name: hm, restarts: 9, label: WWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWWW}
claims: {better: {decoder: optimal_split}, than: {decoder: greedy}, at_every: grid}
END
# Without a PATH there is no gnuplot, which saves drawing the figures.
PATH='' "$clrip" reproduce --quick --set eea.generations=5 --out paper >log 2>&1
PATH='' "$clrip" run wide.yaml --out wide >log 2>&1
PATH='' "$clrip" run "$root/configs/starter.yaml" --set count=8 --out starter >log 2>&1
cp -r "$root/results/reference" reference

for size in 10 12; do
  {
    printf '\\documentclass[a4paper,%spt]{article}\n' "$size"
    printf '\\usepackage[margin=25mm]{geometry}\\usepackage{booktabs}\\begin{document}\n'
    find . -mindepth 2 -name '*.tex' -printf '\\noindent\\input{%p}\\clearpage\n' | sort
    printf '\\end{document}\n'
  } >all.tex
  if ! pdflatex -interaction=nonstopmode -halt-on-error all.tex >log 2>&1 || grep -q Overfull log; then
    grep -B 3 -A 6 -E '^!|Overfull' log >&2
    exit 1
  fi
done
echo "$(grep -c input all.tex) tables compile and fit."
