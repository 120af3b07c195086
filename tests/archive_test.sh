#!/usr/bin/env bash
# Unpacks the portable archive and uses it as someone on a cluster would. It needs only a shell and
# the core utilities, so scripts/portability.sh also runs it on a bare system.
# Usage: archive_test.sh ARCHIVE
set -euo pipefail
archive=$(realpath "$1")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"
mkdir "some one's tools" linked
tar -xzf "$archive" -C "some one's tools" --strip-components=1
ln -s "$work/some one's tools"/bin/* linked
PATH=$work/linked:$PATH

"$work/some one's tools/runtime/clrip-loader" --library-path "$work/some one's tools/runtime" \
  --list "$work/some one's tools/runtime/clrip-bench" | grep '=> /' >libraries.txt
if grep -v "=> $work/" libraries.txt; then
  echo "Those libraries come from outside the archive." >&2
  exit 1
fi

clrip reproduce --quick --set eea.generations=5 --set optimum=false >tables.txt
grep -q 'Table 6' tables.txt
clrip-bench --benchmark_filter=evaluate/10/ --benchmark_min_time=0.01 >timings.txt 2>&1
grep -q ' ns ' timings.txt
clrip solve "some one's tools/share/clrip/examples/network/fleet.yaml" --algorithm exact 2>&1 |
  grep -x 'Proven optimal.'
printf 'id,x,y,cost,demand\n\xbc\xad\xbf\xef,0,0,1,5\n' >cp949.csv
clrip solve --sites cp949.csv --encoding cp949 --algorithm hm >plan.txt 2>&1
grep -q '서울' plan.txt

# Where there is a compiler, a plug-in needs nothing else: pkg-config finds no library here.
if command -v cmake >/dev/null; then
  clrip init --solver cpp plugin
  PKG_CONFIG_LIBDIR=$work cmake -S plugin -B plugin/build -G Ninja -DCMAKE_PREFIX_PATH="$work/some one's tools" >/dev/null
  cmake --build plugin/build >/dev/null
  clrip run plugin/study.yaml --set count=6 --set retailers=10 >plugin.txt
  grep -q 'mine from ' plugin.txt
fi

# This stand-in for Slurm runs a job's tasks at once, and fails if it sees the archive's settings.
cat >linked/sbatch <<'END'
#!/bin/sh
! env | grep -F "one's tools/runtime" || exit 1
case "$*" in *--array=1-2*) tasks='1 2' ;; *) tasks=1 ;; esac
for script; do :; done
for task in $tasks; do SLURM_ARRAY_TASK_ID=$task sh "$script" >>jobs.log 2>&1 || exit 1; done
echo 7
END
printf '#!/bin/sh\n' | tee linked/scontrol >linked/squeue
chmod +x linked/{sbatch,scontrol,squeue}
printf 'replicates: 4\ninstances: {generate: {depots: 3, retailers: 10}}\nalgorithms: hm\n' >study.yaml
clrip submit study.yaml --out sent --shards 2
grep -q '4 runs stored, 0 missing' jobs.log
test -s sent/report.html
echo "The archive reproduces, solves, submits and times, as $(id -un), with $(getconf GNU_LIBC_VERSION)."
