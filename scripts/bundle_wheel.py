"""Adds to a wheel the libraries that it loads from this Python's conda environment, and prints its path.

Usage: bundle_wheel.py WHEEL FOLDER

auditwheel does the same for all but the C++ library, which it expects of the system. Systems with glibc 2.28
have too old a one.
"""

import json
import os
import pathlib
import re
import shutil
import subprocess
import sys
import tempfile

from elftools.elf.elffile import ELFFile

PREFIX = pathlib.Path(sys.prefix)
NEWEST_GLIBC = (2, 28)
# A process must have one unwinder, so this one stays the system's.
UNWINDER = "libgcc_s.so.1"


def output_of(*command: object) -> str:
    environment = {**os.environ, "LD_LIBRARY_PATH": str(PREFIX / "lib")}
    return subprocess.check_output(list(map(str, command)), text=True, env=environment)


def libraries_of(programs: list[pathlib.Path]) -> dict[str, pathlib.Path]:
    found = re.findall(r"^\t(\S+) => (\S+)", output_of("ldd", *programs), re.MULTILINE)
    return {name: pathlib.Path(file).resolve() for name, file in found
            if pathlib.Path(file).is_relative_to(PREFIX) and name != UNWINDER}


def own_name(library: str) -> str:
    """Under its usual name, the loader would take a copy that Python has loaded already."""
    return library.replace(".so", "-clrip.so", 1)


def weaken_unique_symbols(file: pathlib.Path) -> None:
    """The loader shares a unique symbol among all libraries, and so would mix our C++ library with NumPy's."""
    weak, info_offset = 2, 4
    with file.open("r+b") as stream:
        table = ELFFile(stream).get_section_by_name(".dynsym")
        for index, symbol in enumerate(list(table.iter_symbols())):
            if symbol["st_info"]["bind"] == "STB_LOOS":
                stream.seek(table["sh_offset"] + index * table["sh_entsize"] + info_offset)
                kind = stream.read(1)[0] & 0xF
                stream.seek(-1, os.SEEK_CUR)
                stream.write(bytes([weak << 4 | kind]))


def check_glibc(file: pathlib.Path) -> None:
    for major, minor in re.findall(r"Name: GLIBC_(\d+)\.(\d+)", output_of("readelf", "--version-info", file)):
        if (int(major), int(minor)) > NEWEST_GLIBC:
            sys.exit(f"{file.name} needs glibc {major}.{minor}")


def copy_licences(libraries: list[pathlib.Path], folder: pathlib.Path) -> None:
    for record in (PREFIX / "conda-meta").glob("*.json"):
        package = json.loads(record.read_text())
        if any(str(library.relative_to(PREFIX.resolve())) in package["files"] for library in libraries):
            own = folder / package["name"]
            texts = pathlib.Path(package["extracted_package_dir"], "info", "licenses")
            own.mkdir(parents=True)
            if texts.exists():
                shutil.copytree(texts, own, dirs_exist_ok=True)
            (own / "SOURCE").write_text("{name} {version} of conda-forge: {license}\n".format(**package))


def bundle(tree: pathlib.Path) -> None:
    package = tree / "clrip"
    programs = [package / "bin" / "clrip", *package.glob("_core*.so")]
    libraries = libraries_of(programs)
    runtime = package / "runtime"
    runtime.mkdir()
    copies = [pathlib.Path(shutil.copy(file, runtime / own_name(name))) for name, file in libraries.items()]
    renamings = [word for name in libraries for word in ("--replace-needed", name, own_name(name))]
    for file in programs + copies:
        output_of("x86_64-conda-linux-gnu-strip", "--strip-unneeded", file)
        weaken_unique_symbols(file)
        output_of("patchelf", *renamings, file)
        output_of("patchelf", "--force-rpath", "--set-rpath", f"$ORIGIN/{os.path.relpath(runtime, file.parent)}", file)
        if file in copies:
            output_of("patchelf", "--set-soname", file.name, file)
        check_glibc(file)
    copy_licences(list(libraries.values()), package / "share" / "doc" / "clrip" / "licences")


def main(wheel: str, folder: str) -> None:
    with tempfile.TemporaryDirectory() as work:
        tool = [sys.executable, "-m", "wheel"]
        output_of(*tool, "unpack", "--dest", work, wheel)
        tree = next(pathlib.Path(work).iterdir())
        bundle(tree)
        output_of(*tool, "pack", "--dest-dir", work, tree)
        platform = "manylinux_{}_{}_x86_64".format(*NEWEST_GLIBC)
        name = output_of(*tool, "tags", "--platform-tag", platform, next(pathlib.Path(work).glob("*.whl"))).strip()
        print(pathlib.Path(shutil.copy(pathlib.Path(work, name), folder)).resolve())


if __name__ == "__main__":
    main(*sys.argv[1:])
