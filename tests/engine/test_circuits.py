import pytest

import sundeck
from tests.engine.own_components import Element

MAINS = {"type": "mains", "constant": 10}
PIPE = {"type": "pipe", "ua": 0, "t_around": 0}
TANK = {"type": "tank", "volume": 1e6, "u": 0, "t_initial": 50}


def pump(flow):
    return {"type": "pump", "flow": flow}


def water(*paths):
    return {"loop": {"fluid": "water", "path": list(paths)}}


def test_parallel_pumps_add_and_their_streams_mix(bench):
    components = {"tank": TANK, "a": pump(1), "b": pump(3), "hot": {"type": Element, "heat": 4190 * 8}, "main": PIPE}
    readings = bench(
        components, circuits=water("tank.source -> a -> hot -> main -> tank.source", "tank.source -> b -> main")
    )
    assert (readings["main.flow"], readings["main.t_in"]) == pytest.approx((4, 52), abs=1e-4)


def test_a_diverting_valve_shares_the_flow(bench):
    components = {"tank": TANK, "pump": pump(2), "valve": {"type": "diverting_valve", "signal": 0.25}, "pipe": PIPE}
    paths = water("tank.source -> pump -> valve.a -> pipe -> tank.source", "pump -> valve.b -> tank.source")
    readings = bench(components, circuits=paths)
    assert (readings["pipe.flow"], readings["valve.b.flow"], readings["tank.source.flow"]) == (0.5, 1.5, 2)


def test_a_mixing_valve_recirculates(bench):
    """A quarter comes from the tank at 50 °C, so the load's 1 K drop returns water 4 K below that."""
    components = {
        "tank": TANK,
        "pump": pump(1),
        "valve": {"type": "mixing_valve", "signal": 0.25},
        "load": {"type": Element, "heat": -4190},
    }
    readings = bench(
        components, circuits=water("tank.load -> valve.a -> pump -> load -> tank.load", "load -> valve.b -> pump")
    )
    assert (readings["load.t_out"], readings["valve.t_mixed"]) == pytest.approx((46, 47), abs=1e-4)


def test_a_tempering_valve_gives_the_set_point(bench):
    tap = {"type": "draw", "daily": 86400, "profile": [1], "temperature": 40, "tempered": False}
    components = {"mains": MAINS, "tank": TANK, "valve": {"type": "tempering_valve", "temperature": 40}, "tap": tap}
    readings = bench(components, circuits=water("mains -> tank.load -> valve.hot -> tap", "mains -> valve.cold -> tap"))
    assert (readings["tap.t_in"], readings["tank.load.flow"], readings["mains.flow"]) == pytest.approx(
        (40, 0.75, 1), abs=1e-4
    )


def test_a_bypass_takes_what_is_left_and_may_not_run_backwards(bench):
    components = {"tank": TANK, "main": pump(3), "side": pump(1), "bypass": PIPE}
    paths = water("tank.source -> main -> side -> tank.source", "main -> bypass -> tank.source")
    assert bench(components, circuits=paths)["bypass.flow"] == 2
    with pytest.raises(sundeck.SimulationError, match='flow through "bypass" would be -2 kg/s'):
        bench(components | {"side": pump(5)}, circuits=paths)


def test_a_volume_flow_is_turned_into_mass_by_the_fluid(bench):
    circuits = {"loop": {"fluid": {"cp": 3500, "density": 1050}, "path": "tank.source -> pump -> tank.source"}}
    assert bench({"tank": TANK, "pump": pump("60 L/min")}, circuits=circuits)["pump.flow"] == pytest.approx(1.05)


@pytest.mark.parametrize(
    ("paths", "message"),
    [
        (["tank.source -> a -> pipe"], 'open after "pipe"'),
        (["tank.source -> a -> b -> pipe -> tank.source"], 'too many things set the same flow: "a" and "b"'),
        (["tank.source -> pipe -> tank.source"], "nothing sets the flow through .*; add a pump"),
        (["tank.source -> a -> pipe -> tank.source", "a -> tank.load -> tank.source"], "share the flow with a valve"),
        (["tank.source -> a -> pipe -> tank.source", "a -> tank.source"], 'straight around "pipe"'),
        (["tank -> a -> tank"], "name one: tank.load, tank.source"),
        (["tank.sorce -> a -> tank.source"], 'did you mean "tank.source"'),
        (["tank.source -> a -> mains -> tank.source"], "can only start a path"),
        (["tank.source -> a -> tank.source"], '"b" is in no circuit'),
    ],
)
def test_faulty_circuits_are_refused(paths, message):
    deck = sundeck.Deck(
        {"components": {"tank": TANK, "a": pump(1), "b": pump(1), "pipe": PIPE}, "circuits": water(*paths)}
    )
    with pytest.raises(sundeck.InputError, match=message):
        deck.check()


def test_air_may_not_run_through_a_tank():
    deck = sundeck.Deck({"components": {"tank": TANK, "a": pump(1)}}).circuit(
        "loop", "tank.source -> a -> tank.source", "air"
    )
    with pytest.raises(sundeck.InputError, match="takes liquid, but the circuit holds air"):
        deck.check()


@pytest.mark.parametrize("n", [7, 8, 9, 10, 30])
def test_a_large_loop_converges(bench, n):
    """Exchangers in counterflow act like one whose effectiveness is n e / (1 + (n - 1) e)."""
    each = 0.3
    components = {f"x{k}": {"type": "heat_exchanger", "effectiveness": each} for k in range(n)}
    components |= {"warm": TANK, "cool": TANK | {"t_initial": 10}, "a": pump(0.01), "b": pump(0.01)}
    paths = water(
        " -> ".join(["warm.load", "a", *(f"x{k}.hot" for k in range(n)), "warm.load"]),
        " -> ".join(["cool.load", "b", *(f"x{k}.cold" for k in reversed(range(n))), "cool.load"]),
    )
    circuits = {name: {"fluid": "water", "path": path} for name, path in zip("ab", paths["loop"]["path"], strict=True)}
    assert bench(components, circuits=circuits)["x0.cold.t_out"] == pytest.approx(
        10 + 40 * n * each / (1 + (n - 1) * each), abs=1e-3
    )
