"""What a program outside the deck sets and reads while it steps a simulation."""

import re
from typing import NamedTuple

from sundeck.engine.contract.parameters import Count, Parameter
from sundeck.engine.contract.variables import Input
from sundeck.engine.deck.entry import Entry, Origin
from sundeck.engine.faults import InputError
from sundeck.engine.language.sheet import Term
from sundeck.engine.plan.wiring import Wiring
from sundeck.reading import suggest


class Interface(NamedTuple):
    """`inputs` are names of variables and of components' inputs. `outputs` are names or expressions."""

    inputs: tuple[str, ...] = ()
    outputs: tuple[str, ...] = ()


NO_INTERFACE = Interface()


def read_outputs(wiring: Wiring, interface: Interface) -> dict[str, Term]:
    """The term of each output. Whatever is wrong with the interface goes into the wiring's faults."""
    names, outputs = wiring.names, {}
    for name in interface.inputs:
        wiring.outline.implicit(name.partition(".")[0])
    for text in interface.outputs:
        with wiring.faults.gather():
            outputs[text] = _term(wiring, Entry(text, Origin(""), (f'the output "{text}"',)))
    wiring.complete()
    for name in interface.inputs:
        if name not in names.held and not names.at_fault(name):
            wiring.faults.add(Entry(name, Origin(""), ("inputs",)).place(_why_no_input(wiring, name)))
    return outputs


def is_name(text: str) -> bool:
    """Whether an output is a single name, which has its own unit. An expression is in SI."""
    return bool(re.fullmatch(r"[^\W\d][\w.]*(\[\d+\])?", text.strip()))


def _term(wiring: Wiring, entry: Entry) -> Term:
    try:
        term = wiring.names.term(entry)
    except InputError as error:
        for name in (name for name in wiring.outline.reports if f'no variable "{name}"' in str(error)):
            raise entry.fault(f'"{name}" is a report, which is a total so far; here, use what it sums') from None
        raise
    return term if is_name(entry.value) else term._replace(unit="")


def _why_no_input(wiring: Wiring, name: str) -> str:
    owner, _, key = name.rpartition(".")
    member = wiring.outline.members.get(owner)
    if member and isinstance(member.cls.declarations.get(key), Parameter | Count):
        inputs = ", ".join(member.declared(Input)) or "none"
        return f'"{name}" is a parameter, which is fixed for a run; give it with set. The inputs of "{owner}": {inputs}'
    members = [member] if member else wiring.outline.members.values()
    known = [f"{one.name}.{key}" for one in members for key in one.declared(Input)]
    return f'no input or variable "{name}"{suggest(name, known if member else [*wiring.outline.variables, *known])}'
