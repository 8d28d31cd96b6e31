"""A run uses its deck and files as they are when it is asked for, and nothing that happens later reaches it."""

import json
import os
import random
import shutil
import subprocess
import sys
from dataclasses import asdict, dataclass

import pytest

import sundeck
from sundeck.engine.run.case import prepare

COMPONENT = """
import helper
from sundeck.engine import Component, File, Internal, Output, Parameter, Series, Table


class Sum(Component):
    a = Parameter("")
    table = Table("")
    file = File()
    early = Internal()
    late = Series("")
    y = Output("")

    def prepare(self):
        self.early = float(self.file.read_text())

    def series(self, block):
        return {{"late": float(self.file.read_text())}}

    def step(self):
        self.y = self.a + 10 * self.table[0] + 50 * (self.early + self.late) + 1000 * {code} + 10000 * helper.K
"""
DECK = """
python = ["sum.py"]
simulation = { stop = "2 h", weather = { file = "air.csv", latitude = 40, longitude = 0, utc_offset = 0 } }
variables = { a = 1 }
components.sum = { type = "sum", a = "a", table = { file = "table.csv", column = "k" }, file = "number.txt" }
report.Y = { mean = "sum.y + 100000 * (weather.t_air - 0 degC) / 1 K" }
"""


@dataclass
class Inputs:
    """Each is one digit of the report Y, so the right result is known."""

    a: int = 1
    table: int = 1
    number: int = 1
    code: int = 1
    helper: int = 1
    air: int = 1

    def write(self, folder):
        """Every file keeps its size and its time of change, so only its content tells that it was edited."""
        hours = "".join(f"2021-01-01 {hour:02}:00,{self.air},0\n" for hour in range(24))
        texts = {
            "deck.toml": DECK,
            "sum.py": COMPONENT.format(code=self.code),
            "helper.py": f"K = {self.helper}",
            "table.csv": f"k\n{self.table}\n",
            "number.txt": str(self.number),
            "air.csv": f"time,t_air [degC],ghi [W/m2]\n{hours}",
        }
        for name, text in texts.items():
            (folder / name).write_text(text)
            os.utime(folder / name, (1e9, 1e9))
        return folder / "deck.toml"

    def result(self, **changes):
        return pytest.approx(sum(digit * 10**k for k, digit in enumerate((asdict(self) | changes).values())), abs=1e-6)


def test_a_result_keeps_the_deck_that_it_ran(tmp_path):
    deck = sundeck.load("hot-water")
    result = sundeck.run(deck)
    before = result.total
    deck.variables(area="20 m2").update({"economics": {"discount": "20 %"}})
    result.save(tmp_path / "run.h5")
    stored = sundeck.open(tmp_path / "run.h5")
    assert stored.setup.deck == sundeck.load("hot-water").to_toml()
    assert sundeck.reprice(result).total == sundeck.reprice(stored).total == before


@pytest.mark.parametrize("edited", ["table", "number", "code", "helper", "air"])
@pytest.mark.parametrize("changes", [None, {"a": 1}, {"a": "1*1"}])
def test_every_run_reads_the_files_as_they_are_then(tmp_path, edited, changes):
    deck = sundeck.load(Inputs().write(tmp_path))
    assert sundeck.run(deck, set=changes).total["Y"] == Inputs().result()
    Inputs(**{edited: 2}).write(tmp_path)
    assert sundeck.run(deck, set=changes).total["Y"] == Inputs(**{edited: 2}).result()


@pytest.mark.parametrize("edited", ["table", "number", "code", "helper", "air"])
def test_what_a_sweep_stores_matches_its_hash(tmp_path, edited):
    deck, out, vary = sundeck.load(Inputs().write(tmp_path)), tmp_path / "s.h5", {"a": [1, 2]}
    sundeck.run(deck)
    new = Inputs(**{edited: 2})
    new.write(tmp_path)
    assert sundeck.sweep(deck, vary, out=out)["Y"].tolist() == [new.result(), new.result(a=2)]
    assert sundeck.sweep(deck.path, vary, out=out)["Y"].tolist() == [new.result(), new.result(a=2)]
    Inputs().write(tmp_path)
    with pytest.raises(sundeck.InputError, match="changed"):
        sundeck.sweep(deck, vary, out=out)


