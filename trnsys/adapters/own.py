"""A user's own component under a Type number."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from sundeck.engine import Component, InputError, Passage
from sundeck.engine.contract.component import type_name
from sundeck.trnsys.adapters.adapter import Adapter
from sundeck.trnsys.values import Signal

Slots = Mapping[str, str] | Sequence[tuple[str, str] | None]


@dataclass(frozen=True)
class Type:
    """How a component stands in a TRNSYS deck. Assign one to the class's attribute `trnsys`.

    Each list gives, in the deck's order, the component's names and the units that the deck's numbers are in: as a dict,
    or as pairs with None for a value that has no use. A passage's are "water.t_in", "water.flow" and "water.cp".
    """

    number: int
    parameters: Slots = field(default_factory=dict)
    inputs: Slots = field(default_factory=dict)
    outputs: Slots = field(default_factory=dict)
    derivatives: Slots = field(default_factory=dict)


REGISTERED: dict[int, type[Component]] = {}


def layout_of(cls: type[Component]) -> Type | None:
    found = getattr(cls, "trnsys", None)
    return found if isinstance(found, Type) else None


def register(cls: type[Component]) -> type[Component]:
    """Make a component the Type that its `trnsys` attribute names, for every deck that is read from now on."""
    if (layout := layout_of(cls)) is None:
        raise InputError(f"{cls.__name__} needs an attribute such as trnsys = Type(201, inputs=..., outputs=...)")
    REGISTERED[layout.number] = cls
    return cls


def _pairs(slots: Slots) -> list[tuple[str, str] | None]:
    pairs = slots.items() if isinstance(slots, Mapping) else slots
    return [pair and (pair[0], "" if pair[1] in ("1", "-") else pair[1]) for pair in pairs]


class Own(Adapter):
    def outputs(self) -> list[Signal | None]:
        self.cls = self.deck.own[self.unit.type]
        self.layout: Type = self.cls.trnsys  # type: ignore[attr-defined]
        return [self.out(*pair) if pair else None for pair in _pairs(self.layout.outputs)]

    def build(self) -> None:
        settings: dict[str, Any] = {}
        for read, slots in (
            (self.parameter, self.layout.parameters),
            (self.input, self.layout.inputs),
            (self.derivative, self.layout.derivatives),
        ):
            for index, pair in enumerate(_pairs(slots), 1):
                if pair:
                    self._put(settings, pair[0], read(index, pair[1]))
        kind = self.cls if REGISTERED.get(self.unit.type) is self.cls else type_name(self.cls)
        self.deck.add("components", self.name, {"type": kind, **settings}, self.unit)

    def _put(self, settings: dict[str, Any], name: str, value: str) -> None:
        """Under a dotted name. A passage's cp and density belong in its table `fluid`."""
        *tables, key = name.split(".")
        if tables and key in ("cp", "density") and isinstance(self.cls.declarations.get(tables[0]), Passage):
            tables.append("fluid")
        for table in tables:
            settings = settings.setdefault(table, {})
        settings[key] = value
