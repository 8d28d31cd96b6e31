"""The text of a deck: its statements, its expressions, and what is said of its faults."""

import re
from pathlib import Path

import pytest
from pytest import approx

import sundeck
from sundeck.engine.contract.catalog import types_in_file
from sundeck.trnsys import register
from sundeck.trnsys.adapters import ADAPTERS
from sundeck.trnsys.adapters.own import REGISTERED
from tests.trnsys.decks import deck, equations, outputs, printer, table, tank, unit

PUMP = unit(1, 3, [100, 4.19, 60, 0], [20, 0, 0.5])
EXPRESSIONS = {
    "2+3*4-6/3/2": 13,
    "2**3*2^-1": 4,
    "-two^2": -4,
    "(-two)^2": 4,
    "two^3^2": 512,
    "two*-1--.5": -1.5,
    "10-(4-3)-12/(2*3)": 7,
    "1.5D1+5.+1E-1": 20.1,
    "6 / h": 2,
    "GT(two,1)+ge(two,2)+Lt(two,2)+le(two,2)+eql(two,2)+ne(two,2)": 4,
    "and(gt(TIME,0),0.5)+or(0,lt(time,0))+2*not(0)+not(and(1,1))+4*not(gt(1,2))": 7,
    "and(or(1,0),not(lt(two,1)))*gt(gt(TIME,0),0.5)": 1,
    "min(1,two)+max(1,two)+abs(-3)+ln(exp(4))+log(1000)": 13,
    "int(-2.7)+mod(-7,4)+mod(TIME+24,24)": -4,
    "sin(30)+cos(20+40)+tan(45)": 2,
    "asin(.5)+acos(.5)+90/atan(1)": 92,
    "ae(1,1.05,.1)+ae(1,two-1.5,.1)+gtwarn(2,1,0)": 2,
    "[1,2]+[ 1 , 3 ]": 80,
    "if+T.amb$": 12,
}


def test_expressions(printed):
    named = {f"e{k}": text for k, text in enumerate(EXPRESSIONS)}
    others = equations(TWO=2, h=3, **{"if": 5, "t.Amb$": 7})
    found = printed({name: name.upper() for name in named}, equations(**named), others, PUMP)
    assert dict(zip(EXPRESSIONS, [found[name][1] for name in named], strict=True)) == approx(EXPRESSIONS)


@pytest.mark.parametrize("lists", ["0,0 0,0\n0,0 20 0\n0.5", "0,0 0,0 0,0 7\n20 0 0.5", "0 0 0 0 0 0 20 0 0.5"])
def test_initial_values_follow_the_sources_however_the_lines_break(printed, lists):
    found = printed(outputs(1, 1, 2), f"UNIT 1 TYPE 3\nPARAMETERS 4 100 4.19 0 0\nINPUTS 3\n{lists}\n")
    assert (found["o1"][1], found["o2"][1]) == approx((20, 50))


def test_a_test_guards_a_division_in_the_same_step(printed):
    guarded = equations(x="mod(TIME,2)", y="1/(x+le(x,0))")
    assert (
        printed(outputs(1, 2), guarded, unit(1, 3, [100, 4.19, 0, 0], [20, 0, "y"]), stop=4)["o2"][1:].tolist()
        == [100] * 4
    )


ODD = """*TRNSED
*|* Form markup
version 16.1
sim Start, sTOP, 0.5 ! three letters will do
tolerances 0.001 0.001
LIMITS 30 30 30
ACCELERATE 2
1,1 1,2
NOCHECK 1
1,1
LOOP 1 REPEAT 2
1
UNIT 9 TYPE 25! a printer before what it prints
PAR count
.5 0. 1 30
* a comment inside a list

1
INPUTS inputs
1,2\t1 3
flow CONST
TIME END "two words"
UNIT
kg/h [kJ/h] - -
unit 1 type 3 Pümpe
parameters 4
FLOW,4.19,60,0
inputs 3
0,0 0,0 0,0
20 0
Half
trace 0 1
LABELS 3
"fewer than declared"
EQUATION 4
flow=2*half*100
start=0
stop=1
count=5
CONSTANTS 2
half = .5
inputs = 4
ASSIGN ***.Out 30
ENDS
anything at all = (
INCLUDE "missing.dck"
"""


