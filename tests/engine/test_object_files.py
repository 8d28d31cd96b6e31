"""Machine code on disk, and the processes that compile it. Each run here is a new process."""

import json
import math
import os
import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress

import pytest

# A script with no `__main__` guard.
SCRIPT = """
import json, sys
from concurrent.futures import ThreadPoolExecutor
import sundeck
{before}
deck = sundeck.Deck().simulation(stop="1 h").add("sum", "integrator", value=3).report("Y", mean="2 * sum.change")
total = ThreadPoolExecutor().submit(sundeck.run, deck).result().total["Y"]
print(json.dumps([total, [name for name in ("numba", "networkx", "pandas", "scipy") if name in sys.modules]]))
"""
OWN = """
import math, sys
import numpy as np
import sundeck
from sundeck.engine import Component, Output, Parameter

class Snapped(Exception):
    pass

EVEN = np.arange(0.0, 20, 2)

def tail(start):
    return EVEN[start:]

def factorial(n):
    return 1.0 if n < 2 else n * factorial(n - 1)

class Own(Component):
    x = Parameter("", default=4)
    y = Output("")

    def step(self):
        {body}

try:
    print(sundeck.run(sundeck.Deck().simulation(stop="1 h").add("a", Own).report("Y", mean="a.y")).total["Y"])
except sundeck.SimulationError as error:
    print(error)
print("numba" in sys.modules)
"""


def python(text, folder, cache, name="script"):
    (folder / f"{name}.py").write_text(text)
    environment = os.environ | {"SUNDECK_CACHE": str(cache)}
    line = [sys.executable, folder / f"{name}.py"]
    done = subprocess.run(line, env=environment, capture_output=True, text=True, timeout=300)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout.splitlines()


def imports_of_run(folder, cache, before="", name="script"):
    (printed,) = python(SCRIPT.format(before=before), folder, cache, name)
    total, imported = json.loads(printed)
    assert total == 6
    return imported


@pytest.fixture(scope="module")
def filled(tmp_path_factory):
    """A cache that three runs have filled at once."""
    folder = tmp_path_factory.mktemp("cold")
    with ThreadPoolExecutor() as pool:
        runs = list(pool.map(lambda k: imports_of_run(folder, folder / "cache", name=f"script{k}"), range(3)))
    assert any("numba" in imported for imported in runs)
    return folder / "cache"


@pytest.fixture
def cache(filled, tmp_path):
    return shutil.copytree(filled, tmp_path / "cache")


def remove(cache, *names):
    files = [file for name in names for file in cache.glob(f"{name}_*.kernel")]
    assert len(files) == len(names)
    for file in files:
        file.unlink()


def test_a_warm_run_imports_no_heavy_library(tmp_path, cache):
    assert imports_of_run(tmp_path, cache) == []


def test_the_command_imports_no_heavy_library_when_warm(command):
    command("run", "hot-water", check=True)
    loaded = command("run", "hot-water", env=os.environ | {"PYTHONPROFILEIMPORTTIME": "1"}, check=True).stderr
    assert " llvmlite\n" in loaded
    heavy = ("numba", "networkx", "pandas", "scipy", "pvlib", "pint", "h5py")
    assert [name for name in heavy if f" {name}\n" in loaded] == []


@pytest.mark.parametrize("damage", [lambda data: data[:-200], lambda data: data[:-200] + bytes(range(200))])
def test_a_damaged_file_is_compiled_again(tmp_path, cache, damage):
    (file,) = cache.glob("Formula_*.kernel")
    file.write_bytes(damage(file.read_bytes()))
    assert "numba" in imports_of_run(tmp_path, cache)
    assert imports_of_run(tmp_path, cache) == []


def test_a_file_that_can_be_neither_read_nor_written(tmp_path, cache):
    for file in [*cache.glob("Formula_*"), *cache.glob("Integrator_*")]:
        file.unlink()
        file.mkdir()
    assert "numba" in imports_of_run(tmp_path, cache)


def test_the_name_of_a_file_follows_the_processor_and_the_libraries(tmp_path):
    (tmp_path / "other" / "numba").mkdir(parents=True)
    (tmp_path / "other" / "numba" / "__init__.py").touch()
    (tmp_path / "other" / "numba" / "_version.py").write_text("version = '0.62.9'")
    changes = [
        "",
        "sys.version += '+'",
        "numpy.__version__ += '+'",
        "llvmlite.__version__ += '+'",
        f"sys.path.insert(0, {str(tmp_path / 'other')!r})",
        "binding.get_host_cpu_name = lambda: 'other'",
        "binding.get_host_cpu_features = lambda: binding.FeatureMap(other=True)",
        "os.environ['NUMBA_OPT'] = '1'",
    ]
    text = (
        "import os, sys, llvmlite, numpy\nfrom llvmlite import binding\n"
        "from sundeck.engine.contract.layout import FORMULA\n"
        "from sundeck.engine.native import Equations, object_files\n"
        "{}\nprint(object_files.name_of(Equations(FORMULA, [], 'key')))"
    )
    again, *names = (python(text.format(change), tmp_path, tmp_path)[0] for change in ["", *changes])
    assert again == names[0]
    assert len(set(names)) == len(changes)


