"""A plain description of how a deck is wired, for diagrams."""

from typing import Any

from sundeck.engine.contract.component import type_name
from sundeck.engine.contract.parameters import Link
from sundeck.engine.contract.reference import family_of
from sundeck.engine.contract.variables import Input
from sundeck.engine.plan.wiring import Wiring


def describe_system(wiring: Wiring) -> dict[str, Any]:
    """Components, circuits with their pipes, and signal wires, as lists and dicts that JSON can hold."""
    names = wiring.names
    wires: list[dict[str, Any]] = []
    for member in wiring.outline.members.values():
        target = member.component.name
        for name, link in member.declared(Link).items():
            wires.append({"from": names.linked(member, name, link).name, "output": "", "to": target, "input": name})
        inputs = {name: names.slot(member, (name,)) for name in member.declared(Input)}
        for stop in wiring.fluids:
            if stop.member is member and stop.passage in member.settings:
                inputs |= {f"{stop.passage}.{part}": wiring.stream(stop, part) for part in ("flow", "t_in")}
        for name, slot in inputs.items():
            pending, seen = [slot], set()
            while pending:
                if (slot := pending.pop()) in seen:
                    continue
                seen.add(slot)
                if owned := names.owned.get(slot):
                    wire: dict[str, Any] = {
                        "from": owned.member.component.name,
                        "output": owned.name,
                        "to": target,
                        "input": name,
                    }
                    wire["energy"] = bool(getattr(member.cls.declarations.get(name), "energy", None))
                    wires += [] if wire in wires else [wire]
                elif slot in wiring.sheet.formulas:
                    pending += wiring.sheet.formulas[slot][1:]
    circuits = [
        {
            "name": network.name,
            "fluid": network.fluid.name,
            "phase": network.fluid.phase,
            "pipes": [
                {"from": a.member.component.name, "outlet": a.name, "to": b.member.component.name, "inlet": b.name}
                for a, b in network.pipes
            ],
        }
        for network in wiring.circuits.networks
    ]
    components = [
        {"name": one.name, "type": type_name(one.cls), "family": family_of(one.cls), "implicit": one.cls.implicit}
        for one in wiring.outline.components
    ]
    return {"components": components, "circuits": circuits, "wires": wires}
