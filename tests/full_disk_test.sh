#!/usr/bin/env bash
# Fills a small file system of its own under a study. Usage: full_disk_test.sh CLRIP
# Exits with 77, for skipped, where the system allows no private mount.
set -euo pipefail

if [[ ${2-} != inside ]]; then
  unshare --map-root-user --mount true 2>/dev/null || exit 77
  work=$(mktemp -d)
  trap 'rm -rf "$work"' EXIT
  unshare --map-root-user --mount "$0" "$(realpath "$1")" inside "$work"
  exit
fi
clrip=$1
cd "$3"
mkdir disk
mount -t tmpfs -o size=1m tmpfs disk || exit 77

echo '{instances: [generate: {depots: 3, retailers: 20}], algorithms: hm, replicates: 5}' >s.yaml
"$clrip" run s.yaml --out disk/out >/dev/null
"$clrip" export disk/out >before.csv
cp disk/out/report.html before.html
cat /dev/zero >disk/filler 2>/dev/null || true

refused() {
  local cause=$1 status=0
  shift
  "$clrip" "$@" >/dev/null 2>errors || status=$?
  cat errors
  ((status == 2)) && grep -q "$cause" errors
}
refused 'the disk is full' run s.yaml --out disk/out --set replicates=100
refused 'No space left' report disk/out
"$clrip" export disk/out | cmp - before.csv
cmp disk/out/report.html before.html

# Now the disk fills up while the runs are going on.
truncate --size=-100K disk/filler
refused 'the disk is full' run s.yaml --out disk/out --set replicates=400
rm disk/filler
"$clrip" run s.yaml --out disk/out --set replicates=400 >/dev/null
"$clrip" export disk/out >after.csv
(($(wc -l <after.csv) == 401))
head -n 6 after.csv | cmp - before.csv
