#!/usr/bin/env bash
# Times how soon clrip refuses input past each limit, under a memory cap of 500 MB, and how soon it
# ends on a signal. Usage: benchmarks/limits.sh [CLRIP]     (default: build/clrip)
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
clrip=$(realpath "${1:-$root/build/clrip}")
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

repeat() { awk -v text="$1" -v times="$2" 'BEGIN { for (i = 1; i <= times; ++i) printf text, i }'; }

refuse() {
  local status=0
  (ulimit -v 500000 && exec /usr/bin/time -o usage -f '%e s %M kB' "$clrip" "$@") 2>errors || status=$?
  ((status == 2)) || { cat errors; exit 1; }
  printf '%-18s %s\n' "$(tail -n 1 usage)" "$(<errors)"
}

truncate --size=10G huge.yaml
refuse solve huge.yaml
for file in deep.yaml deep.json; do
  repeat '[' 50000000 >$file
  refuse solve $file
done
for file in wide.yaml wide.json; do
  { printf '[' && repeat '1,' 50000000; } >$file
  refuse solve $file
done
{
  echo 'a0: &a0 [x, x]'
  for i in {1..30}; do echo "a$i: &a$i [$(repeat "*a$((i - 1)), " 9)]"; done
} >aliases.yaml
refuse solve aliases.yaml
for retailers in 50001 2000000; do
  { echo retailers: && repeat '  - {id: R%d, x: 1, y: 2, demand: 3}\n' $retailers; } >$retailers.yaml
  refuse solve $retailers.yaml
done
printf 'id,x,y,opening_cost\nD,0,0,1\n' >depots.csv
for retailers in 4000 5000000; do
  { echo id,x,y,demand && repeat 'R%d,1,2,3\n' $retailers; } >$retailers.csv
  refuse solve --depots depots.csv --retailers $retailers.csv --distances depots.csv
done
axis="[$(repeat '%d, ' 399)400]"
echo "{instances: [generate: {count: 100}], algorithms: [{name: eea, generations: $axis,
       steps_per_generation: $axis}]}" >runs.yaml
refuse run runs.yaml
refuse run runs.yaml --set "generate.seed=$axis" --set "budget=$axis" --set 'depots=[1, 2]'

echo
echo '{instances: [generate: {depots: 100, retailers: 10000}], algorithms: hm, replicates: 500}' >large.yaml
for algorithm in hm eea lns exact; do
  for signal in INT TERM; do
    "$clrip" run large.yaml --set algorithms=$algorithm --out "$algorithm-$signal" 2>errors &
    sleep 3
    start=$(date +%s%N)
    kill -$signal $!
    status=0
    wait $! || status=$?
    ((status == 130)) || { cat errors; exit 1; }
    printf '%-6s SIG%-5s %4d ms  %s\n' $algorithm $signal $((($(date +%s%N) - start) / 1000000)) "$(tail -n 1 errors)"
  done
done
