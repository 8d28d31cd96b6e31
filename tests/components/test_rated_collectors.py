import math

import numpy as np
import pytest
from scipy.integrate import solve_ivp

import sundeck
from sundeck.engine import InputError

CP = 4190
RATING = {"area": 4, "eta0": 0.8, "a1": 3.5, "a2": 0.015}
TUBES = {"angles": [0, 30, 60], "longitudinal": [1, 0.98, 0.85], "transversal": [1, 1.1, 1.4]}
# In whole steps, so that a row of the history is one use of the equations.
JUNE = {"weather": "greensboro", "start": "06-10", "stop": "06-12", "switching": "hold"}


def stream(flow=0.08, t_in=60, fluid="water"):
    return {"flow": flow, "t_in": t_in, "fluid": fluid}


def wired(**changes):
    return {"c": {"type": "wired_collector", **RATING, "beam": 900, "t_air": 10, "fluid": stream(), **changes}}


def outdoors(bench, kind, plane=None, **changes):
    """Three June days; gives a function from a name to its series."""
    collector = {"type": kind, "plane": "roof", **RATING, "fluid": stream(), **changes}
    return bench(
        {"roof": {"type": "plane", "tilt": 40, **(plane or {})}, "c": collector}, simulation=JUNE
    ).result.series


def refusal(collector):
    components = {"roof": {"type": "plane", "tilt": 40}, "c": {"plane": "roof", "fluid": stream(), **collector}}
    with pytest.raises(InputError) as caught:
        sundeck.run(sundeck.Deck({"simulation": JUNE, "components": components}))
    return str(caught.value)


