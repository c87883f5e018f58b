"""Runs the mcpdfa binary once, in a temporary folder of its own.

Data goes in as files in that folder. The result comes back as a file too, which
leaves standard output for the report in words, and standard error for
warnings, errors and progress.
"""

import contextlib
import datetime
import functools
import importlib.metadata
import inspect
import json
import os
import shutil
import subprocess
import sys
import sysconfig
import tempfile
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import Path
from typing import Any, TypeAlias

from . import _data
from ._errors import CommandWarning, Error, NoModel, Stopped, StoppedWarning

Document: TypeAlias = dict[str, Any]
Progress: TypeAlias = bool | Callable[[str], object]

EXIT_NO, EXIT_STOPPED = 1, 3

# The seconds that an interrupted command gets to end before it is killed. With
# less, it may not have ended an external solver yet; with more, Ctrl-C feels dead.
GRACE = 2

PREFIX = "mcpdfa: "
PROGRESS = PREFIX + "progress: "
WARNING = "warning: "


@functools.cache
def binary() -> str:
    """Returns the binary that was installed with this package or, in a source tree, the one on PATH."""
    name = "mcpdfa.exe" if os.name == "nt" else "mcpdfa"
    candidates = [Path(__file__).parent.parent / "bin" / name]  # where pip install --target puts it
    with contextlib.suppress(importlib.metadata.PackageNotFoundError):
        candidates += [Path(file.locate()) for file in importlib.metadata.files("mcpdfa") or [] if file.name == name]
    candidates.append(Path(sysconfig.get_path("scripts"), name))
    found = next((str(path) for path in candidates if path.is_file()), "") or shutil.which(name)
    if found is None:
        raise Error("the mcpdfa binary is missing: install the package again")
    return os.path.abspath(found)


def flags(name: str, value: object) -> list[str]:
    """Spells a keyword as the command's flag of the same name."""
    flag = "-" + name if len(name) == 1 else "--" + name.replace("_", "-")
    if value is None or value is False:
        return []
    if value is True:  # with its value, or a flag that needs one would take the next argument
        return [f"{flag}=true"]
    if isinstance(value, Mapping):
        value = [f"{key}={item}" for key, item in value.items()]
    if isinstance(value, str) or not isinstance(value, Iterable):
        return [f"{flag}={_spell(value)}"]
    if name == "propositions":  # quoted, since a name may hold a comma
        value = [json.dumps(str(item), ensure_ascii=False) for item in value]
    if name == "idle":  # a symbol may hold a comma, so this flag is repeated
        return [f"{flag}={item}" for item in value]
    return [f"{flag}={','.join(map(_spell, value))}"]


def _spell(value: object) -> str:
    if isinstance(value, datetime.timedelta):
        value = value.total_seconds()
    if isinstance(value, float):  # the command reads no exponents
        return f"{value:.9f}".rstrip("0").removesuffix(".")
    return os.fsdecode(value) if isinstance(value, os.PathLike) else str(value)


