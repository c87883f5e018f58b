"""Limits, progress and Ctrl-C, on a sample that takes minutes to solve."""

import os
import signal
import subprocess
import sys

import pytest

import mcpdfa


@pytest.fixture
def hard(data):
    return data / "frontier/sparse-1.txt"


def test_a_stop_gives_the_best_model_and_says_so(hard, capsys):
    with pytest.warns(mcpdfa.StoppedWarning, match="time limit reached"):
        result = mcpdfa.solve(hard, timeout=1.0, jobs=1, progress=True)
    assert (result.stopped, result.minimal) == (True, False)
    assert 1 <= result.lower_bound < len(result.model)
    assert mcpdfa.verify(hard, result.model)
    shown = capsys.readouterr().err
    assert shown.startswith("\rtrying k = ")
    assert shown.endswith(" \r")


def test_a_stop_without_a_result_is_an_error(hard):
    with pytest.raises(mcpdfa.Stopped, match="time limit reached"):
        mcpdfa.suggest(hard, timeout=1e-5)


def test_an_error_in_the_listener_ends_the_command(hard):
    def listen(message):
        raise LookupError(message)

    with pytest.raises(LookupError, match="lower bound"):
        mcpdfa.solve(hard, jobs=1, progress=listen)
    with pytest.raises(ChildProcessError):
        os.waitpid(-1, os.WNOHANG)


# A terminal signals the whole process group, and a notebook may signal only Python.
@pytest.mark.parametrize("send", ["killpg", "kill"])
def test_ctrl_c_ends_the_command_and_its_solver(hard, send, tmp_path):
    started = tmp_path / "started"
    os.mkfifo(started)
    solver = f"sh -c 'echo $$ > {started}; exec sleep 60'"
    script = f"""
import signal, mcpdfa
signal.signal(signal.SIGINT, signal.default_int_handler)
mcpdfa.solve({str(hard)!r}, solver={solver!r}, jobs=1)
"""
    with subprocess.Popen([sys.executable, "-c", script], start_new_session=True, stderr=subprocess.PIPE) as python:
        solver_id = int(started.read_text())
        getattr(os, send)(python.pid, signal.SIGINT)
        assert python.communicate()[1].endswith(b"KeyboardInterrupt\n")
    with pytest.raises(ProcessLookupError):
        os.killpg(python.pid, 0)
    with pytest.raises(ProcessLookupError):
        os.kill(solver_id, 0)