@pytest.mark.parametrize("encoding", ["cp1252", "utf-8-sig", "utf-16"])
def test_a_deck_in_every_allowed_oddity(tmp_path, encoding):
    (tmp_path / "Odd.TRD").write_bytes(ODD.replace("\n", "\r\n").encode(encoding))
    sundeck.run(tmp_path / "Odd.TRD")
    titles, units, *rows = (
        [cell.strip() for cell in line.split("\t")[:-1]] for line in (tmp_path / "Odd.Out").read_text().splitlines()
    )
    assert titles == ["TIME", "TIME", "END", "two words", "UNIT"]
    assert units == ["HOURS", "kg/h", "[kJ/h]", "-", "-"]
    assert list(map(float, rows[-1])) == [1, 50, 30, 100, 0]


@pytest.mark.parametrize(("page", "word"), [("cp932", "温度表、"), ("cp1251", "Тепло"), ("cp1250", "Łódź")])
def test_any_code_page(tmp_path, page, word):
    (tmp_path / f"{word}.inc").write_text(PUMP)
    text = deck(f'* {word}\nINCLUDE "{word}.inc" ! {word}\n' if page != "cp932" else PUMP, printer({word: "1,2"}))
    (tmp_path / "old.dck").write_bytes(text.encode(page))
    sundeck.run(tmp_path / "old.dck")
    assert (tmp_path / "out.txt").read_bytes().decode(page).split()[1] == word


@pytest.mark.parametrize(
    "name", ["parts\\PUMP.inc", ".\\Parts\\pump.inc", "C:\\Users\\me\\Parts\\Pump.inc", "D:\\x\\beside.INC"]
)
def test_include_by_a_windows_name(printed, tmp_path, name):
    (tmp_path / "Parts").mkdir()
    (tmp_path / "Parts" / "pump.inc").write_text(PUMP)
    (tmp_path / "beside.inc").write_text(PUMP)
    assert printed(outputs(1, 2), f'INCLUDE "{name}"\n')["o2"][1] == 50


def test_a_fault_in_an_included_file_is_shown_there(faults, tmp_path):
    (tmp_path / "pump.inc").write_text(unit(1, 3, [-100, 4.19, 60, 0], [20, 0, 0.5]))
    assert "pump.inc:3: components.pump.flow: is -100 kg/h" in faults('INCLUDE "pump.inc"\n')


@pytest.mark.parametrize(
    ("text", "line", "problem"),
    [
        ('INCLUDE "old.dck"\n', 7, "includes itself"),
        ("EQUATIONS 2\na=b\nb=a+1\n", 8, "depends on itself: a -> b -> a"),
        ("EQUATIONS 1\na=stat+1\n", 8, 'did you mean "START"'),
        ("EQUATIONS 1\na=1\nb=2\n", 9, "raise the count"),
        ("EQUATIONS 3\na=1\n", 7, "followed by only 1"),
        ("EQUATIONS 2\na=1\nA=2\n", 9, "defined in line 8 already"),
        ("EQUATIONS 1\na=max(1)\n", 8, "MAX takes 2 values"),
        ("EQUATIONS 1\na=(1+\n", 8, "cannot read"),
        ("EQUATIONS 1\na=1/0\n" + PUMP, 8, "division by zero"),
        ("EQUATIONS 1\na=[4,1]\n", 8, "there is no UNIT 4"),
        (PUMP + PUMP, 13, "UNIT 1 in line 7 already"),
        (unit(1, 3, [100, 4.19], [20, 0, 1]), 7, "needs at least 4 PARAMETERS"),
        (unit(1, 3, ["TIME", 4.19, 0, 0], [20, 0, 1]), 9, "must be constant"),
        (unit(1, 3, [100, 4.19, 0, 0], [20, 0, "1,7"]), 11, "output 7 of UNIT 1 (Type 3) is not supported"),
        (unit(1, 11, [6], [20, 0, 1]), 9, "mode 6 is not supported; Sundeck knows 1, 2, 3, 4, 5"),
        (unit(1, 5, [3, 4, 4, 0], [20, 0, 20, 0, 1]), 9, "arrangement 3 is not supported"),
        (unit(1, 9, [3, 0, 1, 1, -1, 1, 0, 0, 31, -1]), 9, "logical unit 31 has no file"),
        ("PARAMETERS 1\n1\n", 7, "must follow a line such as UNIT"),
        ("UNIT 1 TYPE 3\nPARAMETERS 50\n1\n", 8, "the deck ends inside this list"),
    ],
)
def test_a_fault_is_shown_at_its_line(faults, text, line, problem):
    first = faults(text).split("\n")[0]
    assert f"old.dck:{line}: " in first and problem in first


