#!/usr/bin/env bash
# The checks on other systems, which are too slow for .ci/run. Each takes a few minutes.
# Usage: scripts/portability.sh CHECK
#   gcc11 [CMAKE_OPTION]...   the tests under gcc 11
#   libraries PREFIX          the tests, with the libraries in PREFIX in place of the system's
#   separate                  compiles each file alone, which finds a missing #include
#   arm                       cross-builds for aarch64, and compares its results under qemu with ours
#   debian SUITE              the tests of the last commit on a new Debian system; needs root
#   archive [SUITE]           the portable archive as an ordinary user on a bare Debian 11; needs root
#   wheel [PYTHON_VERSION]    the wheel in the same way, with a Python from conda-forge; needs root
# The builds and systems stay in build-portability/.
set -euo pipefail
cd "$(dirname "$0")/.."
work=$PWD/build-portability
mkdir -p "$work"

# build_in NAME [CMAKE_OPTION]...
build_in() {
  cmake -S . -B "$work/$1" -G Ninja --log-level=WARNING -DCLRIP_WERROR=ON "${@:2}"
  cmake --build "$work/$1" -j "$(nproc)" -- -k 0
}

test_in() {
  scripts/setup.sh build benchmark test
  build_in "$@" -DCLRIP_BUILD_TESTS=ON -DCLRIP_BUILD_BENCHMARKS=ON
  ctest --test-dir "$work/$1" -j "$(nproc)" --output-on-failure
}

bare_debian() {
  scripts/setup.sh roots
  [[ -e $work/$1/etc/debian_version && ! -e $work/$1/debootstrap ]] ||
    debootstrap --variant=minbase "$1" "$work/$1" >"$work/$1.log"
}

# inside SUITE USER COMMAND...     The mounts end with the command.
inside() {
  # shellcheck disable=SC2016
  unshare --mount sh -c 'root=$1 user=$2 && shift 2 && mount --bind "$root" "$root" &&
    mount --rbind /proc "$root/proc" && mount --rbind /dev "$root/dev" &&
    exec chroot --userspec="$user" "$root" "$@"' sh "$work/$1" "$2" \
    /usr/bin/env -i PATH=/usr/sbin:/usr/bin:/sbin:/bin "${@:3}"
}

# Unpacks the build's libraries for aarch64 into a folder, with a package state of its own.
unpack_arm_libraries() {
  local state=$work/arm-packages packages
  mkdir -p "$state"/{lists,archives}/partial "$1"
  touch "$state/status"
  local apt=(apt-get -qq -o APT::Architecture=arm64 -o APT::Architectures=arm64 -o Debug::NoLocking=1
    -o Dir::State="$state" -o Dir::State::status="$state/status" -o Dir::Cache="$state")
  mapfile -t packages < <(scripts/setup.sh --list build | grep -- '-dev$')
  "${apt[@]}" update
  "${apt[@]}" install --yes --download-only --no-install-recommends libc6-dev "${packages[@]}"
  for package in "$state"/archives/*.deb; do dpkg-deb --extract "$package" "$1"; done
  find "$1" -type l -lname '/*' | while read -r link; do ln -sfnr "$1$(readlink "$link")" "$link"; done
  # Installing would have made these links.
  ln -sfr "$1"/usr/lib/aarch64-linux-gnu/{blas,lapack}/*.so* "$1/usr/lib/aarch64-linux-gnu"
}

check_arm() {
  scripts/setup.sh build arm
  local root=$work/arm-root
  [[ -e $root/usr/lib/aarch64-linux-gnu/liblapack.so ]] || unpack_arm_libraries "$root"
  PKG_CONFIG_SYSROOT_DIR=$root PKG_CONFIG_LIBDIR=$root/usr/lib/aarch64-linux-gnu/pkgconfig:$root/usr/share/pkgconfig \
    build_in arm -DCMAKE_SYSTEM_NAME=Linux -DCMAKE_SYSTEM_PROCESSOR=aarch64 -DCMAKE_SYSROOT="$root" \
    -DCMAKE_CXX_COMPILER=aarch64-linux-gnu-g++ -DCMAKE_FIND_ROOT_PATH_MODE_PROGRAM=NEVER -DCLRIP_INSTALL=OFF
  cmake --preset release --log-level=WARNING
  cmake --build --preset release -j "$(nproc)"

  local runs=$work/arm-runs
  rm -rf "$runs"
  build/clrip run tests/data/pinned.yaml --out "$runs/here" >/dev/null
  qemu-aarch64-static -L "$root" "$work/arm/clrip" run tests/data/pinned.yaml --out "$runs/arm" >/dev/null
  # A merge fails where one run has two solutions. The export has every digit of each cost.
  build/clrip merge "$runs/here" "$runs/arm" --out "$runs/both"
  for side in here arm; do
    build/clrip export "$runs/$side" --format json | grep -Eo '"(run|cost[a-z_]*|evaluations)": [^,]*' >"$runs/$side.txt"
  done
  diff "$runs"/{here,arm}.txt
  echo "aarch64 gives the same solutions, and the same costs to the last bit."
}

case ${1:-} in
  gcc11)
    scripts/setup.sh gcc11
    test_in gcc11 -DCMAKE_CXX_COMPILER=g++-11 "${@:2}"
    ;;
  libraries) test_in "with-$(basename "$2")" -DCMAKE_PREFIX_PATH="$2" ;;
  separate)
    scripts/setup.sh build benchmark test
    build_in separate -DCMAKE_BUILD_TYPE=None -DCLRIP_JOIN_SOURCES=OFF -DCLRIP_BUILD_TESTS=ON -DCLRIP_BUILD_BENCHMARKS=ON
    ;;
  arm) check_arm ;;
  debian)
    bare_debian "$2"
    mkdir -p "$work/$2/clrip"
    git archive HEAD | tar -xm -C "$work/$2/clrip"
    inside "$2" root /clrip/scripts/test.sh -DCLRIP_WERROR=ON
    ;;
  archive)
    suite=${2:-bullseye}
    bare_debian "$suite"
    cp "$(scripts/archive.sh)" "$work/$suite/tmp/clrip.tar.gz"
    cp tests/archive_test.sh "$work/$suite/tmp"
    inside "$suite" nobody:nogroup /tmp/archive_test.sh /tmp/clrip.tar.gz
    ;;
  wheel)
    bare_debian bullseye
    wheel=$(scripts/wheel.sh "${2:-3.11}")
    python=$work/bullseye/opt/python
    rm -rf "$python"
    micromamba create --quiet --yes --prefix "$python" --override-channels -c conda-forge \
      "python=${2:-3.11}" numpy pandas cloudpickle
    cp "$wheel" tests/wheel_test.sh "$work/bullseye/tmp"
    inside bullseye nobody:nogroup /tmp/wheel_test.sh "/tmp/${wheel##*/}" /opt/python/bin/python
    ;;
  *)
    sed -n '3,/^set/s/^# //p' "$0" >&2
    exit 2
    ;;
esac
