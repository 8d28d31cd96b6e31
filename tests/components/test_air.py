import math

import pytest

import sundeck

AIR = {"flow": 0.1, "t_in": 50, "fluid": "air"}


@pytest.mark.parametrize("signal", [0, 0.5, 1])
def test_a_fan_warms_its_air_by_its_power(bench, signal):
    fan = {"type": "fan", "flow": "100 L/s * 1.2 kg/m3", "power": 150, "signal": signal}
    got = bench({"fan": {**fan, "fluid": {"t_in": 20, "fluid": "air"}}})
    assert got["fan.electricity"] == pytest.approx(150 * signal)
    assert got["fan.t_out"] == pytest.approx(20 + 150 / (0.12 * 1006) * (signal > 0))


@pytest.mark.parametrize(("flow", "kept"), [(0.1, math.exp(-20 / 100.6)), (0, 0)])
def test_a_duct_cools_exponentially(bench, flow, kept):
    got = bench({"duct": {"type": "duct", "ua": 20, "t_around": 10, "fluid": {**AIR, "flow": flow}}})
    assert got["duct.t_out"] == pytest.approx(10 + 40 * kept)


@pytest.mark.parametrize("flow", [0, 0.2])
def test_a_damper_shares_the_flow(bench, flow):
    components = {
        "fan": {"type": "fan", "flow": flow},
        "damper": {"type": "damper", "signal": 0.25},
        "bed": {"type": "rock_bed", "volume": 1},
    }
    paths = ["fan -> damper.a -> bed.charge -> fan", "fan -> damper.b -> fan"]
    got = bench(components, circuits={"air": {"fluid": "air", "path": paths}})
    assert (got["bed.charge.flow"], got["damper.b.flow"]) == pytest.approx((0.25 * flow, 0.75 * flow))


@pytest.mark.parametrize(
    ("circuits", "words"),
    [
        ('a = { fluid = "water", path = "tank.source -> fan -> duct -> tank.source" }', '"fan" takes air'),
        ('a = { fluid = "air", path = "tank.source -> fan -> duct -> tank.source" }', '"tank.source" takes liquid'),
        (
            'a = { fluid = "air", path = "fan -> duct -> fan" }\n'
            'b = { fluid = "water", path = "fan -> tank.source -> fan" }',
            "which holds air, not water",
        ),
    ],
)
def test_air_and_water_in_one_circuit_are_refused_by_the_check(tmp_path, circuits, words):
    (tmp_path / "mixed.toml").write_text(f"""
[simulation]
weather = "greensboro"
[components]
fan = {{ type = "fan", flow = 0.1 }}
duct = {{ type = "duct", ua = 1 }}
tank = {{ type = "tank", volume = 1 }}
[circuits]
{circuits}
""")
    with pytest.raises(sundeck.InputError, match=words) as error:
        sundeck.check(tmp_path / "mixed.toml")
    assert "heat exchanger" in str(error.value)
