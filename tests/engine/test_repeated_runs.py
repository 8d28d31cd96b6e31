"""What a deck keeps from one run for the next never shows in a result or in a fault."""

import gc
import weakref

import numpy as np
import pytest

import sundeck
from sundeck.engine import Component, InternalArray, Output, Parameter, Table


def outcome(deck, weather, changes):
    try:
        result = sundeck.run(deck, weather, set=changes, record=False)
    except sundeck.InputError as error:
        return str(error)
    return result.to_dict(), result.extras, result.audit, result.constants


def hot_water():
    tables = {
        "variables": {"days": "3 d", "peak": 9, "price": "0.2 /kWh"},
        "simulation": {"stop": "days"},
        "components": {"tap": {"profile": [1, "peak", 2]}, "roof": {"tilt": "site.latitude"}},
        "economics": {"part_year": "scale", "fuels": {"electricity": {"price": "price"}}},
    }
    return sundeck.load("hot-water").update(tables)


def test_each_run_of_one_deck_equals_that_of_a_fresh_deck():
    used, places = hot_water(), [sundeck.read_weather(name) for name in ("greensboro", "miami")]
    changes = [{}, {"area": 3}, {"area": -3}, {"area": -3}, {"tank.nodes": 2}, {"days": 2}, {"peak": -1}, {"peak": -1}]
    changes += [{"peak": 4}, {"price": 0.5}, {"price": -1}, {"economics.discount": 8}, {"simulation.step": 0.5}, {}]
    cases = [(places[0], one) for one in changes] + [(places[1], {})]
    found = [outcome(used, *case) for case in cases]
    assert found == [outcome(hot_water(), *case) for case in cases]
    assert sum(isinstance(one, str) for one in found) == 5


class Spendthrift(Component):
    """Changes its table in `prepare`, and its internal array in the run."""

    amounts = Table("")
    factor = Parameter("", default=2)
    left = InternalArray()
    balance = Output("")

    def prepare(self):
        self.amounts *= self.factor
        self.left = np.array([self.amounts.sum()])

    def step(self):
        self.balance = self.left[0]

    def commit(self, dt):
        self.left[0] -= dt / 3600


def test_every_run_prepares_its_own_components():
    deck = sundeck.Deck().simulation(stop="1 h").add("one", Spendthrift, amounts=[1, 2]).report("B", mean="one.balance")
    first, second = (sundeck.run(deck).total["B"] for _ in range(2))
    assert first == second == pytest.approx(6, abs=1)


def test_a_plan_goes_with_its_deck():
    deck = hot_water()
    sundeck.run(deck, set={"area": 3})
    plan = weakref.ref(deck.plan)
    del deck
    gc.collect()
    assert plan() is None
