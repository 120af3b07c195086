#!/usr/bin/env bash
# A study sent to Slurm, with one task cancelled midway and then sent again, must equal a local run.
# Usage: scripts/local-slurm.sh tests/slurm_test.sh build/clrip
set -euo pipefail
clrip=$(realpath "$1")
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
out="on 'the' cluster %j"

fail() {
  tail -n 5 "$out"/slurm/*.log >&2 || true
  echo "FAILED: $1" >&2
  exit 1
}

wait_until() {
  for ((tries = 0; tries < 1800; tries++)); do
    ! "$@" || return 0
    sleep 0.1
  done
  fail "waited in vain for: $*"
}

queue_is_empty() {
  local jobs
  jobs=$(env -u SQUEUE_STATES squeue --noheader --all) || fail "squeue failed"
  [[ -z $jobs ]]
}
second_shard_has_runs() { grep -q '^shard-2-of-4.sqlite *[1-9]' < <("$clrip" status "$out"); }

solutions() {
  "$clrip" export "$1" --format json | sed -n 's/.*"run": "\([0-9a-f]*\)".*/\1/p' | sort |
    while read -r run; do "$clrip" export "$1" --solution "$run"; done
}

cat >study.yaml <<'END'
replicates: 12
instances: {generate: {depots: 5, retailers: [20, 40]}}
algorithms: [hm, {name: eea, generations: 15000}]
slurm: {partition: hidden, time: "10:00", memory: 500M, shards: 9}
END

# A user's own defaults must neither override the spec nor hide its jobs.
export SBATCH_PARTITION=main SBATCH_TIMELIMIT=1 SBATCH_JOB_NAME=other SQUEUE_STATES=FAILED
submitted=$("$clrip" submit study.yaml --out "$out")
read -r _ _ _ array _ <<<"$submitted"
grep -q -- '--array=1-4$' "$out/slurm/array.sh" || fail "the array limit was not respected"
[[ $(squeue --noheader --all --states=all --jobs="$array" --format='%P %l' | sort -u) == "hidden 10:00" ]] ||
  fail "the environment overrode the spec"
! "$clrip" submit study.yaml --out "$out" 2>refusal || fail "a second submission was not refused"
grep -q "still in the queue.*scancel $array" refusal || fail "it was refused for another cause: $(<refusal)"
wait_until second_shard_has_runs
scancel "${array}_2"
wait_until queue_is_empty
grep -q ' [1-9][0-9]* missing' "$out"/slurm/merge-*.log || fail "the merge did not report the missing runs"

"$clrip" submit study.yaml --out "$out"
grep -q -- '--array=2$' "$out/slurm/array.sh" || fail "more than the cancelled task was sent again"
wait_until queue_is_empty
grep -q '48 runs stored, 0 missing, 0 in conflict' "$out"/slurm/merge-*.log || fail "the merge is incomplete"
[[ -s $out/report.html ]] || fail "there is no report"

"$clrip" run study.yaml --out local >/dev/null
solutions "$out" >cluster.json
solutions local >local.json
[[ $(grep -c total_cost local.json) == 48 ]] || fail "the local run is incomplete"
cmp cluster.json local.json || fail "the cluster's costs or solutions differ from the local ones"

# A study that goes from stage to stage, with a solver in Python.
"$clrip" init --solver python staged 2>/dev/null
# The first look, at 8 instances, cannot tell two such settings apart.
staged=(staged/study.yaml --set 'until_decided={margin: 0.01}' --set count=10 --set retailers=8
  --set 'tries=[2, 3]' --set generations=50)
"$clrip" submit "${staged[@]}" --out staged/out --shards 2
wait_until queue_is_empty
grep -q 'on all of the 10 instances' < <("$clrip" status staged/out | tr -s ' \n' ' ') ||
  fail "the stages did not run to their end"
echo "Slurm: 48 costs and solutions equal those of a local run"
