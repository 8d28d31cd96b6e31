"""Certified heat pumps, against hplib's own simulation."""

import sys

import pytest
from pytest import approx

from sundeck.components.plant import certified_heat_pump
from sundeck.engine import InputError

AIR_TO_WATER = "i-SHWAK V4 06"


@pytest.fixture
def hplib():
    return pytest.importorskip("hplib.hplib")


def unit(model, t_in=30, flow=2, **settings):
    load = {"flow": flow, "t_in": t_in, "fluid": "water"}
    return {"unit": {"type": "certified_heat_pump", "model": model, "t_air": 2, "load": load, **settings}}


@pytest.mark.parametrize("group", [1, 2, 4, 5, 6])
@pytest.mark.parametrize(("t_source", "t_air", "t_in"), [(-5, -5, 45), (4, 2, 30), (12, 18, 25)])
def test_heating(bench, hplib, group, t_source, t_air, t_in):
    model = hplib.load_database().query(f"Group == {group}")["Model"].iloc[0]
    expected = hplib.HeatPump(hplib.get_parameters(model)).simulate(t_source, t_in, t_air)
    source = {"flow": 2, "t_in": t_source, "fluid": "brine"}
    got = bench(
        unit(model, t_in, **({"t_air": t_source} if group in (1, 4) else {"t_fit_air": t_air, "source": source}))
    )
    assert (got["unit.heat"], got["unit.electricity"]) == approx((expected["P_th"], expected["P_el"]))


def test_a_brine_model_does_not_feel_the_air(bench, hplib):
    model = hplib.load_database().query("Group == 2")["Model"].iloc[0]
    source = {"flow": 2, "t_in": 0, "fluid": "brine"}
    cold, warm = (bench(unit(model, t_air=t_air, source=source)) for t_air in (-15, 20))
    assert (cold["unit.heat"], cold["unit.electricity"]) == (warm["unit.heat"], warm["unit.electricity"])
    assert cold["unit.heat"] == approx(hplib.HeatPump(hplib.get_parameters(model)).simulate(0, 30, -7)["P_th"])


def test_every_model_of_both_lists_equals_hplib(bench, hplib):
    tables = (hplib.load_all_heat_pumps(), hplib.load_database())  # of a name in both, hplib takes the second
    rows = {row: table.iloc[[k]] for table in tables for k, row in enumerate(table["Model"].str.strip())}
    del rows["Generic"]
    assert len(rows) > 3000
    source = {"flow": 50, "t_in": 2, "fluid": "brine"}
    parts = {f"m{k}": unit(name, flow=50, source=source, t_fit_air=2)["unit"] for k, name in enumerate(rows)}
    got = bench(parts, simulation={"record": ["*.heat", "*.electricity"]})
    for k, (name, row) in enumerate(rows.items()):
        expected = hplib.HeatPump(row.reset_index(drop=True)).simulate(2, 30, 2)
        if expected["COP"] > 1:  # below which hplib runs a heating rod
            found = got[f"m{k}.heat"], got[f"m{k}.electricity"]
            assert found == approx((max(expected["P_th"], 0), max(expected["P_el"], 0))), name


def test_a_demand_speeds_an_inverter_up(bench, hplib):
    expected = hplib.HeatPump(hplib.get_parameters(AIR_TO_WATER)).simulate(2, 30, 2, p_th_min=7000)
    got = bench(unit(AIR_TO_WATER, demand=7000))
    assert (got["unit.heat"], got["unit.electricity"]) == approx((7000, expected["P_el"]))


@pytest.mark.parametrize("t_air", [20, 35])
def test_cooling(bench, hplib, t_air):
    expected = hplib.HeatPump(hplib.get_parameters(AIR_TO_WATER)).simulate(t_air, 12, t_air, mode=2)
    got = bench(unit(AIR_TO_WATER, 12, t_air=t_air, signal=0, cooling_signal=1))
    assert (got["unit.cooling"], got["unit.electricity"]) == approx((-expected["P_th"], expected["P_el"]))


def test_beyond_the_fit_the_cop_is_one_and_it_says_so(bench, hplib):
    got = bench(unit(AIR_TO_WATER, 60, t_air=-30))
    assert got["unit.heat"] == approx(got["unit.electricity"])
    assert got["unit.outside_table"] == 1


def test_zero_flow(bench, hplib):
    got = bench(unit(AIR_TO_WATER, flow=0))
    assert (got["unit.electricity"], got["unit.load.t_out"]) == (0, 30)


@pytest.mark.parametrize("model", ["i-SHWAK V4 6", "advantix 06"])
def test_a_misspelt_model_gets_near_matches(bench, hplib, model):
    with pytest.raises(InputError, match=f'near it are .*"{AIR_TO_WATER}"'):
        bench(unit(model))


def test_without_hplib(bench, monkeypatch):
    certified_heat_pump._models.cache_clear()
    monkeypatch.setitem(sys.modules, "hplib", None)
    with pytest.raises(InputError, match=r"sundeck\[hplib\]"):
        bench(unit(AIR_TO_WATER))


def test_a_brine_fit_is_not_followed_far_from_its_only_test(bench, hplib):
    model = hplib.load_database().query("Group == 2")["Model"].iloc[0]
    near, far = (bench(unit(model, source={"flow": 2, "t_in": t_in, "fluid": "brine"})) for t_in in (15, 45))
    assert (far["unit.heat"], near.result.warnings) == (approx(near["unit.heat"]), [])
    assert "outside its table" in far.result.warnings[0]
