#!/usr/bin/env bash
# Builds one archive that runs on any Linux of this instruction set, with no root and no packages.
# It holds the programs with every library that they load, the C library included, and what a
# plug-in is built against.
# Usage: scripts/archive.sh [FOLDER]     (default: build)     Prints the archive's path.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
out=$(realpath -m "${1:-$root/build}")
cd "$root"

scripts/setup.sh build benchmark
(cmake --preset benchmark --log-level=WARNING && cmake --build --preset benchmark -j "$(nproc)") >&2

work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
read -r _ version _ < <(build/clrip --version)
name=clrip-$version-linux-$(uname -m)
tree=$work/$name
runtime=$tree/runtime
cmake --install build --prefix "$tree" --component program --strip >/dev/null
cmake --install build --prefix "$tree" --component library >/dev/null
mkdir "$runtime"

for program in clrip clrip-bench; do
  mv "$tree/bin/$program" "$runtime"
  # The loader itself expands $ORIGIN, so the path may hold any character. See system/archive.hpp.
  cat >"$tree/bin/$program" <<END
#!/bin/sh
runtime=\$(dirname "\$(readlink -f "\$0")")/../runtime
exec "\$runtime/clrip-loader" --library-path '\$ORIGIN' --argv0 $program "\$runtime/$program" "\$@"
END
  chmod 755 "$tree/bin/$program"
done

needed=$(ldd "$runtime/clrip" "$runtime/clrip-bench")
mapfile -t libraries < <(awk '$2 == "=>" { print $3 }' <<<"$needed" | sort -u)
cp "${libraries[@]}" "$runtime"
cp "$(awk '/^\t\// { print $1; exit }' <<<"$needed")" "$runtime/clrip-loader"
# iconv loads a module for each encoding.
cp -r "$(dirname "$(realpath "$(awk '$1 == "libc.so.6" { print $3; exit }' <<<"$needed")")")/gconv" "$runtime"

# Each library's licence goes with it, and the list says where its source can be had.
licences=$tree/share/doc/clrip/licences
mkdir "$licences"
for library in "${libraries[@]}"; do
  file=$(realpath "$library")
  # Debian may know a file in /usr/lib by its older place in /lib.
  owner=$(dpkg-query --search "$file" 2>/dev/null || dpkg-query --search "${file#/usr}")
  cp "/usr/share/doc/${owner%%:*}/copyright" "$licences/${owner%%:*}"
  dpkg-query --show --showformat='${Package}: apt-get source ${source:Package}=${source:Version}\n' "${owner%%: *}"
done | sort -u >"$licences/SOURCES"
cp -rL /usr/share/common-licenses "$licences"

mkdir -p "$out"
tar --create --gzip --owner=0 --group=0 --mode=go+rX --file "$out/$name.tar.gz" --directory "$work" "$name"
echo "$out/$name.tar.gz"
