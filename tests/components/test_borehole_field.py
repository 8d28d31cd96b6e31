import math

import numpy as np
import pytest
from scipy.special import exp1

import sundeck
from sundeck.components.stores import _ground_response as response
from sundeck.engine import InputError

DIFFUSIVITY = 2 / 2.2e6
FIELD = {"type": "borehole_field", "depth": 200, "t_ground": 10}


def line_source(seconds, distance=0.075):
    """K for each W/m, in ground of 2 W/(m K)."""
    return exp1(distance**2 / (4 * DIFFUSIVITY * np.maximum(seconds, 1e-9))) / (8 * math.pi)


def loaded(bench, heat="8 kW", hours=1000, step="1 h", flow=2, **changes):
    """A response test: a heater and the field in one circuit."""
    components = {
        "field": {**FIELD, **changes},
        "pump": {"type": "pump", "flow": flow},
        "heater": {"type": "heater", "demand": heat},
    }
    circuits = {"loop": {"fluid": "water", "path": "field -> pump -> heater -> field"}}
    return bench(components, hours, step, {"tolerance": "1e-5 K"}, circuits=circuits).result.series


def hourly(rise, hours):
    return rise((np.arange(60 * hours) + 0.5) * 60).reshape(hours, 60).mean(axis=1)


class TestAnalytic:
    def test_a_steady_load_follows_the_line_source(self, bench):
        series = loaded(bench)
        rise = 40 * hourly(line_source, 1000)
        assert series("field.t_wall") - 10 == pytest.approx(rise, rel=0.01, abs=0.02)
        t_fluid = (series("field.t_in") + series("field.t_out")) / 2
        assert t_fluid - 10 == pytest.approx(rise + 40 * 0.1, rel=0.01)

    @pytest.mark.parametrize("step", ["1 h", "1 min"])
    def test_a_pulse_that_ends_within_a_step_is_two_line_sources(self, bench, step):
        t_wall = loaded(bench, "8 kW * (time.elapsed < 10.3 h)", 48, step)("field.t_wall")
        rise = 40 * hourly(lambda seconds: line_source(seconds) - line_source(seconds - 10.3 * 3600), 48)
        assert t_wall.reshape(48, -1).mean(axis=1) - 10 == pytest.approx(rise, abs=0.03)

    @pytest.mark.parametrize("layout", [{"columns": 2, "spacing": 1}, {"x": [0, 0.6], "y": [0, 0.8]}])
    def test_neighbours_add_their_line_sources(self, bench, layout):
        rise = 20 * (line_source(999.5 * 3600) + line_source(999.5 * 3600, 1))
        assert loaded(bench, **layout)("field.t_wall")[-1] - 10 == pytest.approx(rise, rel=0.01)

    def test_with_no_flow_nothing_changes(self, bench):
        got = bench({"field": {**FIELD, "fluid": {"flow": 0, "t_in": 50, "fluid": "water"}}}, hours=5)
        assert (got["field.heat"], got["field.t_wall"], got["field.t_out"]) == pytest.approx((0, 10, 10))

    def test_the_ground_starts_from_the_mean_air_and_the_gradient(self, bench):
        field = {"type": "borehole_field", "depth": 200, "fluid": {"flow": 0, "t_in": 0, "fluid": "brine"}}
        t_air = sundeck.read_weather("greensboro").column("t_air").mean()
        got = bench({"field": field}, simulation={"weather": "greensboro"})
        assert got["field.t_wall"] == pytest.approx(t_air + 0.025 * 102)


def test_the_modes_give_pygfunctions_own_answer_for_decades():
    import pygfunction

    holes = pygfunction.borefield.Borefield.rectangle_field(3, 2, 6, 6, 120, 2, 0.075)
    seconds = np.geomspace(86400, 50 * 3.15e7, 30)
    weights, scales = response.modes(response.Field(tuple(holes.x), tuple(holes.y), 120, 2, 0.075))
    fitted = -np.expm1(-DIFFUSIVITY * seconds[:, None] / scales) @ weights
    assert fitted == pytest.approx(holes.evaluate_g_function(DIFFUSIVITY, seconds), rel=0.003)


def test_a_g_function_is_computed_once_and_again_if_its_file_is_damaged(monkeypatch, tmp_path):
    computed = []
    monkeypatch.setenv("SUNDECK_CACHE", str(tmp_path))
    monkeypatch.setattr(response, "_compute", lambda field: computed.append(field) or np.log(field.times()))
    field = response.Field((0.0,), (0.0,), 77.0, 1.0, 0.06)
    first = response.g_function(field)
    assert (response.g_function(field) == first).all()
    assert len(computed) == 1
    (file,) = tmp_path.iterdir()
    file.write_bytes(file.read_bytes()[:200])
    assert (response.g_function(field) == first).all()
    assert len(computed) == 2


@pytest.mark.parametrize(
    ("layout", "words"),
    [
        ({"rows": 2, "spacing": 0.1}, "more than a borehole's diameter"),
        ({"x": [0, 5, 5], "y": [0, 0, 0.1]}, "boreholes 2 and 3 overlap"),
        ({"x": [0, 5]}, "y: is needed"),
        ({"x": [0, 5], "y": [0]}, "has 1 values, but x has 2"),
        ({"x": [0, 5], "y": [0, 0], "rows": 2}, "not both"),
        ({"depth": 5, "radius": 1}, "too short"),
    ],
)
def test_a_faulty_layout_is_refused(bench, layout, words):
    with pytest.raises(InputError, match=words):
        loaded(bench, **layout)