class TestAnalytic:
    @pytest.mark.parametrize(("rated_on", "position"), [("inlet", 0), ("mean", 0.5), ("outlet", 1)])
    def test_at_the_test_flow_the_rating_holds(self, bench, rated_on, position):
        got = bench(wired(rated_on=rated_on, test_flow=0.005, fluid=stream(0.02)))
        excess = 60 + position * (got["c.t_out"] - 60) - 10
        assert got["c.gain"] == pytest.approx(4 * (0.8 * 900 - 3.5 * excess - 0.015 * excess**2), rel=1e-6)

    def test_another_flow_follows_the_flow_factor(self, bench):
        test, use = 0.02 * CP, 0.003 * CP
        f_ul = -test * math.log(1 - 3.5 / test)
        ratio = use * (1 - math.exp(-f_ul / use)) / 3.5
        got = bench(wired(a2=0, rated_on="inlet", test_flow=0.02, fluid=stream(0.012)))
        assert got["c.gain"] == pytest.approx(4 * ratio * (720 - 3.5 * 50), rel=1e-6)

    def test_three_in_series_follow_the_series_factor(self, bench):
        k = 4 / 3 * 3.5 / (0.02 * CP)
        got = bench(wired(a2=0, rated_on="inlet", in_series=3, fluid=stream(0.02)))
        assert got["c.gain"] == pytest.approx(4 * (1 - (1 - k) ** 3) / (3 * k) * (720 - 3.5 * 50), rel=1e-6)

    def test_a_long_row_at_low_flow_follows_the_balance_along_it(self, bench):
        def warming(_, t):
            return (720 - 3.5 * (t - 10) - 0.015 * (t - 10) ** 2) / (0.008 * CP)

        t_out = solve_ivp(warming, (0, 4), [20], rtol=1e-9).y[0, -1]
        assert bench(wired(in_series=10, fluid=stream(0.008, 20)))["c.t_out"] == pytest.approx(t_out, abs=0.02)

    @pytest.mark.parametrize("flow", [0, 1e-9])
    def test_with_no_flow_it_stagnates(self, bench, flow):
        got = bench(wired(test_flow=0.02, fluid=stream(flow)))
        assert got["c.t_out"] == pytest.approx(10 + max(np.roots([0.015, 3.5, -720])), rel=1e-6)
        assert got["c.gain"] == pytest.approx(0, abs=1e-3)

    @pytest.mark.parametrize("step", ["1 h", "1 min"])
    def test_its_heat_capacity_cools_exponentially(self, bench, step):
        got = bench(wired(a2=0, beam=0, capacity="9 kJ/(m2*K)", t_initial=90, fluid=stream(0)), step=step)
        units = 3.5 * 3600 / 9000
        mean = 10 + 80 * (1 - math.exp(-units)) / units
        assert got.result.series("c.t_out").mean() == pytest.approx(mean, rel=1e-6)

    def test_flow_flushes_out_the_heat_that_it_held(self, bench):
        got = bench(wired(a1=1e-6, a2=0, beam=0, capacity=9000, t_initial=90))
        assert got["c.gain"] * 3600 == pytest.approx(4 * 9000 * 30, rel=1e-5)

    @pytest.mark.parametrize(
        ("optics", "angle", "share"),
        [
            ({"b0": 0.1, "b1": 0.02}, 60, 0.88),
            ({"b0": 0.1}, 90, 0),
            ({"angles": [40, 60], "modifiers": [0.96, 0.8]}, 20, 0.98),
            ({"angles": [40, 60], "modifiers": [0.96, 0.8]}, 50, 0.88),
            ({"angles": [40, 60], "modifiers": [0.96, 0.8]}, 75, 0.4),
        ],
    )
    def test_modifiers(self, bench, optics, angle, share):
        got = bench(wired(**optics, incidence=angle, kd=0.9, sky_diffuse=80, ground_reflected=20))
        assert got["c.effective"] == pytest.approx(900 * share + 90, rel=1e-6)

    def test_diffuse_light_comes_from_its_equivalent_angle(self, bench):
        got = bench(wired(b0=0.1, beam=0, sky_diffuse=100, tilt=0))
        assert got["c.effective"] == pytest.approx(100 * (1 - 0.1 * (1 / math.cos(math.radians(59.7)) - 1)), rel=1e-4)

    @pytest.mark.parametrize("tubes", ["up-slope", "level"])
    def test_tubes_multiply_their_two_modifiers(self, bench, tubes):
        series = outdoors(bench, "evacuated_tube", **TUBES, kd=1.2, tubes=tubes)
        along, across = [series("roof.longitudinal"), series("roof.transversal")][:: 1 if tubes == "up-slope" else -1]
        share = np.interp(along, [0, 30, 60, 90], [1, 0.98, 0.85, 0])
        share *= np.interp(across, [0, 30, 60, 90], [1, 1.1, 1.4, 0])
        assert series("c.effective") == pytest.approx(share * series("roof.beam") + 1.2 * series("roof.diffuse"), 1e-5)

    def test_tubes_weigh_diffuse_light_over_the_hemisphere(self, bench):
        # A projected angle is distributed as its cosine, so a modifier of that cosine has the mean π/4.
        angles = list(range(0, 91, 2))
        tables = {"angles": angles, "longitudinal": [1] * 46, "transversal": np.cos(np.radians(angles)).tolist()}
        series = outdoors(bench, "evacuated_tube", {"tilt": 180}, **tables)
        assert series("c.effective").sum() == pytest.approx(math.pi / 4 * series("roof.diffuse").sum(), rel=1e-3)

    @pytest.mark.parametrize(("tracking", "rated_wind"), [("fixed", 0), ("two-axis", 3)])
    def test_unglazed_feels_wind_and_sky(self, bench, tracking, rated_wind):
        terms = {"a1": 12, "a2": 0, "a3": 2, "a4": 0.7, "a6": 0.02, "a7": 0.01, "rated_wind": rated_wind}
        around = {"t_air": 20, "t_sky": 0, "wind_speed": 4, "fluid": stream(t_in=25)}
        series = outdoors(bench, "unglazed", {"tracking": tracking}, rated_on="inlet", **terms, **around)
        wind, view = 4 - rated_wind, (1 + np.cos(np.radians(series("roof.surface_tilt")))) / 2
        long_wave = view * 5.670374e-8 * (273.15**4 - 293.15**4)
        gain = (0.8 - 0.02 * wind) * series("roof.total") + (0.7 - 0.01 * wind) * long_wave - (12 + 2 * wind) * 5
        assert series("c.gain") == pytest.approx(4 * gain, rel=1e-5, abs=1e-2)

    def test_air_collector_is_rated_on_its_inlet(self, bench):
        series = outdoors(bench, "air_collector", a2=0, t_air=0, test_flow=0.012, fluid=stream(0.048, 20, "air"))
        assert series("c.gain") == pytest.approx(4 * (0.8 * series("roof.total") - 3.5 * 20), rel=1e-5, abs=1e-2)


