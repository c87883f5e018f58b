"""Builds the Go command into the wheel, and takes the package's version from it.

The binary is one of the wheel's scripts, so an installer puts it on PATH as it
is. GOOS and GOARCH choose another platform. A source distribution carries the
Go sources in its folder go/.
"""

import os
import re
import shutil
import subprocess
import tempfile
from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface
from hatchling.metadata.plugin.interface import MetadataHookInterface

# Wheel tags by GOOS and GOARCH. The binary is static, so on Linux any C library
# will do. Go needs macOS 12.
PLATFORMS = {
    ("linux", "amd64"): "manylinux2014_x86_64.musllinux_1_1_x86_64",
    ("linux", "arm64"): "manylinux2014_aarch64.musllinux_1_1_aarch64",
    ("darwin", "amd64"): "macosx_12_0_x86_64",
    ("darwin", "arm64"): "macosx_12_0_arm64",
    ("windows", "amd64"): "win_amd64",
    ("windows", "arm64"): "win_arm64",
}


def go_module(root: str) -> Path:
    """Returns the folder of go.mod, in a source distribution or in a clone."""
    for folder in Path(root, "go"), Path(root).parent:
        if (folder / "go.mod").is_file():
            return folder
    raise RuntimeError("mcpdfa's Go sources are missing: build in a clone of the whole repository")


def go(module: Path, *arguments: str) -> str:
    """Runs the go command, and returns its output."""
    if not shutil.which("go"):
        raise RuntimeError("building mcpdfa needs Go on PATH; a built wheel does not")
    environment = {**os.environ, "CGO_ENABLED": "0"}
    return subprocess.check_output(["go", *arguments], cwd=module, env=environment, text=True)


class Version(MetadataHookInterface):
    """Gives the package the release number of the command."""

    def update(self, metadata: dict[str, Any]) -> None:
        source = (go_module(self.root) / "version.go").read_text(encoding="utf-8")
        [metadata["version"]] = re.findall(r'const release = "(.+)"', source)


class Command(BuildHookInterface):  # type: ignore[type-arg]
    """Adds the binary to a wheel, and its sources to a source distribution."""

    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        module = go_module(self.root)
        self.scratch = tempfile.TemporaryDirectory()
        if self.target_name == "sdist":
            self.add_sources(module, build_data["force_include"])
        else:
            self.add_binary(module, build_data)

    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        self.scratch.cleanup()

    def add_sources(self, module: Path, files: dict[str, str]) -> None:
        for pattern in "LICENSE", "go.mod", "go.sum", "**/*.go", "**/*.s":
            for path in module.glob(pattern):
                if not path.name.endswith("_test.go"):
                    files[str(path)] = f"go/{path.relative_to(module).as_posix()}"

    def add_binary(self, module: Path, build_data: dict[str, Any]) -> None:
        system, processor = go(module, "env", "GOOS", "GOARCH").split()
        name = "mcpdfa.exe" if system == "windows" else "mcpdfa"
        binary = os.path.join(self.scratch.name, name)
        go(module, "build", "-trimpath", "-ldflags=-s -w", "-o", binary, "./cmd/mcpdfa")

        build_data["force_include"][binary] = f"mcpdfa-{self.metadata.version}.data/scripts/{name}"
        build_data["force_include"][str(module / "LICENSE")] = "mcpdfa/LICENSE"
        build_data["pure_python"] = False
        if (system, processor) in PLATFORMS:
            build_data["tag"] = f"py3-none-{PLATFORMS[system, processor]}"
        elif [system, processor] == go(module, "env", "GOHOSTOS", "GOHOSTARCH").split():
            build_data["infer_tag"] = True
        else:
            raise RuntimeError(f"no wheel tag is known for {system}/{processor}: build on that platform")
