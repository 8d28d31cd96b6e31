"""Hashes that tell whether stored rows belong to a study."""

import hashlib
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from sundeck.analysis.sweeps.cases import Cases
from sundeck.analysis.sweeps.study import Study
from sundeck.engine.contract.component import Part
from sundeck.engine.contract.parameters import Parts
from sundeck.engine.deck.deck import Deck
from sundeck.engine.version import VERSION

COMMAND = "the list of cases, the step or a value that is set"


def identify(study: Study, cases: Cases) -> dict[str, str]:
    """A hash for each thing that results depend on, under the words for it. Comments in a deck do not count."""
    columns = [(column.name, column.given) for column in cases.columns]
    decks = [_described(deck.root.plain() | {"sweep": None}) for deck in study.decks.values()]
    identity = {
        COMMAND: _hash((columns, cases.shape, study.step, sorted(study.fixed.items()))),
        "the deck": _hash(decks),
        "the weather": _hash([weather.digest for weather in study.all_weather().values()]),
        "the version of Sundeck": VERSION,
    }
    if order := [names for deck in study.decks.values() for names in _ordered_parts(deck)]:
        identity["the order of a component's parts"] = _hash(order)
    for (_, name), path in study.files.items():
        with suppress(OSError), path.open("rb") as file:  # the cases that read it will say what is wrong
            key = f'the file "{name}"'
            identity[key] = _hash((identity.get(key), hashlib.file_digest(file, "sha256").hexdigest()))
    return identity


def differences(stored: dict[str, str], identity: dict[str, str]) -> list[str]:
    return [name for name, value in identity.items() if stored.get(name, value) != value]


def _ordered_parts(deck: Deck) -> Iterator[list[str]]:
    """Such as a wall's layers. The order of anything else in a deck changes no result."""
    for _, member in sorted(deck.plan.wiring.outline.members.items()):
        for group, declaration in member.declared(Parts).items():
            if declaration.ordered and member.parts[group]:
                yield [part.name for part in member.parts[group]]


def _hash(value: Any) -> str:
    return hashlib.sha256(repr(value).encode()).hexdigest()[:32]


def _described(value: Any) -> Any:
    """A deck's tables, with what each class that is given in Python declares and does in place of it."""
    if isinstance(value, dict):
        return sorted((name, _described(item)) for name, item in value.items())
    if not (isinstance(value, type) and issubclass(value, Part)):
        return value

    from sundeck.engine.native.layout import layout_of
    from sundeck.engine.native.sources import fingerprint, plain_function

    own = [base for base in value.__mro__ if not base.__module__.startswith("sundeck.")]
    methods = [method for base in own for item in vars(base).values() if (method := plain_function(item))]
    declared = [_described(one.kind) if isinstance(one, Parts) else vars(one) for one in value.declarations.values()]
    return fingerprint(layout_of(value), methods, repr(declared))
