#!/usr/bin/env bash
# Sets `clrip tune` beside another tuner. Usage: benchmarks/tuning.sh [optuna | irace]
#
# optuna: its TPE, on the spaces in benchmarks/spaces/, over 30 tuning seeds. It needs scripts/test.sh first.
# irace: on all of EEA's parameters, over ten tuning seeds. Both get the same 20 instances, ranges,
# starting point and budget; their winners then meet on 100 unseen instances.
set -euo pipefail
cd "$(dirname "$0")/.."
export CLRIP=${CLRIP:-$PWD/build/clrip}
scripts/setup.sh "${1:-optuna}"
if [[ ${1:-optuna} == optuna ]]; then
  PYTHONPATH=build/python exec build-tools/optuna/bin/python benchmarks/tuning.py "$CLRIP" results/optuna 30 benchmarks/spaces/*.yaml
fi
work=$PWD/results/tuning
mkdir -p "$work/instances"
entries=()
enter() { # LABEL "KEY=VALUE KEY=VALUE ..."
  [[ -n $2 ]] || { echo "$1 found no winner." >&2; exit 1; }
  local pairs=${2// /, }
  entries+=("{name: eea, generations: 1e9, max_evaluations: 30000, label: $1, ${pairs//=/: }}")
}

for seed in {1..10}; do
  enter "clrip-$seed" "$("$CLRIP" tune configs/tune-all.yaml --set "tune.seed=$seed" --out "$work/clrip" 2>/dev/null |
    sed -n 's/^Winner after.*: //p')"
done

for sample in $("$CLRIP" export "$work/clrip" --study tune-all-race | sed -n 's/^tune-all-race,10x60-s1-\([0-9]*\),.*/\1/p' | sort -un); do
  "$CLRIP" generate --depots 10 --retailers 60 --sample "$sample" -o "$work/instances/$sample.yaml"
done
echo "Training instances: $(find "$work/instances" -name '*.yaml' | wc -l)" >&2

irace=$(Rscript -e 'cat(system.file("bin", "irace", package = "irace"))')
for seed in {1..10}; do
  grep -qs 'as commandlines' "$work/irace-$seed.log" ||
    "$irace" --scenario examples/irace/scenario.txt --train-instances-dir "$work/instances" \
      --exec-dir "$work" --seed "$seed" --parallel "$(nproc)" >"$work/irace-$seed.log"
  enter "irace-$seed" "$(sed -n '/as commandlines/{n; s/^[0-9]* *//; s/--param //g; p}' "$work/irace-$seed.log")"
done
enter defaults decoder=greedy

cat >"$work/unseen.yaml" <<END
title: The winners on unseen instances
seed: 2
instances: {generate: {depots: 10, retailers: 60, count: 100}}
algorithms: [$(IFS=,; echo "${entries[*]}")]
tables: [{name: winners, rows: [algorithm], columns: [{title: mean cost}]}]
END
"$CLRIP" run "$work/unseen.yaml" --out "$work/unseen" >/dev/null

# A tuning seed is the unit here, since the question is what one tuning gives.
Rscript - "$work/unseen/tables/winners.csv" <<'END'
winners <- read.csv(commandArgs(TRUE)[1])
costs <- split(winners$mean.cost, sub("-.*", "", winners$algorithm))
print(round(t(sapply(costs, function(x) c(mean = mean(x), least = min(x), most = max(x))))))
test <- t.test(100 * costs$clrip / mean(costs$irace), 100 * costs$irace / mean(costs$irace))
cat(sprintf("clrip against irace: %+.2f%% (95%% interval %+.2f%% to %+.2f%%)\n",
            -diff(test$estimate), test$conf.int[1], test$conf.int[2]))
END
