"""Keeps what one run has worked out for the next runs of the same deck."""

from collections.abc import Callable
from typing import TypeVar
from weakref import WeakKeyDictionary

from sundeck.engine.plan.plan import Plan

T = TypeVar("T")


def per_plan(make: Callable[[Plan], T]) -> Callable[[Plan], T]:
    """`make` runs once for each plan. What it makes goes with the plan, and so must not refer to it."""
    kept: WeakKeyDictionary[Plan, T] = WeakKeyDictionary()

    def find(plan: Plan) -> T:
        try:
            return kept[plan]
        except KeyError:
            pass
        return kept.setdefault(plan, make(plan))

    return find
