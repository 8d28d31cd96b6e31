"""Radiators, burners, the heating curve and the PID controller, against values worked by hand."""

import math

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import solve_ivp

import sundeck
from tests.components.streams import water


def radiator(bench, flow, t_in, **given):
    return bench({"x": {"type": "radiator", "capacity": 2000, "t_room": 20, "fluid": water(t_in, flow), **given}})


@pytest.mark.parametrize("exponent", [1, 1.3])
def test_a_radiator_gives_its_rating_at_the_rating_point(bench, exponent):
    found = radiator(bench, 0.05, 75, exponent=exponent)
    assert (found["x.heat"], found["x.t_out"]) == approx((2000, 65))


def test_at_55_and_45_it_follows_the_power_of_the_logarithmic_mean(bench):
    heat = 2000 * (math.log(55 / 45) / math.log(35 / 25)) ** 1.3
    assert radiator(bench, heat / 40_000, 55)["x.heat"] == approx(heat, rel=0.002)


@pytest.mark.parametrize("flow", [0, 1e-7])
def test_with_no_flow_it_is_as_warm_as_the_room(bench, flow):
    found = radiator(bench, flow, 75)
    assert (found["x.heat"], found["x.t_out"]) == approx((flow * 4000 * 55, 20))


def boiler(bench, **given):
    return bench({"x": {"type": "boiler", "capacity": 10_000, "efficiency": 0.8, **given}})


def test_a_boiler_meets_what_it_can_of_a_demand(bench):
    found = boiler(bench, demand=12_000, burns="oil")
    assert (found["x.heat"], found["x.unmet"], found["x.fuel"], found["x.loss"]) == approx((1e4, 2000, 12_500, 2500))
    assert found["x.fuel_mass"] == approx(12_500 / 43e6)
    assert found["x.co2"] / found["x.fuel_mass"] == approx(0.87 * 44 / 12, rel=0.01)  # oil is 87 % carbon


def test_fuel_counted_on_its_higher_value_weighs_less(bench):
    lower, higher = (boiler(bench, heating_value=basis)["x.fuel_mass"] for basis in ("lower", "higher"))
    assert higher / lower == approx(0.9)


def test_it_modulates_to_its_set_point_and_idles_the_rest(bench):
    found = boiler(bench, fluid=water(50, flow=0.1), t_set=60, standby=100, power=50)
    assert (found["x.t_out"], found["x.running"], found["x.electricity"]) == approx((60, 0.4, 20))
    assert found["x.fuel"] == approx(4000 / 0.8 + 60)


def test_a_condensing_boiler_goes_by_its_return(bench):
    table = {"return_temperatures": [30, 60], "efficiencies": [1.08, 0.96]}
    assert boiler(bench, fluid=water(40, flow=0.2), signal=0.5, **table)["x.fuel"] == approx(5000 / 1.04)


@pytest.mark.parametrize(("kind", "fluid"), [("boiler", "water"), ("furnace", "air")])
def test_with_no_flow_nothing_burns(bench, kind, fluid):
    found = boiler(bench, type=kind, fluid={"flow": 0, "t_in": 30, "fluid": fluid})
    assert (found["x.fuel"], found["x.heat"], found["x.t_out"]) == (0, 0, 30)


def test_a_furnace_gets_part_of_its_heat_from_the_blower(bench):
    found = boiler(bench, type="furnace", power=400, signal=0.5)
    assert (found["x.room_heat"], found["x.electricity"], found["x.fuel"]) == approx((5000, 200, 4800 / 0.8))


def test_a_set_point_with_no_stream_is_refused(bench):
    with pytest.raises(sundeck.InputError, match="t_set: needs a stream"):
        boiler(bench, t_set="40 degC + time.hour * 1 K")


def test_more_heat_than_the_fuel_holds_is_refused(bench):
    with pytest.raises(sundeck.InputError, match=r"efficiency: is 1.05, but gas can give no more than 1.00"):
        boiler(bench, efficiency=1.05, heating_value="higher")


