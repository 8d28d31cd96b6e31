import random
import re
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import sundeck
from sundeck.engine.deck.files import shipped_decks
from sundeck.engine.deck.lines import key_lines

HOT_WATER = shipped_decks()["hot-water"].read_text(encoding="utf-8")
WEEK = {"simulation.stop": "01-07"}
MANUAL = (Path(__file__).parents[2] / "docs" / "decks.md").read_text(encoding="utf-8")


@pytest.fixture(scope="module")
def greensboro():
    return sundeck.read_weather("greensboro")


def faults_of(deck, **options):
    with pytest.raises(sundeck.InputError) as caught:
        sundeck.run(deck, **options)
    return [str(fault) for fault in caught.value.faults]


def test_every_fault_is_listed_with_its_line(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("house.toml").write_text("""\
[simulation]
weather = "nowhere.epw"
stepp = "1 h"
[variables]
a = "b * 2"
b = "a + 1"
[components]
tank = { type = "tank", volume = "300 kg" }
control = { type = "differential", high = "tank.t_top" }
pump = { type = "pump", flow = 0.1, signal = "control.singal" }
exchanger = { type = "heat_exchanger", effectiveness = 1.5 }
other = { type = "tnak" }
[circuits.loop]
fluid = "water"
path = [
    "tank.source -> pump -> exchanger.hot",
]
[report]
Q = { integral = "tank.loss", unit = "kW" }
F = "QQ / 2"
""")
    expected = [
        r"2: simulation.weather: .*nowhere.epw",
        r'3: simulation.stepp: unknown key; did you mean "step"\?',
        r"5: variables.a: depends on itself: a -> b -> a",
        r'8: components.tank.volume: "300 kg" is a mass, but a volume is needed, such as "300 L"',
        r'9: components.control: input "low" is not wired',
        r'10: components.pump.signal: no output "control.singal"; did you mean "control.signal"\?',
        r"11: components.exchanger.effectiveness: is 1.5, but must be at most 1",
        r'11: components.exchanger: "exchanger.cold" is in no circuit',
        r'12: components.other.type: no component type "tnak"; did you mean "tank"\?',
        r'16: circuits.loop.path: the circuit is open after "exchanger.hot"',
        r'16: circuits.loop.path: the circuit is open before "tank.source"',
        r'19: report.Q.unit: "kW" is a power, but the report is an energy',
        r'20: report.F: no report or variable "QQ"',
    ]
    found = faults_of("house.toml")
    assert [pattern for pattern in expected if not any(re.match(f"house.toml:{pattern}", one) for one in found)] == []
    assert len(found) == len(expected), found


def test_lines_of_keys():
    text = (
        'a = """\n[x]\n"""  # b = 1\n[t."u"]\nv = [\n 1.5,\n { w = "]" },\n]\n'
        + "y.z = 2\n[[list]]\nk = 1\n[[list]]\nk = 2\n"
    )
    lines = key_lines(text)
    keys = [("a",), ("t", "u", "v", "0"), ("t", "u", "v", "1", "w"), ("t", "u", "y", "z"), ("list", "1", "k")]
    assert [lines[key] for key in keys] == [1, 6, 7, 9, 13]
    assert ("x",) not in lines


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("area = 6 m2", "in quotes"),
        ("area = 1,5", "with a point"),
        ("area = “6 m2”", "straight quotes"),
        ('f = "C:\\w.epw"', "with /"),
    ],
)
def test_broken_toml_gets_a_hint(line, message):
    with pytest.raises(sundeck.InputError, match=f"deck:2: not valid TOML.*{message}"):
        sundeck.Deck.from_toml(f"[variables]\n{line}\n")


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_deck_as_editors_save_it(tmp_path, encoding, greensboro):
    path = tmp_path / "my décks" / "wärme 1.toml"
    path.parent.mkdir()
    path.write_bytes(HOT_WATER.replace("m2", "m²").replace("degC", "°C").replace("\n", "\r\n").encode(encoding))
    assert sundeck.run(path, greensboro, set=WEEK).total == sundeck.run("hot-water", greensboro, set=WEEK).total


def test_a_deck_extends_another(tmp_path, greensboro):
    (tmp_path / "mine.toml").write_text(
        'extends = "hot-water"\nvariables.area = "3 m2"\ncomponents.tank.nodes = 2\nreport.QSUN = false\n'
    )
    mine = sundeck.run(tmp_path / "mine.toml", greensboro, set=WEEK).total
    same = sundeck.run("hot-water", greensboro, set=WEEK | {"area": 3, "tank.nodes": 2}).total
    del same["QSUN"]
    assert mine == same


def test_an_include_loop_is_named(tmp_path):
    (tmp_path / "a.toml").write_text('extends = "b.toml"')
    (tmp_path / "b.toml").write_text('[components]\nx = { subsystem = "a.toml" }')
    with pytest.raises(sundeck.InputError, match=r"b.toml:2: .*a.toml -> b.toml -> a.toml"):
        sundeck.load(tmp_path / "a.toml")


def test_the_manuals_first_deck_runs(greensboro):
    result = sundeck.run(sundeck.Deck.from_toml(re.findall(r"```toml\n(.*?)```", MANUAL, re.DOTALL)[0]), greensboro)
    assert 0.7 < result.total["F"] < 0.9
    assert result.checks["unconverged_steps"] == 0


