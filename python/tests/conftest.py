"""The tests run against an installed wheel; see .ci/python."""

import subprocess
import tempfile
from pathlib import Path

import pytest

import mcpdfa


@pytest.fixture(autouse=True)
def nothing_is_left_behind(tmp_path_factory, monkeypatch):
    folder = tmp_path_factory.mktemp("temporary")
    monkeypatch.setenv("TMPDIR", str(folder))
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    yield
    assert list(folder.iterdir()) == []


@pytest.fixture(scope="session")
def repository():
    return Path(__file__).resolve().parents[2]


@pytest.fixture(scope="session")
def data(repository):
    return repository / "testdata"


@pytest.fixture(scope="session")
def garden(data):
    return mcpdfa.Model.load(data / "models/garden.json")


@pytest.fixture(scope="session")
def command():
    """Runs the binary on PATH, and returns its output."""
    return lambda *arguments: subprocess.check_output(["mcpdfa", *map(str, arguments)], encoding="utf-8")
