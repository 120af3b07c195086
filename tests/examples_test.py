"""Runs the examples of the README, the manual and `--help` as they are written, with an empty home folder.

Usage: examples_test.py [PAGE]...     It needs a finished scripts/test.sh.

docs/install.md goes first, in the checkout, and the other pages use what it has installed. A study that takes
minutes is only planned, with --dry-run.
"""

import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

import yaml

ROOT = Path(__file__).resolve().parent.parent

# A block with one of these is left to the check beside it.
ELSEWHERE = {
    "scripts/wheel.sh": "scripts/portability.sh wheel",
    "cpack ": "tests/install_test.sh, which only simulates the install",
    "scripts/setup.sh irace": "benchmarks/tuning.sh irace",
    "--preset edit": "scripts/portability.sh separate",
}
PAGES_WITH_QUOTED_OUTPUT = {"tutorial.md", "networks.md"}

STAND_INS = {
    "bin/clrip": """case "$*" in
  *configs/grid.yaml*) set -- "$@" --set generations=2 ;;
  *configs/starter.yaml*) set -- "$@" --set count=8 ;;
  reproduce | reproduce\\ --[oc]* | run\\ configs/* | run\\ benchmarks/* | tune\\ configs/*) set -- "$@" --dry-run ;;
esac
exec "$HOME/clrip-env/bin/clrip" "$@" """,
    "bin/clrip-bench": 'exec "$HOME/.local/bin/clrip-bench" "$@" --benchmark_min_time=0.001 --benchmark_repetitions=2',
    "bin/sbatch": """for script; do :; done
tasks=$(echo "$*" | grep -Po 'array=1-\\K[0-9]+')
for task in $(seq "${tasks:-1}"); do SLURM_ARRAY_TASK_ID=$task sh "$script" >>jobs.log 2>&1 || exit 1; done
echo 7""",
    "bin/scontrol": "",
    "bin/squeue": "",
    "scripts/test.sh": "",
    "scripts/reproduce.sh": f'exec "{ROOT}/scripts/reproduce.sh" "$@" --set optimum=false',
    "scripts/benchmark.sh": f'exec "{ROOT}/scripts/benchmark.sh" "$@" --benchmark_min_time=0.001 --benchmark_out=x',
}
# Our own small files stand in for the public ones, under names that have a best-known cost.
PUBLIC_INSTANCES = {"100-10-1c.json": "tiny.dat", "any.dat": "tiny.dat", "X110-HD.vrp": "tiny.vrp",
                    "X256-FSMF.vrp": "tiny.vrp"}

FILES_OF_HELP = """cp examples/network/*.csv .
echo '{depots: depots.csv, retailers: retailers.csv}' >network.yaml
cp examples/network/korea.xlsx network.xlsx
clrip solve network.yaml -o plan.json
clrip reproduce --quick --set optimum=false --set eea.generations=2 --out results/paper
clrip init --solver cpp plugin
cmake -S plugin -B plugin/build -G Ninja -DCMAKE_PREFIX_PATH="$HOME/.local"
cmake --build plugin/build
cp plugin/build/libmine.so build
clrip run plugin/study.yaml --set count=2 --set retailers=10 --set replicates=3 --out results/study
for copy in results/grid results/before results/after laptop cluster; do cp -r results/study $copy; done
run=$(clrip export results/study --format json | grep -Po '"run": "\\K\\w+' | tail -1)
clrip init
"""

# What a piece of YAML is added to.
SOME_INSTANCE = {"depots": [{"id": "D", "x": 0, "y": 0, "opening_cost": 1}],
                 "retailers": [{"id": "R", "x": 1, "y": 1, "demand": 2000}]}
SOME_SPEC = {"instances": {"generate": {"retailers": [20, 1000]}}, "model": {"budget": [2000, 4000]},
             "algorithms": [{"name": "hm"}, {"name": "exact"}, {"name": "eea", "grid": [3, 9], "neighborhood": [3, 5]}],
             "exclude": {"grid": 3, "neighborhood": 5}}


def write_index(folder):
    """pip gets no network, so each package that it needs is a wheel that points to an installed copy."""
    folder.mkdir()
    tools = next((ROOT / "build-tools/pip/lib").glob("python3.11/site-packages"))
    system = Path("/usr/lib/python3/dist-packages")
    for name, place in [("scikit_build_core", tools), ("pybind11", tools), ("numpy", system), ("pandas", system),
                        ("cloudpickle", system)]:
        version = next(place.glob(f"{name}-*-info")).stem.split("-")[1].split("+")[0]
        with zipfile.ZipFile(folder / f"{name}-{version}-py3-none-any.whl", "w") as wheel:
            info = f"{name}-{version}.dist-info"
            wheel.writestr(f"{name}.pth", f"{place}\n")
            wheel.writestr(f"{info}/METADATA", f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}\n")
            wheel.writestr(f"{info}/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true\nTag: py3-none-any\n")
            wheel.writestr(f"{info}/RECORD", "")


def prepare(folder):
    """Makes what a reader has in a checkout, but for the sources."""
    for name in ("configs", "examples", "benchmarks", "tests/data/instances"):
        shutil.copytree(ROOT / name, folder / name)
    for name, script in STAND_INS.items():
        (folder / name).parent.mkdir(exist_ok=True)
        (folder / name).write_text(f"#!/bin/sh\n{script}\n")
        (folder / name).chmod(0o755)
    shutil.copytree(folder / "bin", folder / "build")
    (folder / "build/benchmarks").symlink_to(ROOT / "build/benchmarks")
    (folder / "FOLDER").mkdir()
    for name, fixture in PUBLIC_INSTANCES.items():
        shutil.copy(ROOT / "tests/data/files" / fixture, folder / "FOLDER" / name)
    for solver in ("python/mine.py", "external/nearest.py"):
        shutil.copy(ROOT / "examples" / solver, folder)


