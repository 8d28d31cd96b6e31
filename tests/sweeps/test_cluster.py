"""A real Dask scheduler and workers, as processes of their own on loopback."""

import json
import os
import shutil
import socket
import subprocess
import sys
import sysconfig
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

import pytest

import sundeck
from sundeck.analysis.optimization import optimize
from sundeck.analysis.sweeps import parcel, run_sweep
from sundeck.engine import Component, Output, Parameter

distributed = pytest.importorskip("distributed")
LOOPBACK = ("--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0")
SETTINGS = {"PYTHONPATH": "", "DASK_DISTRIBUTED__COMM__TIMEOUTS__CONNECT": "3s"}  # Dask calls a dead worker for 30 s


@contextmanager
def cluster(folder, wait_for, workers, **settings):
    """The workers start in an empty folder, from which they can import no test."""
    processes = []

    def start(*arguments):
        line = [sys.executable, "-m", "dask", *arguments, *LOOPBACK, "--scheduler-file", "scheduler.json"]
        quiet = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
        processes.append(subprocess.Popen(line, cwd=folder, env=os.environ | SETTINGS | settings, **quiet))

    try:
        start("scheduler", "--port", "0")
        for _ in range(workers):
            start("worker", "--nthreads", "1", "--no-nanny", "--local-directory", ".")
        wait_for((folder / "scheduler.json").exists)
        with distributed.Client(scheduler_file=folder / "scheduler.json", set_as_default=False) as client:
            client.wait_for_workers(workers, timeout=240)
            client.processes = {process.pid: process for process in processes}
            yield client
    finally:
        for process in processes:
            process.kill()
            process.wait()


@pytest.fixture(scope="module")
def client(tmp_path_factory, wait_for):
    with cluster(tmp_path_factory.mktemp("cluster"), wait_for, 2) as client:
        yield client


def test_cases_on_workers_equal_those_on_threads(client, command):
    vary = {"area": [-1, 3, 6], "economics.discount": [3, 8]}
    line = [part for name, values in vary.items() for part in ("--vary", f"{name}={','.join(map(str, values))}")]
    done = command("sweep", "hot-water", *line, "--weather", "miami", "--scheduler", client.scheduler.address, "--json")
    assert json.loads(done.stdout) == run_sweep("hot-water", vary, "miami").to_dict()


def test_workers_need_none_of_the_senders_files(client, gauged, tmp_path, monkeypatch):
    real = parcel.pack

    def pack_and_hide(*arguments):
        packed = real(*arguments)
        gauged.folder.rename(tmp_path / "hidden")
        return packed

    monkeypatch.setattr(parcel, "pack", pack_and_hide)
    monkeypatch.chdir(tmp_path)
    (gauged.folder / "other.txt").write_text("5")
    gauged.deck.write_text(gauged.deck.read_text().replace('"gauge.py"', '"../deck/gauge.py"'))
    vary = {"gauge.factor": ["deck/factor.txt", gauged.folder / "other.txt"], "level": [1, 2]}
    table = sundeck.sweep(gauged.deck, vary, scheduler=client, histories="runs")
    assert table["E"].tolist() == [48, 96, 120, 240]
    assert {process for _, process in gauged.runs()} <= client.processes.keys()
    assert sundeck.open("runs/case-4.h5").total["E"] == 240


def test_workers_get_a_weather_file_whose_options_are_varied(client, tmp_path, monkeypatch):
    file = Path(shutil.copy(sundeck.read_weather("greensboro").file, tmp_path / "site.csv"))
    deck = sundeck.Deck({"simulation": {"weather": "site.csv", "stop": "24 h"}}, folder=tmp_path)
    deck.simulation(weather={"average_day": True}).report("T", mean="weather.t_air")
    vary = {"simulation.weather.average_day": [True, False]}
    expected, real = sundeck.sweep(deck, vary), parcel.pack
    monkeypatch.setattr(parcel, "pack", lambda *arguments: (real(*arguments), file.unlink())[0])
    assert sundeck.sweep(deck, vary, scheduler=client).equals(expected)


