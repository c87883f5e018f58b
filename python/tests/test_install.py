import importlib.metadata
import platform
import shutil
import sysconfig
from pathlib import Path

import mcpdfa


def test_the_wheel_is_installed_outside_the_checkout(repository):
    assert repository not in Path(mcpdfa.__file__).parents
    assert Path(shutil.which("mcpdfa")).parent == Path(sysconfig.get_path("scripts"))


def test_the_wheel_has_its_platform_and_no_dependencies():
    wheel = importlib.metadata.distribution("mcpdfa")
    tags = [line for line in wheel.read_text("WHEEL").splitlines() if line.startswith("Tag: py3-none-")]
    assert any(tag.endswith(platform.machine().lower()) for tag in tags)
    assert not wheel.requires


def test_the_version_is_the_binarys(command):
    assert command("--version").split()[-1].partition("+")[0] == mcpdfa.__version__
