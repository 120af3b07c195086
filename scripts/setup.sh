#!/usr/bin/env bash
# Installs the packages that are missing, from Debian or Ubuntu where those have them.
# Usage: scripts/setup.sh [--list] [GROUP]...     (default: build)     --list only prints their names.
set -euo pipefail

declare -A groups=(
  [build]="g++ cmake make ninja-build pkg-config libboost-dev libcli11-dev libfmt-dev libsqlite3-dev
           libexpat1-dev libtbb-dev libxxhash-dev libyaml-cpp-dev libzip-dev nlohmann-json3-dev
           coinor-libclp-dev libbz2-dev liblapack-dev libmuparser-dev zlib1g-dev
           gnuplot-nox"
  [benchmark]="libbenchmark-dev time"
  [test]="ccache libgtest-dev locales python3 python3-jsonschema python3-yaml"
  [python]="python3-dev pybind11-dev python3-cloudpickle python3-numpy python3-pandas python3-pytest
            python3-venv"
  [pip]="git"
  [wheel]="binutils"
  [package]="dpkg-dev file git"
  [sanitize]="clang libclang-rt-dev"
  [lint]="git clang clang-format clang-tidy shellcheck mypy"
  [slurm]="slurmctld slurmd slurm-client munge iproute2"
  [browser]="chromium chromium-driver python3-selenium poppler-utils"
  [latex]="texlive-latex-recommended"
  [irace]="r-cran-irace"
  [optuna]="python3"
  [epsg]="proj-data sqlite3"
  [gcc11]="g++-11"
  [arm]="g++-aarch64-linux-gnu qemu-user-static"
  [roots]="debootstrap git"
)

# Debian lacks these, so they come from conda-forge, into build-tools/GROUP.
declare -A conda_groups=(
  [lint]="ruff"
  [optuna]="python=3.11 optuna pandas cloudpickle"
  [pip]="python=3.11 pybind11 scikit-build-core"
  # Debian has these too, but its builds need its own glibc. Later ones of SQLite bring 40 MB of ICU.
  [wheel]="python=${CLRIP_WHEEL_PYTHON:-3.11} pip wheel pybind11 scikit-build-core pyelftools patchelf cmake ninja \
pkg-config gxx_linux-64=12 sysroot_linux-64=2.28 cli11 coin-or-clp libblas=*=*netlib bzip2 zlib expat fmt \
libboost-devel libsqlite<3.51 libzip muparser nlohmann_json tbb-devel xxhash yaml-cpp"
)

without_root="Without root, use the portable archive, which needs no packages. scripts/archive.sh builds it on a
Debian machine where you have root. See \"Without root\" in docs/install.md."

only_lists=false
[[ ${1:-} != --list ]] || { only_lists=true && shift; }
wanted=()
for group in "${@:-build}"; do
  if [[ ! -v groups[$group] ]]; then
    echo "unknown group '$group'; choose from: ${!groups[*]}" >&2
    exit 2
  fi
  read -r -d '' -a packages <<<"${groups[$group]}" || true
  wanted+=("${packages[@]}")
done

if $only_lists; then
  printf '%s\n' "${wanted[@]}"
  exit 0
fi

for group in "$@"; do
  [[ -v conda_groups[$group] ]] || continue
  tools=$(dirname "$0")/../build-tools/$group
  [[ $(cat "$tools/packages" 2>/dev/null) != "${conda_groups[$group]}" ]] || continue
  if ! command -v micromamba >/dev/null; then
    echo "The group '$group' needs micromamba, to install from conda-forge: ${conda_groups[$group]}" >&2
    exit 1
  fi
  read -r -a packages <<<"${conda_groups[$group]}"
  rm -rf "$tools"
  micromamba create --quiet --yes --prefix "$(realpath -m "$tools")" --override-channels -c conda-forge "${packages[@]}" >&2
  echo "${conda_groups[$group]}" >"$tools/packages"
done

if ! command -v dpkg-query >/dev/null; then
  echo "This is not Debian or Ubuntu. The build needs your system's versions of: ${wanted[*]}" >&2
  echo "$without_root" >&2
  exit 0
fi

missing=()
for package in "${wanted[@]}"; do
  state=$(dpkg-query --show --showformat='${db:Status-Status} ' "$package" 2>/dev/null || true)
  [[ " $state" == *" installed "* ]] || missing+=("$package")
done
((${#missing[@]} > 0)) || exit 0

echo "Installing: ${missing[*]}" >&2
as_root=(env DEBIAN_FRONTEND=noninteractive)
if ((EUID != 0)); then
  if ! sudo true 2>/dev/null; then
    echo "That needs root, and sudo is missing or has refused. Ask for: apt-get install ${missing[*]}" >&2
    echo "$without_root" >&2
    exit 1
  fi
  as_root=(sudo "${as_root[@]}")
fi
"${as_root[@]}" apt-get update -qq >&2
"${as_root[@]}" apt-get install -qq --yes --no-install-recommends "${missing[@]}" >&2