@pytest.mark.parametrize("in_file", [False, True])
def test_a_subsystem_is_used_twice(tmp_path, greensboro, in_file):
    text = re.findall(r"```toml\n(.*?)```", MANUAL, re.DOTALL)[-1]
    if in_file:
        part, text = text.removeprefix("[subsystems.array]").split("[components]")
        (tmp_path / "array.toml").write_text(part)
        text = "[components]" + text.replace('"array"', '"array.toml"')
    deck = sundeck.Deck.from_toml(text, folder=tmp_path).add("tank", "tank", volume=1e6, t_initial=5)
    deck.report("E", integral="east.panel.gain").report("W", integral="west.panel.gain").report(
        "R", "W / west.area", unit="kWh/m2"
    )
    changes = WEEK | {"west.azimuth": 90, "west.area": 8, "west.pump.flow": 400}
    total = sundeck.run(deck, greensboro, set=changes).total
    assert total["W"] == pytest.approx(2 * total["E"], rel=1e-4)
    assert total["R"] == pytest.approx(total["W"] / 8)
    assert total["E"] > 5


def test_set_takes_the_decks_unit(greensboro):
    def load(changes):
        return sundeck.run("hot-water", greensboro, set=WEEK | changes).total

    assert load({"volume": 200}) == load({"volume": "200 L"}) == load({"tank.volume": "200"})
    assert load({"set_point": "131 degF"}) == pytest.approx(load({}))
    assert load({"daily": "200 L/day"}) == pytest.approx(load({}))
    assert load({"roof.sky": "perez"})["QSUN"] > load({})["QSUN"]
    assert load({"mains.constant": 15})["QLOAD"] == pytest.approx(7 * 200 * 4190 * 40 / 3.6e6)


@pytest.mark.parametrize(
    ("changes", "message"),
    [
        ({"aera": 3}, 'did you mean "area"'),
        ({"tank.node": 3}, 'did you mean "tank.nodes"'),
        ({"area": "3 kg"}, "is a mass, but an area is needed"),
        ({"area": "1,5"}, "comma"),
        ({"area": -3}, "is -3 m2, but must be at least 0 m2"),
        ({"tank.nodes": 2.5}, "whole number"),
        ({"tank.nodes": 10**6}, "at most 500"),
        ({"simulation.step": "7 min"}, "must divide an hour"),
        ({"simulation.step.size": "10 min"}, "needs a finite number"),
        ({"simulation.years": 10**6}, "1 to 200"),
        ({"simulation.start": "13-01"}, "not a date"),
        ({"collector.area": "tank.loss * 1 m2/W"}, "must be constant"),
    ],
)
def test_bad_changes_are_refused(greensboro, changes, message):
    assert message in "\n".join(faults_of("hot-water", weather=greensboro, set=changes))


def test_a_deck_built_in_python_is_saved_and_read_again(tmp_path):
    deck = sundeck.Deck().simulation(weather="greensboro", stop="01-03").variables(size="2 m2")
    deck.add("roof", "plane", tilt="site.latitude + 10 deg").report("H", integral="roof.total * size")
    deck.save(tmp_path / "built.toml")
    assert sundeck.run(tmp_path / "built.toml").total == sundeck.run(deck).total != {"H": 0}


def test_the_order_of_a_deck_changes_nothing(greensboro):
    def shuffled(value):
        if not isinstance(value, dict):
            return value
        return {name: shuffled(value[name]) for name in chance.sample(sorted(value), len(value))}

    chance, deck = random.Random(1), sundeck.load("hot-water")
    expected = sundeck.run(deck, greensboro).total
    for _ in range(3):
        assert sundeck.run(sundeck.Deck(shuffled(deck.root.plain())), greensboro).total == pytest.approx(
            expected, rel=1e-12
        )


def test_false_removes_the_simulation_table_with_its_weather():
    deck = sundeck.load("hot-water")
    assert deck.weather()
    assert deck.update({"simulation": False}).weather() is None


def test_a_later_format_is_refused():
    with pytest.raises(sundeck.InputError, match="deck:1: format: this deck is of format 2"):
        sundeck.Deck.from_toml("format = 2")


JUNK = [
    "",
    '"',
    "{",
    "[",
    "]",
    "=",
    "-1",
    "0",
    "1e400",
    "nan",
    "true",
    "[]",
    "{}",
    "[[1]]",
    '""',
    '"x"',
    '"1 kg"',
    "{a=1}",
    "1979-05-27",
]
WORDS = [found.span() for found in re.finditer(r'"[^"\n]*"|[\w.]+|\{[^{}\n]*\}', HOT_WATER)]


@settings(derandomize=True, max_examples=400, deadline=None)
@given(
    st.sampled_from(WORDS),
    st.one_of(st.sampled_from(JUNK), st.sampled_from(WORDS).map(lambda at: HOT_WATER[at[0] : at[1]])),
    st.booleans(),
)
def test_a_damaged_deck_gives_a_located_message(greensboro, place, junk, cut):
    text = HOT_WATER[: place[0]] + junk + ("" if cut else HOT_WATER[place[1] :])
    try:
        sundeck.Deck.from_toml(text).check(greensboro)
    except sundeck.InputError as error:
        assert error.faults
        assert all(fault.file == "deck" and fault.message for fault in error.faults), error
