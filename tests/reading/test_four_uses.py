"""Weather, data files, table parameters and case lists read the same table alike."""

import random

import numpy as np
import pytest
from pytest import approx

import sundeck
from tests.reading.spellings import POWERS, UNITS, hours, write

ROWS = 6
SITE = {"latitude": 50, "longitude": 0, "utc_offset": 0}


def as_data(path, bench):
    columns = {"temperature": {"unit": "degC"}, "power": {"unit": "W"}}
    history = bench({"log": {"type": "data_file", "file": str(path), "columns": columns}}, hours=ROWS).result.history
    return history["log.temperature.value"].tolist(), history["log.power.value"].tolist()


def as_parameters(path, bench):
    parts = {
        name: {"type": "schedule", "unit": unit, "period": ROWS, "values": {"file": str(path), "column": name}}
        for name, unit in (("temperature", "degC"), ("power", "W"))
    }
    history = bench(parts, hours=ROWS).result.history
    return history["temperature.value"].tolist(), history["power.value"].tolist()


def as_cases(path):
    reports = {"T": {"mean": "temperature", "unit": "degC"}, "P": {"mean": "power", "unit": "W"}}
    variables = {"temperature": "0 degC", "power": "1 W"}
    deck = sundeck.Deck({"simulation": {"stop": "1 h"}, "variables": variables, "report": reports})
    found = sundeck.run_sweep(deck, cases=path, jobs=1)
    assert not found.warnings
    return found.total["T"].tolist(), found.total["P"].tolist()


@pytest.mark.parametrize("seed", range(60))
def test_the_same_numbers_in_any_spelling(seed, tmp_path, bench):
    chance = random.Random(seed)
    temperatures = [round(chance.uniform(-20, 40), 1) for _ in range(ROWS)]
    powers = [round(chance.uniform(0, 25_000), 1) for _ in range(ROWS)]
    (degrees, convert), (watts, factor) = (chance.choice(list(units.values())) for units in (UNITS, POWERS))
    columns = {
        "temperature": (degrees, [convert(value) for value in temperatures]),
        "power": (watts, [value * factor for value in powers]),
    }
    timed = write(random.Random(seed), tmp_path, "timed", {"time": ([], hours(ROWS))} | columns)
    listed = write(random.Random(seed), tmp_path, "listed", {"name": ([], list("uvwxyz"))} | columns)

    expected = approx(temperatures, abs=1e-5), approx(powers, abs=1e-2)
    assert sundeck.read_weather(timed, **SITE).columns["t_air"].tolist() == expected[0]
    assert as_data(timed, bench) == expected
    assert as_parameters(timed, bench) == expected
    assert as_cases(listed) == expected


@pytest.mark.parametrize("encoding", ["gbk", "cp932", "cp949", "cp850", "mac_roman", "cp1251"])
def test_a_degree_sign_in_a_code_page(tmp_path, encoding):
    path = tmp_path / "w.csv"
    path.write_bytes("time,t_air [°F]\n2023-01-01 00:00,32\n2023-01-01 01:00,50\n".encode(encoding))
    assert sundeck.read_weather(path, **SITE).columns["t_air"] == approx(np.array([0, 10]))