TWO_CORES = "import os; os.sched_getaffinity = lambda _: {0, 1}\n"
# This process waits, in its own share of the work, until a worker has written the other file.
ONLY_ONE_HERE = """
import pathlib, time
from sundeck.engine.native import jit
real, folder, calls = jit.object_file, pathlib.Path(os.environ["SUNDECK_CACHE"]), []
count = len(list(folder.glob("*.kernel")))
def object_file(equations):
    assert not calls
    calls.append(equations)
    deadline = time.monotonic() + 200
    while len(list(folder.glob("*.kernel"))) == count and time.monotonic() < deadline:
        time.sleep(0.05)
    return real(equations)
jit.object_file = object_file
"""


def test_a_worker_compiles_for_a_thread_of_a_script_with_no_guard(tmp_path, cache):
    remove(cache, "Formula", "Integrator")
    imports_of_run(tmp_path, cache, TWO_CORES + ONLY_ONE_HERE)
    assert imports_of_run(tmp_path, cache) == []


TAKES_WORK = "import os, pickle, sys; read = lambda: pickle.load(sys.stdin.buffer); read(); os.write(1, b'free\\n'); "


@pytest.mark.parametrize(
    "failure",
    [
        "sys.executable += '-missing'",
        "workers.START = 'raise SystemExit(1)'",
        f"workers.START = {TAKES_WORK + 'sys.stdin.buffer.read(1)'!r}",
        f"workers.PATIENCE, workers.START = 0.1, {TAKES_WORK + 'sys.stdin.buffer.read()'!r}",
    ],
    ids=["cannot start", "ends at once", "ends at work", "hangs at work"],
)
def test_a_worker_that_fails_costs_only_time(tmp_path, cache, failure):
    remove(cache, "Formula", "Integrator")
    imports_of_run(tmp_path, cache, f"{TWO_CORES}from sundeck.engine.native import workers\n{failure}")
    assert imports_of_run(tmp_path, cache) == []


@pytest.mark.parametrize(
    ("body", "expected", "kept", "needs_numba"),
    [
        ("self.y = math.pow(self.x, int(self.x)) + math.erf(self.x)", 256 + math.erf(4), True, False),
        ("self.y = factorial(int(self.x))", 24, True, False),
        ("self.y = tail(int(self.x))[0]", 8, True, False),
        ("self.y = np.arange(self.x).cumsum()[-1]", 6, True, True),
        ("self.y = math.gamma(self.x)", 6, True, True),
        ("self.y = np.linalg.solve(self.x * np.eye(2), np.ones(2))[0]", 0.25, True, True),
        ("self.y = self.x; print(self.x)", 4, False, True),
    ],
)
def test_code_that_needs_more_than_arithmetic(tmp_path, cache, body, expected, kept, needs_numba):
    cold, warm = (python(OWN.format(body=body), tmp_path, cache) for _ in range(2))
    assert float(cold[-2]) == float(warm[-2]) == pytest.approx(expected)
    assert (any(cache.glob("Own_*")), warm[-1]) == (kept, str(needs_numba))


@pytest.mark.parametrize(
    ("raised", "words"),
    [('ValueError("too hot")', "too hot"), ('Snapped("the rope")', "the rope"), ('ValueError("at", self.x)', "4.0")],
)
def test_an_exception_keeps_its_message(tmp_path, cache, raised, words):
    for _ in range(2):
        assert words in python(OWN.format(body=f"raise {raised}"), tmp_path, cache)[0]


@pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")
def test_a_terminal_gets_a_bar_and_a_pipe_gets_one_line(command, tmp_path, cache):
    deck = 'simulation.stop = "1 h"\ncomponents.sum = { type = "integrator", value = 3 }\n'
    (tmp_path / "deck.toml").write_text(deck)
    environment = os.environ | {"SUNDECK_CACHE": str(cache), "TERM": "xterm"}
    remove(cache, "Formula", "Integrator")
    (line,) = command("run", "deck.toml", env=environment, check=True).stderr.splitlines()
    assert line.startswith("Compiling")

    remove(cache, "Formula", "Integrator")
    screen, terminal = os.openpty()
    arguments = [sys.executable, "-m", "sundeck", "run", tmp_path / "deck.toml", "--json"]
    with subprocess.Popen(arguments, env=environment, stdout=subprocess.PIPE, stderr=terminal) as process:
        os.close(terminal)
        shown = b""
        with suppress(OSError):  # which is how Linux ends a terminal
            while more := os.read(screen, 4096):
                shown += more
        os.close(screen)
        assert "total" in json.load(process.stdout)
    assert b"Compiling" in shown and b"100%" in shown
