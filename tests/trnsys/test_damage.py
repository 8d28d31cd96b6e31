"""Whatever is done to a deck's text, it runs or is refused with a place."""

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import sundeck
from sundeck.engine.run.case import prepare
from sundeck.engine.run.checking import check_equations
from sundeck.running import printer_files
from tests.trnsys.decks import DRAW, deck, equations, outputs, printer, unit, water_heater
from tests.trnsys.test_language import ODD

OTHERS = deck(
    'ASSIGN "draw.dat" 30\nASSIGN "site.tm2" 31\n',
    equations(n=2, sun="3.6*[1,1]", hot="gt([5,5],40)*sin(15*TIME)"),
    unit(1, 9, [5, 1, 1, 1, 1, 1, 0, 1, 30, -1]),
    unit(2, 16, [1, 1, 3, 1, 40, 4871, 0, 2, 1], ["sun", "1,99", "1,100", 0.2, 40, 0]),
    unit(3, 14, [0, 0, 12, 1, 24, 0]),
    unit(4, 15, [2, 31, 3, 0.2, 0.7, 1, 1, 45, 0]),
    unit(
        5,
        158,
        [0.3, 1, "n", 1, 1, 1, 4.19, 1000, 2, 1, 0, 0, 1, 1, 0.5, 1, 0.5],
        [60, "3,1", "4,5", 5, 20, 20, 20, "2,7"],
        [9, 9],
    ),
    unit(6, 55, [1, 0, 24, 24, -1, 0, 99], ["4,24"]),
    unit(7, 23, [0, 0], [22, "5,14", 1, 0, 1, 0.1, 0.1, 2, 0, -1, 1, 1, 10]),
    unit(8, 28, [-1, 0, 99, 6, 2, 0, -3, -1, 2, 1, -12, 2, -4], ["hot", "7,1"]),
    unit(9, 647, ["n"], [20, 10, 0.5, 0.5]),
    printer(outputs(6, 1, 4), "98 -1 0 24 1 2", "sums.txt", kind=46, number=98),
    printer(outputs(9, 2, 4), "1 0 9 99 2") + "FORMAT (F8.2,2(1X,1PE12.4))\n",
)
TEXTS = [water_heater("site.tm2", stop=24), ODD, OTHERS]
WORDS = [
    "",
    "0",
    "-1",
    "0.5",
    "3",
    "1e308",
    "1e999",
    "99999",
    "nan",
    "TIME",
    "END",
    "UNIT",
    "INPUTS",
    "n",
    '"',
    "(",
    "=",
    "[1,1]",
    "²",
    "\0",
]
EDITS = st.tuples(
    st.sampled_from(["cut", "drop", "double", "swap", "word", "word", "word", "byte"]),
    st.integers(0, 9999),
    st.integers(0, 9999),
    st.sampled_from(WORDS),
)


def damaged(text, edits):
    for kind, a, b, word in edits:
        lines = text.split("\n")
        here, there = a % len(lines), b % len(lines)
        if kind in ("cut", "byte"):
            at = a % (len(text) + 1)
            text = text[:at] + (chr(b % 256) + text[at + 1 :] if kind == "byte" else "")
            continue
        if kind == "word":
            words = lines[here].split(" ")
            words[b % len(words)] = word
            lines[here] = " ".join(words)
        elif kind == "swap":
            lines[here], lines[there] = lines[there], lines[here]
        else:
            lines[here : here + 1] = [lines[here]] * (2 if kind == "double" else 0)
        text = "\n".join(lines)
    return text


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    path = tmp_path_factory.mktemp("damage")
    (path / "draw.dat").write_text(DRAW)
    return path


@pytest.fixture(scope="module")
def weather():
    return sundeck.read_weather("miami")


def checked(path, weather):
    case = prepare(sundeck.load(path), weather)
    printer_files(case)
    check_equations(case)


@pytest.mark.parametrize("text", TEXTS, ids=["heater", "odd", "others"])
def test_the_whole_decks_are_sound(folder, weather, text):
    (folder / "old.dck").write_text(text, encoding="utf-8")
    assert sundeck.run(folder / "old.dck", weather).checks["unconverged_steps"] == 0


@settings(derandomize=True, max_examples=400, deadline=20_000, database=None, suppress_health_check=list(HealthCheck))
@given(text=st.sampled_from(TEXTS), edits=st.lists(EDITS, min_size=1, max_size=3))
def test_a_cut_off_or_scrambled_deck_gets_a_located_message(folder, weather, text, edits):
    (folder / "old.dck").write_bytes(damaged(text, edits).encode("latin-1"))
    try:
        checked(folder / "old.dck", weather)
    except sundeck.InputError as error:
        assert error.faults
        assert all(fault.line and fault.file.endswith(("old.dck", "draw.dat")) for fault in error.faults), str(error)
