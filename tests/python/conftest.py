import pathlib
import subprocess

import pytest

import clrip


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def root():
    return pathlib.Path(__file__).parents[2]


@pytest.fixture
def program():
    def run(*arguments, status=0):
        command = [pathlib.Path(clrip.__file__).parent / "bin" / "clrip", *map(str, arguments)]
        done = subprocess.run(command, capture_output=True, text=True)
        assert done.returncode == status, done.stderr
        return done.stdout if status == 0 else done.stderr

    return run