def test_an_edit_during_a_sweep_reaches_none_of_its_cases(tmp_path):
    deck, edits = Inputs().write(tmp_path), []

    def edit(share):
        if not edits:
            edits.append(Inputs(table=2, number=2, code=2, helper=2, air=2).write(tmp_path))

    values = [f"{k} * 1" if k % 2 else k for k in range(120)]  # a text needs a plan of its own
    table = sundeck.sweep(deck, cases=[{"a": value} for value in values], progress=edit, jobs=2)
    assert table["Y"].tolist() == [Inputs().result(a=k) for k in range(120)]


def test_a_file_that_changes_while_it_is_read_is_not_used(tmp_path):
    deck = Inputs().write(tmp_path)
    source = (tmp_path / "sum.py").read_text()
    (tmp_path / "sum.py").write_text(
        source.replace("        self.early =", "        self.file.write_text('7')\n        self.early =")
    )
    with pytest.raises(sundeck.InputError, match=r"number\.txt: changed while the run was reading it"):
        sundeck.run(deck)


def test_the_digest_follows_the_content_and_not_the_folder_or_the_comments(tmp_path):
    def digest(name, inputs, remark="", **changes):
        (tmp_path / name).mkdir()
        deck = inputs.write(tmp_path / name)
        deck.write_text(remark + DECK)
        return prepare(sundeck.load(deck), set=changes).snapshot.digest()

    same = {digest("one", Inputs()), digest("two", Inputs(), "# a remark\n")}
    others = {digest(name, Inputs(**{name: 2})) for name in ("table", "number", "code", "helper", "air")}
    assert (len(same), len(same | others | {digest("set", Inputs(), a=2)})) == (1, 7)


def test_a_file_beside_a_component_does_not_hide_one_of_pythons_modules(tmp_path):
    deck = Inputs().write(tmp_path)
    (tmp_path / "colorsys.py").write_text("raise SystemError")
    (tmp_path / "helper.py").write_text("import colorsys\nK = round(3 * colorsys.ONE_THIRD)")
    assert sundeck.run(deck).total["Y"] == Inputs().result()
    assert "helper" not in sys.modules


def test_a_fault_in_a_module_beside_a_component_names_its_line(tmp_path):
    deck = Inputs().write(tmp_path)
    (tmp_path / "helper.py").write_text("\nK = 1 / 0")
    with pytest.raises(sundeck.InputError, match=r"helper\.py:2: ZeroDivisionError"):
        sundeck.run(deck)


FRESH = """
import json, sys, sundeck
print(json.dumps(sundeck.run(sys.argv[1], set=json.loads(sys.argv[2]), interpret=True).to_dict()))
"""


@pytest.mark.parametrize("seed", range(3))
def test_any_sequence_of_edits_and_runs_gives_what_a_fresh_process_gives(tmp_path, seed):
    """Every run is held against the known result, and some against a new process that uses no compiled code."""
    choose, inputs, folder = random.Random(seed), Inputs(), tmp_path / "deck"
    folder.mkdir()
    decks = [[sundeck.load(inputs.write(folder)), 1]]  # each with its own value of a
    runs = []
    for _ in range(60):
        held, digit = choose.choice(decks), choose.randint(1, 3)
        match choose.choice(["file", "file", "variable", "copy", "load", "run", "run", "run", "sweep", "check"]):
            case "file":
                setattr(inputs, choose.choice(["table", "number", "code", "helper", "air"]), digit)
                inputs.write(folder)
            case "variable":
                held[:] = held[0].variables(a=digit), digit
            case "copy":
                decks.append([held[0].copy(), held[1]])
            case "load":
                decks.append([sundeck.load(folder / "deck.toml"), 1])
            case "check":
                sundeck.check(held[0])
            case "sweep":
                found = sundeck.sweep(held[0], {"sum.a": [4, 5]})["Y"].tolist()
                assert found == [inputs.result(a=4), inputs.result(a=5)]
            case "run":
                changes = choose.choice([{}, {"a": digit}, {"a": f"{digit}*1"}])
                a, result = digit if changes else held[1], sundeck.run(held[0], set=changes)
                assert result.total["Y"] == inputs.result(a=a)
                runs.append((result, Inputs(**asdict(inputs)), a))

    for result, _, a in runs:
        assert sundeck.Deck.from_toml(result.setup.deck).root.plain()["variables"]["a"] in (a, f"{a}*1")
    for result, then, a in choose.sample(runs, 2):
        shutil.rmtree(folder)
        folder.mkdir()
        line = [sys.executable, "-c", FRESH, str(then.write(folder)), json.dumps({"a": a})]
        done = subprocess.run(line, capture_output=True, text=True, cwd=tmp_path)
        assert json.loads(done.stdout) == result.to_dict(), done.stderr