def test_an_output_that_is_not_given_is_a_fault_only_where_it_is_needed(write, faults):
    lacking = equations(a="[1,9]", b="2*a")
    plotter = printer({"b": "b", "flow": "1,2"}, "2 0 0 1 0 1 1 1 0 -1 0 0", kind=65)
    assert sundeck.run(write(PUMP, lacking, plotter)).total == approx({"flow": 50})
    assert "old.dck:14: a: output 9" in faults(PUMP, lacking, printer({"b": "b"}))


def test_check_lists_every_unsupported_type_and_missing_file(write, command):
    files = 'ASSIGN "C:\\w\\site.tm2" 30\nASSIGN "house.b17" 31\nASSIGN "load.txt" 32\n'
    units = unit(1, 15, [2, 30, 1, 0.2, 0.7, 0]), unit(2, 56, [31, 1], ["1,1"]), unit(3, 534, [-1], ["2,1"])
    write(files, *units, unit(4, 9, [3, 0, 1, 1, -1, 1, 0, 0, 32, -1]), unit(5, 4, tank(1), ["3,1", 0, 9, 0, 9], [9]))
    done = command("check", "old.dck")
    expected = {7: '"site.tm2"', 8: '"house.b17"', 9: '"load.txt"', 13: "Type 56, the multi-zone", 19: "Type 534"}
    lines = [line for line in done.stderr.split("\n") if line.startswith("old.dck:")]
    assert done.returncode == 2 and len(lines) == len(expected)
    for line, (number, text) in zip(lines, expected.items(), strict=True):
        assert line.startswith(f"old.dck:{number}: ") and text in line


OWN = '''
from sundeck.engine import Component, Input, Output, Parameter, Passage, add_heat
from sundeck.trnsys import Type


class Warmer(Component):
    """Adds a fixed heat."""

    trnsys = Type(
        201,
        parameters=[("power", "kJ/h"), None, ("water.cp", "kJ/(kg*K)")],
        inputs={"water.t_in": "degC", "water.flow": "kg/h", "signal": "-"},
        outputs={"t_out": "degC", "heat": "kW"},
    )
    power = Parameter("W")
    signal = Input("")
    water = Passage()
    heat = Output("W", energy="in")

    def step(self):
        self.heat = self.power * self.signal
        add_heat(self.water, self.heat)
'''


@pytest.fixture(scope="module")
def own_types(tmp_path_factory):
    path = tmp_path_factory.mktemp("own") / "my_types.py"
    path.write_text(OWN)
    return path


@pytest.mark.parametrize("way", ["comment", "environment", "python"])
def test_own_component_under_a_type_number(write, faults, own_types, monkeypatch, way):
    parts = [unit(1, 201, [7200, 0, 4], [20, 90, 0.5]), printer(outputs(1, 1, 2))]
    assert "Type 201 is not supported" in faults(*parts)
    if way == "comment":
        parts.append(f'*$SUNDECK_TYPES "{own_types}"\n')
    elif way == "environment":
        monkeypatch.setenv("SUNDECK_TYPES", str(own_types))
    else:
        monkeypatch.setitem(REGISTERED, 201, None)  # so that it is taken out again
        register(types_in_file(own_types)["warmer"])
    path = write(*parts)
    sundeck.run(path)
    assert [values[1] for values in table(path.with_name("out.txt")).values()] == approx([1, 30, 1])


def test_the_manual_lists_each_type_that_is_supported():
    page = (Path(__file__).resolve().parents[2] / "docs" / "trnsys.md").read_text(encoding="utf-8")
    rows = page.partition("\n## Types")[2].partition("\n## ")[0].split("\n|")[3:]
    assert {int(number) for row in rows for number in re.findall(r"\d+", row.split("|")[0])} == set(ADAPTERS)
