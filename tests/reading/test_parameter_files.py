"""Table parameters and lists of cases from files."""

import pytest
from pytest import approx

import sundeck

# 5 kW at -20 °C and 6 kW at 20 °C for a load at 35 °C, and 1 kW less at 55 °C.
AT = {"t_air": 10, "t_room": 40}
EXPECTED = 5750 - 250
AXES = {"source_temperatures": [-20, 20], "load_temperatures": [35, 55]}


@pytest.fixture
def heat(bench, tmp_path):
    def run(text, capacity=None, **settings):
        path = tmp_path / "h.csv"
        path.write_text(text, encoding="utf-8")
        capacity = capacity(str(path)) if callable(capacity) else {"file": str(path), **(capacity or {})}
        got = bench({"hp": {"type": "heat_pump", "cop": 3, "capacity": capacity, **AT, **settings}})
        run.warnings = got.result.warnings
        return got["hp.heat"]

    return run


@pytest.mark.parametrize(
    ("text", "capacity", "settings"),
    [
        ("source,W35 [kW],W55 [kW]\n-20,5,4\n20,6,5\n", {}, {}),
        ("load \\ source [kW];20;-20\n55;5;4\n35;6;5\n", {}, {}),
        ("Heating capacity (kW)\n\nsource,35 °C,131 °F\nA-20,5,4\nA20,6,5\n", {}, {}),
        ("Capacity in kW\nload,35,55\nsource,,\n-20,5,4\n20,6,5\n", {}, {}),
        ("Capacity kW\n,W35,W55\nA-20,5,4\nA20,6,5\n", {}, {}),
        ("source [kW],95°F,131°F\n-4,5,4\n68,6,5\n", {}, {}),
        (",35,55\n-20,5000,4000\n20,6000,5000\n", {}, AXES),
        (",-20,20\n35,5,6\n55,4,5\n", {"unit": "kW"}, {"load_temperatures": [35, 55]}),
        (",35,55\n-20,5,4\n20,6,5\n", {"unit": "kW", "rows": "source_temperatures"}, {}),
        ("source,load,capacity [kW]\n-20,35,5\n20,55,5\n20,35,6\n-20,55,4\n", {}, {}),
        ("t_source,t_load,Q_kW\n-20,35,5\n20,55,5\n20,35,6\n-20,55,4\n", {"column": "Q"}, AXES),
        ("source,a [kW],b [W]\n-20,5,4000\n20,6,5000\n", lambda f: [{"file": f, "column": c} for c in "ab"], AXES),
        ("source,a [kW]\n-20,5\n20,6\n", lambda f: [{"file": f, "column": "a"}, ["4 kW", "5 kW"]], AXES),
    ],
)
def test_two_way_tables(heat, text, capacity, settings):
    assert heat(text, capacity, **settings) == approx(EXPECTED)
    assert not heat.warnings


@pytest.mark.parametrize(
    ("text", "settings", "words"),
    [
        (",35,55\n-20,5,4\n20,6,5\n", {}, 'add rows = "source_temperatures" or "load_temperatures"'),
        ("source,35,55\n-15,5,4\n20,6,5\n", AXES, "has -15, 20 for source_temperatures, which are -20, 20 elsewhere"),
        ("source,35,55\n-20,5,\n20,6,5\n", {}, r"h.csv:2: .*has no value"),
        ("source,load,capacity\n-20,35,5\n20,55,5\n20,35,6\n", {}, "give each pair of them one row"),
    ],
)
def test_faults_of_two_way_tables(heat, text, settings, words):
    with pytest.raises(sundeck.InputError, match=words) as refusal:
        heat(text, **settings)
    assert len(refusal.value.faults) == 1


@pytest.mark.parametrize(("header", "value"), [("heat [W]", 5000), ("heat_W", 5000), ("heat", 5), ("heat (max)", 5)])
def test_the_unit_key_is_for_a_column_that_has_none(heat, header, value):
    assert heat(f"{header}\n{value}\n", {"column": "heat", "unit": "kW"}) == approx(5000)


def test_the_advice_on_the_decimal_mark_works(heat):
    text = 'source,heat [Btu/h]\n-20,"17,060"\n'
    with pytest.raises(sundeck.InputError, match="or give the option decimal"):
        heat(text, {"column": "heat"})
    assert heat(text, {"column": "heat", "decimal": "."}) == approx(5000, abs=1)


def test_a_code_in_a_table_gives_a_warning(heat):
    heat("heat [kW]\n5\n9999\n", {"column": "heat"}, source_temperatures=[-20, 20])
    assert "usual code for a missing value" in heat.warnings[0]


@pytest.fixture
def cases(tmp_path):
    def run(text, encoding="utf-8"):
        (tmp_path / "c.csv").write_bytes(text.encode(encoding))
        variables, reports = {"area": "1 m2", "volume": "1 L"}, {"V": {"mean": "volume", "unit": "L"}}
        deck = sundeck.Deck({"simulation": {"stop": "1 h"}, "variables": variables, "report": reports})
        return sundeck.run_sweep(deck, cases=tmp_path / "c.csv", jobs=1)

    return run


@pytest.mark.parametrize(
    "text",
    [
        "name;area;volume\na;2,5;1.500 L\nb;4,5;300 L\n",
        "name;volume\na;1.500 L\nb;0,3 m3\n",
        'name,area,volume\na,2.5,"1,500 L"\nb,1,300\n',
        "name,volume_m3,notes\na,1.5,south roof\nb,0.3,2 rows\n",
        "name,volume [m³]\nc,1.5\nh,0.3\n",
    ],
)
def test_lists_of_cases(cases, text):
    found = cases(text)
    assert found.total["V"] == approx([1500, 300])
    assert not found.warnings


def test_a_list_has_no_options_to_advise(cases):
    with pytest.raises(sundeck.InputError, match=r"write it as 1500 or 1,5000$"):
        cases('name,volume\na,"1,500 L"\n')


@pytest.mark.parametrize(
    ("text", "encoding", "words"),
    [
        ("name,volume\nbase,3\n#2 big,8\n", "utf-8", "c.csv:3: this line looks like a row"),
        ("name,volume,owner\nbase,3,the school\n", "utf-8", "passed over"),
        ("name,volume\nКрыша,3\n", "cp1251", 'has "Крыша"'),
        ("name,volume\nStřecha,3\n", "cp1250", "Windows-1252 was assumed"),
    ],
)
def test_doubts_about_a_list(cases, text, encoding, words):
    assert words in cases(text, encoding).notes()[0]


def test_a_misspelt_column_is_no_note(cases):
    with pytest.raises(sundeck.InputError, match='did you mean "volume"'):
        cases("name,volme\na,large\n")


@pytest.mark.parametrize("cell", ["2.25-", "(2.25)"])
def test_an_accountants_negative_number_is_not_read_as_positive(cases, cell):
    with pytest.raises(sundeck.InputError, match="may be a negative number"):
        cases(f"name,volume\na,{cell}\n")