def squared(value):
    return value * value


class Square(Component):
    side = Parameter("")
    area = Output("")

    def step(self):
        self.area = squared(self.side - 3)


def test_a_class_given_in_python_reaches_the_workers(client):
    deck = sundeck.Deck().simulation(stop="1 h").add("square", Square, side=1).report("A", mean="square.area")
    assert sundeck.sweep(deck, {"square.side": [5, 6]}, scheduler=client)["A"].tolist() == [4, 9]
    assert optimize(deck, {"square.side": "0:9:1"}, minimize="A", scheduler=client).best == {"square.side": 3}


class Crash(Component):
    level = Parameter("")
    value = Output("")

    def prepare(self):
        if self.level == 2 and os.environ.get("IS_WORKER"):
            os._exit(1)

    def step(self):
        self.value = self.level


def test_only_the_case_that_ends_its_worker_fails(tmp_path, wait_for):
    deck = sundeck.Deck().simulation(stop="1 h").add("part", Crash, level=1).report("Y", mean="part.value")
    # The case ends one worker among others, and one when it is run alone.
    with cluster(tmp_path, wait_for, 3, IS_WORKER="1", DASK_DISTRIBUTED__SCHEDULER__ALLOWED_FAILURES="0") as client:
        sweep = run_sweep(deck, {"part.level": range(1, 7)}, scheduler=client)
    assert sweep.total["Y"] == pytest.approx([1, float("nan"), 3, 4, 5, 6], nan_ok=True)


def test_packages_that_are_found_through_pythonpath_are_not_sent(client, tmp_path):
    """As after `pip install --target`. The interpreter's own folders of packages are hidden."""
    (tmp_path / "packages").symlink_to(sysconfig.get_path("purelib"))
    script = (
        f"import site; site.addsitedir({str(tmp_path / 'packages')!r}); import sundeck\n"
        f"sweep = sundeck.run_sweep('hot-water', {{'area': [3]}}, scheduler={client.scheduler.address!r})\n"
        "print(sweep.total['F'][0], sundeck.run('hot-water', set={'area': 3}).total['F'])"
    )
    done = subprocess.run([sys._base_executable, "-S", "-c", script], capture_output=True, text=True, cwd=tmp_path)
    assert done.returncode == 0, done.stderr
    on_worker, here = done.stdout.split()
    assert on_worker == here


def test_a_worker_killed_half_way_loses_and_repeats_no_row(client, gauged, wait_for, tmp_path):
    gauged.gate.touch()
    shares = []
    with ThreadPoolExecutor(1) as background:
        options = {"scheduler": client, "out": tmp_path / "s.h5", "progress": shares.append}
        running = background.submit(run_sweep, gauged.deck, {"level": range(20)}, **options)
        try:
            wait_for(lambda: running.done() or (shares and max(gauged.levels()) >= 10))
            level, process = max(gauged.runs())
            client.processes[process].kill()
            client.processes[process].wait()
        finally:
            gauged.gate.unlink()
        sweep = running.result(timeout=240)
    assert gauged.levels().count(level) == 2  # the run that was cut short, and its replacement
    assert sweep.total["E"].tolist() == [48 * level for level in range(20)]
    assert shares == [k / 20 for k in range(1, 21)]


def test_an_unreachable_scheduler_is_refused_before_any_case_runs(gauged, tmp_path, monkeypatch):
    monkeypatch.setattr("sundeck.analysis.sweeps.cluster.CONNECTING", 0.3)
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))  # ours, and not listening
        address = f"tcp://127.0.0.1:{closed.getsockname()[1]}"
        with pytest.raises(sundeck.InputError, match=f'no Dask scheduler answers at "{address}"'):
            run_sweep(gauged.deck, {"level": [1]}, scheduler=address, out=tmp_path / "s.h5")
        with pytest.raises(sundeck.InputError, match="is no address"):
            run_sweep(gauged.deck, {"level": [1]}, scheduler=address.replace("tcp", "tpc"))
    assert [file.name for file in tmp_path.iterdir()] == ["deck"]
