"""A component class's compiled methods, checked against the contract."""

from dataclasses import dataclass
from typing import Any

from sundeck.engine.contract.access import Route, access_of
from sundeck.engine.contract.code import Function
from sundeck.engine.contract.component import Component, Part
from sundeck.engine.contract.layout import Layout, layout_of
from sundeck.engine.contract.parameters import Declaration, Parts
from sundeck.engine.contract.variables import (
    Internal,
    InternalArray,
    Output,
    Passage,
    Series,
    State,
    StateArray,
    Switch,
)
from sundeck.engine.faults import Fault, InputError

NAMED = ("step", "derivatives", "watch", "commit")
AFTERWARDS = ("watch", "commit")


@dataclass(frozen=True, eq=False)
class Stage:
    name: str
    index: int
    function: Function
    reads: frozenset[Route]
    writes: frozenset[Route]


def declaration_at(cls: type[Part], route: Route) -> tuple[Declaration[Any], Route]:
    """The declaration that a route leads to, through any parts, and what is left of the route."""
    declaration = cls.declarations[route[0]]
    if isinstance(declaration, Parts):
        return declaration_at(declaration.kind, route[1:])
    return declaration, route[1:]


def _may_set(method: str, declaration: Declaration[Any], member: Route) -> bool:
    match declaration:
        case Switch():
            return method == "watch" and member != ("duty",)
        case Internal() | InternalArray():
            return True
        case _ if method == "watch":
            return False
        case State() | StateArray():
            return member == ("rate",) if method == "derivatives" else member in (("end",), ("mean",))
        case Passage():
            return method != "commit" and member in (("t_out",), ("flow",))
    return isinstance(declaration, Output) and not isinstance(declaration, Series)


def _role(name: str) -> str:
    return "watch" if name.startswith("watch_") else name


def stage_methods(layout: Layout) -> dict[str, Function]:
    """The methods that the solver calls, by name."""
    return {name: one for name, one in layout.methods.items() if _role(name) in NAMED or hasattr(one, "is_stage")}


def stages_of(cls: type[Component]) -> tuple[Stage, ...]:
    layout = layout_of(cls)
    stages: list[Stage] = []
    setters: dict[Route, str] = {}
    for own_name, method in stage_methods(layout).items():
        name, code = _role(own_name), method.__code__
        place = (code.co_filename, code.co_firstlineno, f"{cls.__name__}.{own_name}")
        if code.co_argcount not in (1, 2):
            raise InputError(Fault("must take (self) or (self, dt)", *place))
        access = access_of(method, layout)
        for route in sorted(access.writes):
            declaration, member = declaration_at(cls, route)
            if not _may_set(name, declaration, member):
                message = f'may not set "{".".join(route)}"; see the manual on what {name} sets'
                raise InputError(Fault(message, *place))
            shared = name in AFTERWARDS or isinstance(declaration, InternalArray)
            if not shared and setters.setdefault(route, name) != name:
                raise InputError(Fault(f'sets "{".".join(route)}", which {setters[route]} sets too; keep one', *place))
        stages.append(Stage(name, len(stages), method, frozenset(access.reads), frozenset(access.writes)))
    return tuple(stages)
