"""Calls a method of a plain Python component: its variables are copied into the object, and its results out again."""

from collections.abc import Collection, Iterator
from typing import Any

import numpy as np

from sundeck.engine.contract.access import Route
from sundeck.engine.contract.component import Component
from sundeck.engine.contract.layout import WORD_BYTES, Kind, Layout
from sundeck.engine.contract.parameters import Link, Table
from sundeck.engine.contract.stages import TRIAL, Stage
from sundeck.engine.contract.variables import Internal, Output
from sundeck.engine.interpreter.views import Views


class PythonStage:
    """One stage of one object, whose table begins at the word `start`.

    `unset` has the outputs that a trial has left as they were, though `prepare` gave them no value.
    """

    def __init__(self, stage: Stage, instance: Component, layout: Layout, views: Views, start: int) -> None:
        self._function, self._instance = stage.function, instance
        self._takes_dt = stage.function.__code__.co_argcount > 1
        self._views, self._block = views, views.block.data
        self._read: list[tuple[Any, str, int, str]] = []  # each with its owner, name, slot, and name for messages
        self._set: list[tuple[Any, str, int, str]] = []
        self._arrays: list[tuple[Any, str, np.ndarray]] = []
        self._links: list[tuple[Any, str, Any]] = []
        self._add(instance, layout, start, (), stage.writes)
        self._numbers = [*self._read, *self._set]
        self._outputs = [
            (owner, name)
            for owner, name, _, _ in self._set
            if stage.role == TRIAL and isinstance(getattr(type(owner), name, None), Output) and name not in vars(owner)
        ]
        self.unset: dict[str, None] = {}

    def _add(self, owner: Any, layout: Layout, start: int, route: Route, writes: Collection[Route]) -> None:
        declarations = getattr(owner, "declarations", {})
        for name, spec in layout.fields.items():
            place, here, declaration = start + layout.offsets[name], (*route, name), declarations.get(name)
            if isinstance(declaration, Link):
                self._links.append((owner, name, self._views.member(spec, place)))
            elif spec.kind in (Kind.GROUP, Kind.LIST):
                for inner, at in self._inner(getattr(owner, name), spec.kind, spec.inner, place):
                    self._add(inner, spec.inner, at, here, writes)
            elif spec.kind is Kind.ARRAY and not isinstance(declaration, Table):
                self._arrays.append((owner, name, self._views.member(spec, place)))
            elif spec.kind is Kind.NUMBER and not spec.fixed:
                found = self._set if here in writes or isinstance(declaration, Internal) else self._read
                found.append((owner, name, int(self._views.tables[place]) // WORD_BYTES, ".".join(here)))

    def _inner(self, member: Any, kind: Kind, layout: Layout, place: int) -> Iterator[tuple[Any, int]]:
        if kind is Kind.GROUP:
            yield member, place
        else:
            first = int(self._views.tables[place]) // WORD_BYTES
            yield from ((part, first + k * layout.words) for k, part in enumerate(member))

    def run(self, dt: float) -> None:
        self.copy_in()
        self.call(dt)

    def copy_in(self) -> None:
        block = self._block
        for owner, name, slot, _ in self._numbers:
            setattr(owner, name, block[slot])
        for owner, name, shared in (*self._arrays, *self._links):
            setattr(owner, name, shared)

    def call(self, dt: float) -> None:
        """Call the method, and copy out what it has set."""
        block, given = self._block, [getattr(owner, name) for owner, name, _, _ in self._read]
        outputs = [getattr(owner, name) for owner, name in self._outputs]
        if self._takes_dt:
            self._function(self._instance, float(dt))
        else:
            self._function(self._instance)
        for (owner, name, _, shown), before in zip(self._read, given, strict=True):
            if getattr(owner, name) is not before:
                advice = f"assign it as self.{shown} in the method itself, if that method may set it"
                raise AttributeError(f'"{shown}" was set in a way that the solver cannot see; {advice}')
        for (owner, name), before in zip(self._outputs, outputs, strict=True):
            if getattr(owner, name) is before:
                self.unset[f"{owner.name}.{name}"] = None
        for owner, name, slot, shown in self._set:
            value = getattr(owner, name)
            try:
                block[slot] = float(value.item() if isinstance(value, np.ndarray) else value)  # type: ignore[call-overload]
            except (TypeError, ValueError):
                raise TypeError(f'"{shown}" must be set to one number, not to {repr(value)[:60]}') from None
        for owner, name, shared in self._arrays:
            if getattr(owner, name) is not shared:
                shared[...] = getattr(owner, name)
