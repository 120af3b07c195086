#!/usr/bin/env bash
# Sets `clrip tune` beside irace and the full grid of configs/tune.yaml, over five tuning seeds.
# All three see the same 20 instances; their winners then meet on 100 that none has seen.
set -euo pipefail
cd "$(dirname "$0")/.."
scripts/setup.sh irace
export CLRIP=$PWD/build/clrip
work=$PWD/results/tuning
mkdir -p "$work/instances"
entries=()
enter() { # LABEL HEURISTIC_RATE CROSSOVER_RATE MUTATION_RATE
  entries+=("{name: eea, generations: 300, label: $1, heuristic_rate: $2, crossover_rate: $3, mutation_rate: $4}")
}

for seed in 1 2 3 4 5; do
  read -r -a rates < <("$CLRIP" tune configs/tune.yaml --set "tune.seed=$seed" --out "$work/clrip" 2>/dev/null |
    sed -n '/^Winner after/{s/.*: //; s/[a-z_]*=//g; p}')
  enter "clrip-$seed" "${rates[@]}"
done

for sample in $("$CLRIP" export "$work/clrip" --study tune-race | sed -n 's/^tune-race,10x60-s1-\([0-9]*\),.*/\1/p' | sort -un); do
  "$CLRIP" generate --depots 10 --retailers 60 --sample "$sample" -o "$work/instances/$sample.yaml"
done
echo "Training instances: $(find "$work/instances" -name '*.yaml' | wc -l)" >&2

irace=$(Rscript -e 'cat(system.file("bin", "irace", package = "irace"))')
for seed in 1 2 3 4 5; do
  [[ -s $work/irace-$seed.log ]] ||
    "$irace" --scenario examples/irace/scenario.txt --train-instances-dir "$work/instances" \
      --exec-dir "$work" --seed "$seed" --parallel "$(nproc)" >"$work/irace-$seed.log"
  read -r -a rates < <(sed -n '/as commandlines/{n; s/^[0-9]* *//; s/--param [a-z_]*=//g; p}' "$work/irace-$seed.log")
  enter "irace-$seed" "${rates[@]}"
done

sed -e '/^tune:/d' -e "s|generate: .*|files: instances/*.yaml|" configs/tune.yaml >"$work/grid.yaml"
echo 'tables: [{name: grid, rows: [heuristic_rate, crossover_rate, mutation_rate], columns: [{title: cost}]}]' >>"$work/grid.yaml"
"$CLRIP" run "$work/grid.yaml" --set replicates=1 --out "$work/grid" >/dev/null
IFS=, read -r -a rates < <(tail -n +2 "$work/grid/tables/grid.csv" | sort -t, -k4 -g | sed -n 1p)
enter grid "${rates[@]:0:3}"
enter defaults 0.3 0.3 0.05

cat >"$work/unseen.yaml" <<END
title: The winners on unseen instances
seed: 2
instances: {generate: {depots: 10, retailers: 60, count: 100}}
algorithms: [$(IFS=,; echo "${entries[*]}")]
tables: [{rows: [algorithm, heuristic_rate, crossover_rate, mutation_rate], columns: [{title: mean cost}]}]
END
"$CLRIP" run "$work/unseen.yaml" --out "$work/unseen"