def writing(file, text):
    return f"printf %s {shlex.quote(text)} >{file}\n"


def check_of_yaml(block, spec):
    piece = yaml.safe_load(block)
    if isinstance(piece, list):
        piece = {"algorithms": piece}
    if piece.keys() & {"sites", "depots", "retailers"} or "fleet" in piece.get("model", {}):
        instance = piece if "sites" in piece else {**SOME_INSTANCE, **piece}
        return writing("instance.yaml", yaml.dump(instance)) + "clrip solve instance.yaml --param iterations=100\n"
    if "instances" in piece:
        return writing("piece.yaml", block) + f"clrip {'tune' if 'tune' in piece else 'run'} piece.yaml --dry-run\n"
    whole = {**(spec if "tables" in piece else SOME_SPEC), **piece}
    if "algorithms" in piece:
        del whole["exclude"]
    return writing("piece.yaml", yaml.dump(whole)) + "clrip run piece.yaml --dry-run\n"


def words_of(text):
    return " ".join(text.split())


def run_script(script, source, folder, environment):
    done = subprocess.run(["bash", "-exo", "pipefail", "-c", script], cwd=folder, env=environment, text=True,
                          stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    assert done.returncode == 0, f"{done.stdout[-3000:]}\nThe last command, from {source}, failed."
    return done.stdout


def run_page(page, folder, environment):
    script, python, quoted, spec = "", "", [], None
    examples = r"^```(\w+)\n(.*?)^```|`(clrip (?:run|tune) [\w/-]+\.yaml(?: [^`A-Z]*)?)`"
    for kind, block, inline in re.findall(examples, page.read_text(), re.DOTALL | re.MULTILINE):
        if inline:
            script += words_of(inline) + "\n"
        elif kind == "sh" and not any(mark in block for mark in ELSEWHERE):
            is_apart = "init --solver" in block
            script += f'(cd "$(mktemp -d -p "$HOME")"\n{block})\n' if is_apart else block
        elif kind == "yaml":
            spec = spec or yaml.safe_load(block)
            script += check_of_yaml(block, spec)
        elif kind == "json":
            script += writing("plan.json", block) + "clrip check instance.yaml plan.json\n"
        elif kind == "python":
            python += block
        elif kind in ("cpp", "cmake"):
            sources = [*ROOT.glob("examples/*/*.cpp"), *ROOT.glob("examples/*/CMakeLists.txt")]
            texts = [words_of(source.read_text()) for source in sources]
            assert any(all(words_of(line) in text for line in block.splitlines()) for text in texts), (page, block)
        elif kind == "text" and page.name in PAGES_WITH_QUOTED_OUTPUT and not block.startswith(("route,", "No sol")):
            quoted += block.splitlines()
    if python:
        script += writing("page.py", python) + "python page.py\n"
    output = run_script(script, page.name, folder, environment)
    # Times and threads differ between machines.
    steady = [line for line in quoted if not re.search(r"…|\d [mµ]?s\b|CPU time|threads|^-+  ", line)]
    missing = [line for line in steady if words_of(line) not in words_of(output)]
    assert not missing, f"{output}\n{page.name} quotes what was not printed: {missing}"
    return output


def run_help(folder, environment):
    """Each example gets its own copy of the files that they name, and those of init an empty folder."""
    script = FILES_OF_HELP
    for command in re.findall(r"^## (\w+)", (ROOT / "docs/commands.md").read_text(), re.MULTILINE):
        examples = re.findall(r"^  (clrip .*)", run_script(f"clrip {command} --help", "--help", folder, environment),
                              re.MULTILINE)
        assert examples, command
        for example in examples:
            copying = "" if command == "init" else 'cp -a "$OLDPWD/." .; '
            script += f'(cd "$(mktemp -d -p "$HOME")"; {copying}{re.sub("[0-9a-f]{12}", "$run", example)})\n'
    run_script(script, "--help", folder, environment)


def main(names):
    subprocess.run([ROOT / "scripts/setup.sh", "python", "pip"], check=True)
    cache = subprocess.run(["ccache", "--get-config", "cache_dir"], check=True, capture_output=True, text=True).stdout
    with tempfile.TemporaryDirectory() as name:
        home = Path(name)
        write_index(home / "index")
        # The compiler has the name that it has in any other build, or ccache would not reuse its objects.
        environment = {**os.environ, "HOME": name, "PIP_NO_INDEX": "1", "PIP_FIND_LINKS": f"{home}/index", "CXX": "c++",
                       "CCACHE_DIR": cache.strip(), "BENCHMARK_MIN_TIME": "0.001"}
        for variable in ("PYTHONPATH", "CLRIP_PYTHON"):
            environment.pop(variable, None)
        run_page(ROOT / "docs/install.md", ROOT, {**environment, "PATH": "/usr/bin:/bin"})
        for page in [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]:
            if page.name == "install.md" or (names and page.name not in names):
                continue
            folder = home / page.stem
            prepare(folder)
            environment["PATH"] = f"{folder}/bin:{home}/clrip-env/bin:/usr/bin:/bin"
            output = run_page(page, folder, environment)
            if page.name == "commands.md":
                run_help(folder, environment)
            if page.name in ("python.md", "terms.md"):
                assert "[supported] mine is cheaper than eea" in output, output
            print(f"The examples of {page.name} work.", flush=True)


if __name__ == "__main__":
    main(sys.argv[1:])
