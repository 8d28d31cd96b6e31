"""Runs that share series get what they would have computed themselves."""

from functools import cache

import numpy as np
import pytest

import sundeck
from sundeck.engine import Component, Flag, Link, Parameter, Part, Parts, Series, Table
from sundeck.engine.run.case import prepare
from sundeck.engine.run.source_cache import SourceCache
from sundeck.engine.run.sources import Sources


def series_of(deck, cache, changes):
    case = prepare(deck, set=changes)
    series = np.empty((len(case.program.series), 48))
    Sources(case, cache).fill(series, 0.0, 3600.0)
    return series


def assert_as_alone(deck, cases):
    shared = SourceCache()
    for changes in 2 * cases:
        assert (series_of(deck, shared, changes) == series_of(deck, None, changes)).all(), changes


def deck_of(cls, **settings):
    return sundeck.Deck().simulation(stop="48 h").add("a", cls, **settings).report("P", mean="a.value")


class Base(Component):
    x = Parameter("", default=1)
    y = Parameter("", default=1)
    value = Series("")


class Branching(Base):
    def series(self, block):
        return {"value": self.y if self.x > 1 else 0.5}


class Prepared(Base):
    def prepare(self):
        self.product = self.x * self.y

    def series(self, block):
        return {"value": self.product}


class Closure(Base):
    def prepare(self):
        self.curve = lambda time: self.x * time + self.y

    def series(self, block):
        return {"value": self.curve(block.middles)}


class Memoised(Base):
    @cache  # noqa: B019
    def product(self):
        return self.x * self.y

    def prepare(self):
        self.product()

    def series(self, block):
        return {"value": self.product()}


class Introspecting(Base):
    def series(self, block):
        return {"value": vars(self)["x"] * vars(self)["y"]}


class Slotted(Base):
    __slots__ = ("product",)
    prepare, series = Prepared.prepare, Prepared.series


class Inheriting(Branching):
    def series(self, block):
        return {"value": 2 * super().series(block)["value"]}


@pytest.mark.parametrize("cls", [Branching, Prepared, Closure, Memoised, Introspecting, Slotted, Inheriting])
def test_however_a_series_comes_by_its_parameters(cls):
    assert_as_alone(deck_of(cls), [{"a.x": x, "a.y": y} for x in (1, 2, 3) for y in (1, 2)])


def test_parts_and_tables():
    class Term(Part):
        size = Parameter("")

    class Summing(Base):
        terms = Parts(Term, default={"one": {"size": 1}})
        table = Table(default=(1, 2))
        of_terms = Flag()

        def series(self, block):
            return {"value": sum(term.size for term in self.terms) if self.of_terms else self.table.sum()}

    assert_as_alone(deck_of(Summing, table=[1, "z"]).variables(z=2), [{"z": 2}, {"z": 3}])
    assert_as_alone(deck_of(Summing, of_terms=True, terms={"one": {"size": "z"}}).variables(z=2), [{"z": 2}, {"z": 3}])


def test_what_another_component_left_in_the_block_hides_no_parameter():
    class Giver(Base):
        def level(self, block):
            if "level" not in block.shared:
                block.shared["level"] = self.x
            return block.shared["level"]

        def series(self, block):
            return {"value": self.level(block)}

    class Taker(Base):
        giver = Link(Giver)

        def series(self, block):
            return {"value": self.giver.level(block)}

    deck = deck_of(Taker, giver="b").add("b", Giver).report("Q", mean="b.value")
    assert_as_alone(deck, [{"b.x": 1}, {"b.x": 2}])


def test_a_parameter_that_the_series_does_not_read_costs_no_second_computation():
    computed = []

    class Counting(Base):
        def series(self, block):
            computed.append(self.x)
            return {"value": self.x}

    deck, shared = deck_of(Counting), SourceCache()
    for x, y in [(1, 1), (1, 2), (2, 1), (2, 2), (1, 3)]:
        assert (series_of(deck, shared, {"a.x": x, "a.y": y}) == x).all()
    assert computed == [1, 2]


def test_collectors_and_planes():
    cases = [{"area": 2}, {"area": 4}, {"tilt": 60}, {"collector.b0": 0.1}, {"roof.albedo": 0.7}, {"daily": 100}]
    assert_as_alone(sundeck.load("hot-water"), cases)


def test_the_least_recently_used_goes_first():
    kept, made = SourceCache(megabytes=2), []
    for key in "abacab":
        kept.get(key, 1_000_000, lambda key=key: made.append(key) or key)
    assert made == list("abcb")
