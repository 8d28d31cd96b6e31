"""Arrays and hybrid collectors: by hand, and against pvlib and Kern and Russell's lines."""

import csv
import math

import numpy as np
import pandas as pd
import pvlib
import pytest
from pytest import approx

from sundeck.components.electric._modules import _listing, find_module
from sundeck.components.electric.pv_module import maximum_power_point
from sundeck.engine import InputError
from tests.components.streams import water

MODULE = "Canadian Solar Inc. CS6K-300MS"
CELLS = {"efficiency": 0.114, "t_reference": 0, "temperature_coefficient": -0.0005 / 0.114}
HYBRID = {"type": "pv_thermal", "area": 2, "fr_tau_alpha": 0.75, "fr_ul": 5.9, **CELLS}


@pytest.fixture
def outdoors(bench):
    """Runs components on one roof in whole steps, so that a row of the history is one use of their equations."""

    def run(components, hours=240):
        placed = {name: {"plane": "roof", **keys} for name, keys in components.items()}
        roof = {"type": "plane", "tilt": 30}
        return bench(
            {"roof": roof, **placed}, hours, simulation={"weather": "greensboro", "switching": "hold"}
        ).result.series

    return run


@pytest.fixture(scope="module")
def cec():
    return pvlib.pvsystem.retrieve_sam("CECMod")


def test_by_hand_the_linear_array_is_kern_and_russells_equations_8_and_11(outdoors):
    series = outdoors({"pv": {"type": "pv", "area": 10, "noct": 20 + 0.8 * 31.3, **CELLS}})
    sun = series("roof.total")
    t_cell = series("pv.t_air") + 0.0313 * sun
    assert sun.max() > 800
    assert series("pv.power") == approx(10 * sun * (0.114 - 0.0005 * t_cell), rel=1e-5)


@pytest.mark.parametrize("flow", [0, 0.03])
def test_by_hand_a_hybrids_plate_is_in_balance_at_the_temperature_of_its_cells(outdoors, flow):
    series = outdoors({"h": HYBRID | {"fr": 0.9, "fluid": water(35, flow)}})
    sun, t_cell, t_air = series("roof.total"), series("h.t_cell"), series("h.t_air")
    assert series("h.power") == approx(2 * sun * (0.114 - 0.0005 * t_cell), rel=1e-5)
    kept = 2 * (0.75 * sun - 5.9 * (t_cell - t_air)) / 0.9
    assert series("h.gain") + series("h.power") == approx(kept, abs=0.01)
    if flow:
        assert series("h.gain") == approx(2 * (0.75 * sun - 5.9 * (35 - t_air)) - 0.9 * series("h.power"), abs=0.01)
    else:
        assert not series("h.gain").any()
        assert series("h.t_out") == approx(t_cell, abs=1e-3)


def test_by_hand_no_area_gives_nothing(outdoors):
    series = outdoors(
        {
            "h": HYBRID | {"area": 0, "fluid": water(35, flow=0.03)},
            "pv": {"type": "pv", "area": 0, "efficiency": 0.2},
            "m": {"type": "pv_module", "module": MODULE, "count": 0},
        }
    )
    assert not any(series(name).any() for name in ("h.gain", "h.power", "pv.power", "m.power"))


def test_published_a_hybrid_in_full_sun_has_the_line_of_equation_7(outdoors):
    """The report's intercept takes off the cells' efficiency at 0 °C, so the air is at that."""
    series = outdoors({f"h{t}": HYBRID | {"fr": 1, "t_air": 0, "fluid": water(t, flow=0.03)} for t in (0, 50)}, 2400)
    sun = series("roof.total")
    bright = abs(sun - 1000) < 30
    assert bright.any()
    for t in (0, 50):
        assert (series(f"h{t}.gain")[bright] / (2 * sun[bright])) == approx(0.636 - 5.4 * t / sun[bright], abs=1e-3)


