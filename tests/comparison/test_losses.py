"""Both sides of a comparison count the same losses."""

import numpy as np
import pytest
from pytest import approx

import sundeck
from sundeck.engine import Component, Output, Passage, add_heat

YEAR = 8760  # h


def recirculating(ua, before=""):
    parts = {
        "roof": {"type": "plane", "tilt": 45},
        "collector": {"type": "flat_plate", "plane": "roof", "area": 60, "fr_tau_alpha": 0.72, "fr_ul": 4},
        "sun": {"type": "differential", "high": "collector.t_stagnation", "low": "tank.t_bottom"},
        "pump": {"type": "pump", "flow": "3000 kg/h", "signal": "sun.signal"},
        "tank": {"type": "tank", "volume": 4.5},
        "boiler": {"type": "boiler", "t_set": 60},
        "loop": {"type": "pipe", "ua": ua, "t_around": 20},
        "circulation": {"type": "pump", "flow": "500 kg/h"},
        "tap": {"type": "draw", "daily": "3000 L", "temperature": 50},
    }
    deck = sundeck.Deck({"simulation": {"weather": "hamburg"}, "components": parts})
    deck.circuit("solar", "tank.source -> pump -> collector -> tank.source")
    paths = [f"mains -> tank.load{before} -> boiler -> tap", "boiler -> loop -> circulation -> boiler"]
    return deck.circuit("water", paths)


def test_a_recirculation_loss_is_added_to_the_methods_load():
    seen = []

    def spy(inputs):
        seen.append(np.sum(inputs.solar_system.standby_loss) / 3.6e6)
        return 0.0

    rate = 500 / 3600 * 4190
    loss = rate * 40 * -np.expm1(-55 / rate) * YEAR / 1000
    found = sundeck.compare(recirculating(55), spy, verify=False)
    assert seen == [approx(loss, rel=0.02)]
    assert found.simplified.total["QAUX"] == approx(found.detailed.total["QLOAD"] + seen[0])
    for method in ("f-chart", "phi-f-chart"):
        found = sundeck.compare(recirculating(55), method, verify=False)
        assert abs(found.simplified.total["F"] - found.detailed.total["F"]) < 0.15  # the loss is 0.39 of the load
        assert any('the detailed run\'s loss from "loop"' in note for note in found.notes)


class Stove(Component):
    fluid = Passage()
    heat = Output("W", energy="in")

    def step(self):
        self.heat = 5 * self.fluid.capacity_rate
        add_heat(self.fluid, self.heat)


def test_a_heat_source_that_the_method_does_not_know_is_refused():
    deck = recirculating(55, before=" -> stove").add("stove", Stove)
    with pytest.raises(sundeck.InputError, match='"stove" puts heat into the circuits'):
        sundeck.compare(deck, "f-chart", verify=False)


def heated_house(**more):
    parts = {
        "house": {"type": "house", "ua": 150, "capacity": "10 MJ/K", "heat": "coil.heat"},
        "stat": {"type": "thermostat", "temperature": "house.temperature", "t_heating": 20},
        "pump": {"type": "pump", "flow": 0.5, "signal": "stat.signal"},
        "hp": {"type": "heat_pump", "capacity": "12 kW", "cop": 3, "signal": "stat.signal"},
        "pipe": {"type": "pipe", "ua": 0},
        "coil": {"type": "load_exchanger", "air_rate": 600, "t_room": "house.temperature"},
    }
    deck = sundeck.Deck({"simulation": {"weather": "hamburg"}, "components": parts}).update({"components": more})
    return deck.circuit("heating", "pump -> hp.load -> pipe -> coil -> pump")


WALL = {"type": "wall", "plane": "north", "area": 100, "t_room": "house.temperature"}
WALL |= {"layers": {"brick": {"thickness": 0.3, "conductivity": 0.4, "density": 1000}}}


@pytest.mark.parametrize(
    "more",
    [
        {"pipe": {"ua": 80}},
        {
            "north": {"type": "plane", "tilt": 90, "azimuth": 0},
            "wall": WALL,
            "house": {"heat": "coil.heat + wall.heat"},
        },
    ],
)
def test_the_bin_method_counts_pipes_and_walls(more):
    plain, found = (sundeck.compare(deck, "bin", verify=False) for deck in (heated_house(), heated_house(**more)))
    assert found.detailed.total["WHP"] > 1.15 * plain.detailed.total["WHP"]
    assert found.simplified.total["WHP"] == approx(found.detailed.total["WHP"], rel=0.04)


@pytest.mark.parametrize("name", ["house", "hp"])
def test_air_that_is_not_the_weathers_is_refused(name):
    with pytest.raises(sundeck.InputError, match=f'of "{name}" is not'):
        sundeck.compare(heated_house(**{name: {"t_air": "weather.t_air - 5 K"}}), "bin", verify=False)


def test_heat_beyond_the_taps_temperature_gives_a_warning_and_the_probes_give_none():
    warnings = sundeck.compare(recirculating(5).add("tap", "draw", tempered=False), "f-chart", verify=False).warnings
    assert any('"tap" is not tempered' in text for text in warnings)
    assert not any("compare__" in text for text in warnings)
