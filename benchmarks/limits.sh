#!/usr/bin/env bash
# Times how soon clrip refuses input past each limit, under a memory cap of 500 MB, and how soon it
# ends at a time limit and on a signal. Usage: benchmarks/limits.sh [CLRIP]     (default: build/clrip)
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
  printf '%-18s %s\n' "$(tail -n 1 usage)" "$(tail -n 1 errors)"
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
sites='depots: [{id: D, x: 0, y: 0, opening_cost: 1}]
retailers: [{id: R, x: 1, y: 1, demand: 1}]'
long() { head -c 100000000 /dev/zero | tr '\0' "$1"; }
{ printf id,x,y,demand && long ,; } >columns.csv
{ printf 'id,x,y,demand\n"' && long x; } >quote.csv
{ printf 'id,x,y,demand\nR,1,1,' && long 1; } >cell.csv
{ printf id,x,y,demand && repeat ',c%d' 19990 && echo && repeat 'R%d,1,2,3\n' 50001; } >header.csv
row=$(repeat ,1 1000)
{ printf id,x,y,demand && repeat ',c%d' 997 && echo && repeat "R%d$row\n" 50000; } >cells.csv
python3 - <<'END'
import zipfile

def workbook(file, rows, strings="", more=""):
    link = '<Relationship Id="{0}" Type="/{0}" Target="{1}"/>'.format
    with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("_rels/.rels", f"<r>{link('officeDocument', 'book.xml')}</r>")
        archive.writestr("_rels/book.xml.rels", f"<r>{link('sheet', 's.xml')}{link('sharedStrings', 't.xml')}</r>")
        archive.writestr("book.xml", '<workbook><sheet name="S" id="sheet"/></workbook>')
        archive.writestr("t.xml", f"<sst>{strings}</sst>")
        titles = "".join(f'<c t="str"><v>{title}</v></c>' for title in ["id", "x", "y", "demand"])
        archive.writestr("s.xml", f"<worksheet><row>{titles}</row>{rows}{more}</worksheet>")

cell = "<c><v>1</v></c>"
workbook("far-column.xlsx", f'<row>{cell * 4}<c r="XFD"><v>1</v></c></row>' * 50_000)
workbook("strings.xlsx", "", "<si/>" * 24_000_000)
workbook("merged.xlsx", f"<row>{cell}</row>" * 50_000, more='<mergeCell ref="B1:B99999"/>' * 1000)
END
for file in columns.csv quote.csv cell.csv header.csv cells.csv far-column.xlsx strings.xlsx merged.xlsx; do
  refuse solve --depots depots.csv --retailers $file
done
echo "$sites" >ok.yaml
{ cat ok.yaml && printf 'distances: ["' && repeat '0 ' 50000000 && echo '", "0 1"]'; } >row.yaml
{ cat ok.yaml && printf 'name: ' && long x; } >name.yaml
{ printf '{"name": "' && long x; } >name.json
{ printf '1\n1\n' && repeat '0 ' 50000000; } >line.dat
printf 'DIMENSION: 50000\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: LOWER_ROW\nEDGE_WEIGHT_SECTION\n' >matrix.vrp
for file in row.yaml name.yaml name.json line.dat matrix.vrp; do refuse solve $file; done
{ printf 'Route #1:' && repeat ' 1' 50000000; } >long.sol
refuse check ok.yaml long.sol
echo "{instances: [generate: {}], algorithms: {name: eea, generations: [
      $(repeat '{min: %d, max: 9999, step: 1}, ' 300)]}}" >ranges.yaml
refuse run ranges.yaml
axis="[$(repeat '%d, ' 399)400]"
echo "{instances: [generate: {count: 100}], algorithms: [{name: eea, generations: $axis,
       steps_per_generation: $axis}]}" >runs.yaml
refuse run runs.yaml
refuse run runs.yaml --set "generate.seed=$axis" --set "budget=$axis" --set 'depots=[1, 2]'

echo
echo "Under a time limit of 1 s. The whole command also reads the instance and writes the plan."
within_limit() {
  local status=0
  /usr/bin/time -o usage -f '%e s %M kB' timeout -s KILL 20 "$clrip" solve network.yaml --threads 1 --time-limit 1 -o plan.json "${@:2}" \
    >/dev/null 2>errors || status=$?
  printf '%-18s exit %d, search %-8s %s\n' "$(tail -n 1 usage)" $status "$(grep -oP 'seed 1: \K[0-9.]+ s' errors)" "$*"
}
for size in 20x50000 5000x1000 5000x50000; do
  "$clrip" generate --depots ${size%x*} --retailers ${size#*x} -o network.yaml 2>errors
  for algorithm in hm eea lns exact; do
    within_limit $size --algorithm $algorithm
    within_limit $size --algorithm $algorithm --set route_capacity=1e9
  done
  within_limit $size --set min_open_depots=$((${size%x*} / 2))
  within_limit $size --set objective=distance --set metric=euclidean_round --set max_route_length=50
done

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