def test_peer_every_listed_module_has_pvlibs_maximum_power(cec):
    names = ("I_L_ref", "I_o_ref", "R_s", "R_sh_ref", "a_ref")
    light, dark, series, shunt, thermal = cec.loc[list(names)].to_numpy(dtype=float)
    for suns in (1, 0.01):
        theirs = pvlib.pvsystem.singlediode(suns * light, dark, series, shunt / suns, thermal)["p_mp"]
        rows = zip(suns * light, dark, thermal, series, suns / shunt, strict=True)
        np.testing.assert_allclose([np.prod(maximum_power_point(*row)) for row in rows], theirs, rtol=1e-6)


def test_every_module_of_the_list_is_found_by_its_name(cec):
    names = [row[0] for row in csv.reader(_listing()[1])]
    assert len(names) == cec.shape[1] > 20_000
    for name, light in zip(names, cec.loc["I_L_ref"], strict=True):
        row = find_module(name)
        assert (row["Name"], float(row["I_L_ref"])) == (name, approx(light))
        assert all(
            math.isfinite(float(row[key])) for key in ("I_o_ref", "alpha_sc", "Adjust", "a_ref", "R_s", "R_sh_ref")
        )


@pytest.mark.filterwarnings("ignore:DatetimeIndex", "ignore:invalid value")
@pytest.mark.parametrize("module", ["Canadian_Solar_Inc__CS6K_300MS", "First_Solar__Inc__FS_6420"])
def test_peer_a_year_agrees_with_pvlibs_model_chain(outdoors, cec, module):
    """pvlib reads the weather file itself, and takes the sun at the middle of each hour."""
    series = outdoors({"pv": {"type": "pv_module", "module": module, "count": 12}}, 8760)
    weather, site = pvlib.iotools.read_tmy3(pvlib.__path__[0] + "/data/723170TYA.CSV", coerce_year=1990)
    weather.index -= pd.Timedelta("30min")
    system = pvlib.pvsystem.PVSystem(
        surface_tilt=30,
        albedo=0.2,
        modules_per_string=12,
        module_parameters=cec[module].to_dict() | {"a_r": 0.16},
        temperature_model_parameters={"u0": 25, "u1": 6.84},
        inverter_parameters={"pdc0": 1e4},
    )
    chain = pvlib.modelchain.ModelChain(
        system,
        pvlib.location.Location.from_tmy(site),
        transposition_model="isotropic",
        aoi_model="martin_ruiz",
        spectral_model="no_loss",
        dc_model="cec",
    )
    chain.run_model(weather[["ghi", "dni", "dhi", "temp_air", "wind_speed"]])
    # The chain lets all diffuse light through, so it is run again with pvlib's own reflection of that.
    light, passed = chain.results.total_irrad, pvlib.iam.martin_ruiz_diffuse(30, 0.16)
    sky, ground = passed.values() if isinstance(passed, dict) else passed
    effective = (
        light.poa_direct * chain.results.aoi_modifier + light.poa_sky_diffuse * sky + light.poa_ground_diffuse * ground
    )
    again = weather[["temp_air", "wind_speed"]].assign(effective_irradiance=effective, poa_global=light.poa_global)
    chain.run_model_from_effective_irradiance(again)
    theirs, ours = chain.results.dc["p_mp"].fillna(0).to_numpy(), series("pv.power")
    assert ours.sum() == approx(theirs.sum(), rel=0.005)
    assert np.sqrt(np.mean((ours - theirs) ** 2)) < 0.005 * theirs.max()


@pytest.mark.parametrize(
    ("name", "advice"),
    [
        ("cs6k 300ms", MODULE),
        ("Canadien Solar CS6K-300MS", MODULE),
        ("SunPower", r"or one of \d+ more"),
        ("", "a maker"),
    ],
)
def test_an_unknown_module_gets_near_matches(outdoors, name, advice):
    with pytest.raises(InputError, match=f"pv.module: .*{advice}"):
        outdoors({"pv": {"type": "pv_module", "module": name}})


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ({"fr": 0.7}, "less than fr_tau_alpha"),
        ({"efficiency": 0.95}, "more than the plate"),
        ({"fr_ul": 0.5}, "run away"),
    ],
)
def test_an_impossible_hybrid_is_refused(outdoors, keys, message):
    with pytest.raises(InputError, match=message):
        outdoors({"h": HYBRID | keys | {"fluid": water(35, flow=0.03)}})