def curve(bench, t_air, hours=1, **given):
    return bench({"x": {"type": "heating_curve", "t_air": t_air, **given}}, hours=hours)


@pytest.mark.parametrize(("t_air", "t_supply"), [(-12, 36), (4, 28), (30, 24), (-40, 40)])
def test_a_straight_heating_curve_within_its_limits(bench, t_air, t_supply):
    assert curve(bench, t_air, t_design_supply=36, t_min=24, t_max=40)["x.t_supply"] == approx(t_supply)


@pytest.mark.parametrize(("t_air", "t_room"), [(-12, 20), (0, 20), (10, 22)])
def test_radiators_on_their_curve_give_what_the_house_loses(bench, t_air, t_room):
    design = {"t_design_supply": 75, "spread": 10, "exponent": 1.3, "t_room": t_room}
    t_supply = curve(bench, t_air, **design)["x.t_supply"]
    assert radiator(bench, 0.05, t_supply, t_room=t_room)["x.heat"] == approx(2000 * (t_room - t_air) / 32, rel=0.003)


def test_a_damped_curve_ends_the_season_late(bench):
    table = {"air_temperatures": [0, 20], "supply_temperatures": [40, 20], "t_limit": 15, "band": 0, "damping": 10}
    found = curve(bench, "if(time.elapsed < 1 h, 0 degC, 20 degC)", 24, **table)
    assert found.result.series("x.signal").sum() == approx(1 + 10 * math.log(4), abs=0.1)
    assert found["x.t_supply"] == approx(20 + 200 * (math.exp(-2.2) - math.exp(-2.3)), abs=0.01)


def controlled(bench, step, hours=12, t_initial=19.5, **tuning):
    house = {"type": "house", "ua": 200, "capacity": 7.2e6, "t_air": 0, "t_initial": t_initial}
    control = {"type": "pid", "measured": "house.temperature", "set_point": 20, "band": 2, **tuning}
    found = bench({"house": {**house, "heat": "8 kW * control.signal"}, "control": control}, hours=hours, step=step)
    return found.result.series("house.temperature").reshape(hours, -1).mean(axis=1)


def by_scipy(t_initial, ti, td, hours=12):
    def rates(_, state):
        t, integral, filtered, _ = state
        slope = (t - filtered) * 10 / td if td else 0
        wanted = (20 - t - td * slope) / 2 + integral
        signal = np.clip(wanted, 0, 1)
        return (8000 * signal - 200 * t) / 7.2e6, ((20 - t) / 2 + signal - wanted) / ti, slope, t

    times = 3600 * np.arange(hours + 1)
    solved = solve_ivp(rates, times[[0, -1]], [t_initial, 0, t_initial, 0], "LSODA", times, rtol=1e-9, atol=1e-9)
    return np.diff(solved.y[3]) / 3600


@pytest.mark.parametrize("step", ["1 h", "1 min"])
@pytest.mark.parametrize(("t_initial", "ti", "td"), [(19.5, 3600, 0), (10, 1800, 0), (19.5, 3600, 1200)])
def test_a_pid_follows_its_differential_equations_at_any_step(bench, step, t_initial, ti, td):
    found = controlled(bench, step, t_initial=t_initial, integral_time=ti, derivative_time=td)
    assert found == approx(by_scipy(t_initial, ti, td), abs=0.03)


def test_it_does_not_wind_up_in_hours_at_its_limit(bench):
    assert controlled(bench, "1 h", t_initial=5, integral_time=1800).max() < 20.7


def test_proportional_control_leaves_its_offset(bench):
    assert controlled(bench, "1 h")[-1] == approx(20 * 4000 / 4200, abs=0.001)


def test_a_fast_loop_holds_a_mixing_valve_on_its_set_point(bench):
    tuning = {"action": "lowers", "set_point": 40, "band": 50, "integral_time": 60}
    control = {"type": "pid", "measured": "70 degC - 40 K * control.signal", **tuning}
    assert bench({"control": control}, hours=3)["control.signal"] == approx(0.75, abs=0.001)