def warn(message: str, category: type[Warning] = CommandWarning) -> None:
    """Gives a warning that points at the line which called into this package."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level)


@contextlib.contextmanager
def _listener(progress: Progress) -> Iterator[Callable[[str], object]]:
    """Yields the function that hears of progress. For True it rewrites one line, also in a notebook."""
    width = 0

    def show(message: str) -> None:
        nonlocal width
        if progress:
            width = max(width, len(message))
            print("\r" + message.ljust(width), end="", file=sys.stderr, flush=True)

    try:
        yield progress if callable(progress) else show
    finally:
        if width:
            print("\r" + " " * width, end="\r", file=sys.stderr, flush=True)


def _end(child: "subprocess.Popen[str]") -> None:
    """Asks the command to stop, so that it can end its solvers and remove its own files, and waits for it."""
    child.terminate()
    try:
        child.wait(GRACE)
    except subprocess.TimeoutExpired:
        pass
    finally:
        child.kill()
        child.wait()


class Command:
    """One run of a subcommand. Use it in a with statement, which removes its files."""

    def __init__(self, name: str) -> None:
        self.name = name
        self.code = 0
        self.text = ""  # the report on standard output
        self.notes: list[str] = []  # the messages on standard error, but for warnings and progress
        self._encoder = _data.Encoder()
        self._scratch = tempfile.TemporaryDirectory(prefix="mcpdfa-")
        self.folder = Path(self._scratch.name)
        self.output = self.folder / "result.json"

    def __enter__(self) -> "Command":
        return self

    def __exit__(self, *exception: object) -> None:
        self._scratch.cleanup()

    def table(self, name: str, table: Any, rows: Callable[[Any], Iterable[object]] = _data.answer_rows) -> str:
        """Returns the path of a table, which is first written under the given name unless it is a file."""
        if isinstance(table, str | os.PathLike):
            return path_argument(table)
        self._encoder.write(rows(table), self.folder / name)
        return str(self.folder / name)

    def document(self, name: str, document: Document) -> str:
        """Writes JSON under the given name, and returns its path."""
        (self.folder / name).write_text(json.dumps(document), encoding="utf-8")
        return str(self.folder / name)

    def run(self, arguments: Iterable[str], options: Mapping[str, object], progress: Progress = False) -> None:
        """Runs the command and passes on its warnings. It raises Error unless the answer is yes, no or a stop."""
        options = dict(options)
        for name, rows in ("runs", _data.run_rows), ("test", _data.answer_rows):
            if options.get(name) is not None:
                options[name] = self.table(name, options[name], rows)
        if self._encoder.met_set:
            options.setdefault("sets", True)
        spelt = [flag for name, value in options.items() for flag in flags(name, value)]
        with _listener(progress) as listener:
            messages = self._spawn([binary(), self.name, *spelt, "--", *arguments], listener)
        for message in messages:
            if message.startswith(WARNING):
                warn(message.removeprefix(WARNING))
            else:
                self.notes.append(message)
        if self.code not in (0, EXIT_NO, EXIT_STOPPED):
            raise self.error()

    def _spawn(self, argv: list[str], listener: Callable[[str], object]) -> list[str]:
        """Waits for the process, and returns its messages. Any exception, such as Ctrl-C, ends the process first."""
        report = self.folder / "report"
        messages: list[str] = []
        with (
            report.open("wb") as stdout,
            subprocess.Popen(
                argv,
                stdin=subprocess.DEVNULL,
                stdout=stdout,
                stderr=subprocess.PIPE,
                env={**os.environ, "MCPDFA_PROGRESS": "lines"},
                encoding="utf-8",
                errors="replace",
            ) as child,
        ):
            try:
                for line in child.stderr or []:
                    if line.startswith(PROGRESS):
                        listener(line.removeprefix(PROGRESS).rstrip())
                    elif line.startswith(PREFIX) or not messages:
                        messages.append(line.removeprefix(PREFIX))
                    else:
                        messages[-1] += line
                self.code = child.wait()
            finally:
                _end(child)
        self.text = self._tidy(report.read_text(encoding="utf-8", errors="replace"))
        return [self._tidy(message) for message in messages]

    def _tidy(self, text: str) -> str:
        """Leaves the temporary folder out of a message, which then speaks of "sample" or "runs"."""
        return text.replace(f"{self.folder}{os.sep}", "").rstrip()

    def error(self) -> Error:
        """Returns the exception for a run that gave no result."""
        verdict = self.text.splitlines()[-1:]
        message = "\n".join(verdict + self.notes) or f"mcpdfa {self.name} ended with exit code {self.code}"
        return {EXIT_NO: NoModel, EXIT_STOPPED: Stopped}.get(self.code, Error)(message)

    def run_for_json(self, arguments: Iterable[str], options: Mapping[str, object], progress: Progress) -> None:
        """Is run, with the result written to self.output."""
        for name in "output", "o", "format", "interactive", "shard", "help", "h":
            if name in options:
                raise TypeError(f"{name} is only for the command line; to write a model, use its method save")
        self.run(arguments, {**options, "output": self.output}, progress)

    def result(self) -> Any:
        """Returns the JSON that the command wrote, with a warning if it was stopped."""
        if not self.output.exists():
            raise self.error()
        if self.stopped:
            reasons = [line for line in self.report.splitlines() if line.lower().startswith("stopped")]
            warn(" ".join([f"{self.name} gives its best result so far.", *reasons]), StoppedWarning)
        return json.loads(self.output.read_text(encoding="utf-8"))

    @property
    def stopped(self) -> bool:
        return self.code == EXIT_STOPPED

    @property
    def report(self) -> str:
        """All that the command said, but for warnings and progress."""
        return "\n".join([self.text, *self.notes])


def path_argument(path: _data.FilePath) -> str:
    """Spells a path so that it is never taken for standard input or output."""
    name = os.fspath(path)
    return os.path.join(os.curdir, name) if name == "-" else name
