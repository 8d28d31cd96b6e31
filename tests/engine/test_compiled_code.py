"""Machine code is never older than any value that it reads."""

import ctypes
import dis
import enum
import math
import subprocess
import sys
import tomllib
import types
from collections import namedtuple
from pathlib import Path

import numba
import numpy as np
import pytest

import sundeck
from sundeck.engine import Component, Output
from sundeck.engine.contract.code import surroundings
from sundeck.engine.contract.fingerprint import code_key
from sundeck.engine.contract.layout import FORMULA
from sundeck.engine.native import support

SCRIPT = """
import sys
import numpy as np
import sundeck
from sundeck.engine import Component, Output

TABLES = (np.zeros(int(sys.argv[1])), 2.0)


class Reader(Component):
    y = Output("")

    def step(self):
        self.y = TABLES[0][2500] * TABLES[1]


deck = sundeck.Deck().simulation(stop="1 h").add("one", Reader).report("Y", mean="one.y")
for TABLES[0][2500] in map(float, sys.argv[2:]):
    print(sundeck.run(deck).total["Y"])
"""


@pytest.mark.parametrize("size", [5000, 500_000])
def test_one_element_of_a_large_array_in_a_tuple(tmp_path, size):
    (tmp_path / "script.py").write_text(SCRIPT)

    def results(*values):
        line = [sys.executable, tmp_path / "script.py", str(size), *values]
        done = subprocess.run(line, capture_output=True, text=True, check=True)
        assert done.stderr == ""
        return [float(word) for word in done.stdout.split()]

    assert results("1", "2", "1") == [2, 4, 2]
    assert results("3") == [6]


def module(name, **members):
    made = types.ModuleType(name)
    vars(made).update(members)
    return made


def array_with(k):
    array = np.zeros(5000)
    array[2500] = k
    return array


Pair = namedtuple("Pair", "a b")
VALUES = {
    "nested tuple": lambda k: ((1, (array_with(k),)),),
    "named tuple": lambda k: Pair(1.0, array_with(k)),
    "NumPy number": lambda k: np.float32(k),
    "complex number": lambda k: complex(0, k),
    "bytes": lambda k: bytes([k]),
    "type of an array": lambda k: np.zeros(4, [np.int64, np.float64][k - 1]),
    "member of an enum": lambda k: enum.Enum("Mode", {"ON": k}).ON,
    "enum": lambda k: enum.IntEnum("Mode", {"ON": k}),
    "module in a module": lambda k: module("outer", inner=module("inner", constant=k)),
    "closure": lambda k: lambda: k,
    "default": lambda k: lambda x=array_with(k): x,  # noqa: B008
    "function marked for numba": lambda k: numba.njit(lambda: k),
    "vectorised function": lambda k: numba.vectorize(lambda x: k * x),
    "function of a library": lambda k: [math.sin, math.cos][k - 1],
}


def key_of(value):
    return code_key(FORMULA, [lambda self: value.inner.constant])


@pytest.mark.parametrize("make", VALUES.values(), ids=VALUES)
def test_the_key_follows_the_content_of_a_value(make):
    one, again, other = (key_of(make(k)) for k in (1, 1, 2))
    assert one == again != other
    assert one[1], "it may be kept on disk"


def test_the_globals_of_a_function_with_hundreds_of_names_are_all_found():
    space = {f"{kind}{k}": k for kind in ("read", "attribute") for k in range(300)}
    function = eval(f"lambda x: [{', '.join(f'read{k}, x.attribute{k}' for k in range(300))}]", space)
    assert dis.EXTENDED_ARG in function.__code__.co_code[::2]
    assert surroundings(function) == {f"read{k}": k for k in range(300)}


def test_a_value_of_unknown_type_never_gives_the_same_key_twice():
    thing = object()
    assert key_of(thing) != key_of(thing)
    assert not key_of(thing)[1]


def test_code_that_reads_a_value_of_unknown_type_is_not_kept_on_disk(tmp_path, monkeypatch):
    def result(function):
        pointer = ctypes.CFUNCTYPE(ctypes.c_double, ctypes.c_double)(function)

        class Foreign(Component):
            y = Output("")

            def step(self):
                self.y = pointer(3.0)

        return sundeck.run(sundeck.Deck().simulation(stop="1 h").add("a", Foreign).report("Y", mean="a.y")).total["Y"]

    assert result(lambda x: x) == 3
    monkeypatch.setenv("SUNDECK_CACHE", str(tmp_path))
    assert result(lambda x: x * x) == 9
    assert [path for path in tmp_path.rglob("*") if path.is_file()] == []


def test_a_class_that_is_edited_after_a_run():
    class Constant(Component):
        level = sundeck.engine.Parameter("", default=1)
        y = Output("")

        def step(self):
            self.y = self.level

    def doubled(self):
        self.y = 2 * self.level

    deck = sundeck.Deck().simulation(stop="1 h").add("a", Constant).report("Y", mean="a.y")
    found = [sundeck.run(deck).total["Y"]]
    Constant.step = doubled
    found.append(sundeck.run(deck).total["Y"])
    Constant.level.default = 5
    assert [*found, sundeck.run(deck).total["Y"]] == [1, 2, 10]


def test_numba_is_bound_to_the_tested_versions():
    project = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text())["project"]
    assert support.REQUIREMENT in project["dependencies"]


@pytest.mark.parametrize(
    ("damage", "cause"),
    [
        ("import numba; numba.__version__ = '0.99.0'", "has not been tested with numba 0.99.0"),
        ("import numba.core.typed_passes as m; del m.NativeLowering", "did not work as expected (AttributeError"),
        ("sys.modules['numba'] = None", "numba cannot be imported"),
        ("sys.modules['llvmlite'] = None", "llvmlite did not work as expected"),
    ],
)
def test_a_numba_that_does_not_work_gets_a_clear_error(damage, cause, tmp_path, monkeypatch):
    monkeypatch.setenv("SUNDECK_CACHE", str(tmp_path))
    code = f"import sys; {damage}; from sundeck.cli.main import main; main()"
    done = subprocess.run([sys.executable, "-c", code, "run", "hot-water"], capture_output=True, text=True)
    assert (done.returncode, done.stdout) == (1, "")
    assert cause in done.stderr and support.REQUIREMENT in done.stderr and "Traceback" not in done.stderr
