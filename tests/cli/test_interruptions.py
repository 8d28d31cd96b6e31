"""Partial files, locks and redirected output, also as Windows has them."""

import errno
import os
import signal
import subprocess
import sys
import time
import types

import pytest

from sundeck.engine import locks
from sundeck.engine.output_files import replacing


def drafts(folder):
    return sorted(folder.glob(".*.partial"))


@pytest.fixture
def long_run(tmp_path):
    """A run that has begun to write r.h5."""
    line = [sys.executable, "-m", "sundeck", "run", "hot-water", "--step", "10 s", "--set", "simulation.years=50"]
    with subprocess.Popen([*line, "--out", "r.h5"], cwd=tmp_path, stderr=subprocess.PIPE, text=True) as process:
        while not any(draft.stat().st_size for draft in drafts(tmp_path)):
            assert process.poll() is None
            time.sleep(0.05)
        yield process
        process.kill()


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has no SIGTERM that a process can catch")
def test_sigterm_removes_the_partial_file(long_run, tmp_path):
    long_run.terminate()
    assert (long_run.wait(60), long_run.stderr.read().count("Traceback")) == (128 + signal.SIGTERM, 0)
    assert list(tmp_path.iterdir()) == []


def test_the_next_run_removes_a_dead_runs_file_but_not_a_live_ones(long_run, tmp_path):
    def write():
        with replacing(tmp_path / "r.h5") as draft:
            draft.write_bytes(b"whole")

    write()
    assert len(drafts(tmp_path)) == 1
    long_run.kill()
    long_run.wait()
    write()
    assert [path.name for path in tmp_path.iterdir()] == ["r.h5"]


def test_the_lock_on_windows(monkeypatch, tmp_path):
    """With a stand-in for msvcrt, which locks bytes from the file's position."""
    locked = set()

    def locking(descriptor, mode, count):
        place = os.fstat(descriptor).st_ino, os.lseek(descriptor, 0, os.SEEK_CUR)
        if place in locked:
            raise PermissionError(errno.EACCES, "locked")
        locked.add(place)

    monkeypatch.setitem(sys.modules, "msvcrt", types.SimpleNamespace(locking=locking, LK_NBLCK=2))
    monkeypatch.setattr(locks, "sys", types.SimpleNamespace(platform="win32"))
    with (tmp_path / "j").open("a+b", buffering=0) as first, (tmp_path / "j").open("a+b", buffering=0) as second:
        first.write(b"a row")
        assert (locks.try_lock(first), locks.try_lock(second), first.tell()) == (True, False, 5)


@pytest.mark.parametrize("encoding", ["cp1252", "ascii"])
def test_redirected_output_keeps_its_symbols(command, encoding):
    found = command("components", "flat_plate", text=False, env=os.environ | {"PYTHONIOENCODING": encoding})
    assert "τα" in found.stdout.decode("utf-8")