class TestProperties:
    @pytest.mark.parametrize("tracking", ["fixed", "single-axis", "two-axis"])
    def test_a_linear_rating_is_the_flat_plate(self, bench, tracking):
        common = {"plane": "roof", "area": 4, "b0": 0.15, "test_flow": 0.02, "fluid": stream(0.03)}
        light = {name: f"roof.{name}" for name in ("beam", "sky_diffuse", "ground_reflected", "incidence")}
        iso = {"type": "iso_collector", "eta0": 0.7, "a1": 4, "rated_on": "inlet", **common}
        components = {
            "roof": {"type": "plane", "tilt": 30, "tracking": tracking},
            "flat": {"type": "flat_plate", "fr_tau_alpha": 0.7, "fr_ul": 4, **common},
            "iso": iso,
            "wired": {**iso, "type": "wired_collector", "tilt": "roof.surface_tilt", **light},
        }
        del components["wired"]["plane"]
        series = bench(components, simulation=JUNE).result.series
        assert series("iso.gain") == pytest.approx(series("flat.gain"), abs=0.05)
        assert series("wired.gain") == pytest.approx(series("flat.gain"), abs=0.05)

    @pytest.mark.parametrize(
        ("kind", "own", "fluid"),
        [
            ("iso_collector", {}, "water"),
            ("evacuated_tube", TUBES, "water"),
            ("unglazed", {"a3": 2, "a4": 0.5}, "water"),
            ("air_collector", {}, "air"),
        ],
    )
    def test_no_flow_or_no_area_gives_no_heat(self, bench, kind, own, fluid):
        still = outdoors(bench, kind, {"tracking": "single-axis"}, **own, capacity=7000, fluid=stream(0, 20, fluid))
        assert not still("c.gain").any()
        assert 50 < still("c.t_out").max() <= still("c.t_stagnation").max()
        assert not outdoors(bench, kind, **own, area=0, capacity=7000, fluid=stream(1, 20, fluid))("c.gain").any()

    def test_a_hundred_in_parallel_give_a_hundred_times_the_gain(self, bench):
        one, many = (bench(wired(area=4 * n, capacity=7000, test_flow=0.02, fluid=stream(0.03 * n))) for n in (1, 100))
        assert many["c.gain"] == pytest.approx(100 * one["c.gain"], rel=1e-6)


@pytest.mark.parametrize(
    ("kind", "intercept", "slope"), [("flat_plate", "fr_tau_alpha", "fr_ul"), ("iso_collector", "eta0", "a1")]
)
class TestUsCertificate:
    def test_its_unit_is_understood(self, bench, kind, intercept, slope):
        rating = {intercept: 0.7, slope: "0.68 Btu/(h*ft2*degF)"}
        collector = {"type": kind, "plane": "roof", "area": 1, **rating, "t_air": 10, "fluid": stream(100)}
        got = bench({"roof": {"type": "plane", "tilt": 40}, "c": collector}, simulation=JUNE)
        assert got["c.gain"] == pytest.approx(-0.68 * 5.67826 * 50, rel=1e-4)

    def test_its_sign_gets_a_message_that_says_what_to_type(self, kind, intercept, slope):
        message = refusal({"type": kind, "area": 1, intercept: 0.7, slope: "-0.68 Btu/(h*ft2*degF)"})
        assert f"components.c.{slope}" in message
        assert 'type "0.68 Btu/(h*ft2*degF)"' in message


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"angles": [60, 30], "modifiers": [0.8, 0.9]}, "sort the table"),
        ({"angles": [30], "modifiers": [0.9]}, "needs at least 2 values"),
        ({"angles": [30, 60, 70], "modifiers": [0.9, 0.8]}, "has 2 values, but angles has 3"),
        ({"angles": ["30 kg", "60 kg"], "modifiers": [0.9, 0.8]}, "is a mass"),
        ({"angles": [30, 60], "modifiers": [[0.9, 0.8], [0.9, 0.8]]}, "components.c.modifiers"),
        ({"angles": [30, 60]}, "modifiers: is needed"),
        ({"modifiers": [0.9, 0.8]}, "but angles has 0"),
        ({"angles": [30, 60], "modifiers": [0.9, 0.8], "b0": 0.1}, "not both"),
        ({"test_flow": "1 kg/(h*m2)"}, "is too small"),
        ({"type": "unglazed", "a3": 2, "a4": 0.5, "rated_wind": 3}, "no loss in still air"),
    ],
)
def test_a_faulty_rating_is_refused(changes, words):
    assert words in refusal({"type": "iso_collector", **RATING, **changes})
