"""The methods of a component class that the solver calls, checked against the contract."""

import inspect
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

from sundeck.engine.contract.access import Access, Route, access_of
from sundeck.engine.contract.code import Function
from sundeck.engine.contract.component import Component, Part
from sundeck.engine.contract.layout import Layout, layout_of
from sundeck.engine.contract.parameters import Declaration, Parts
from sundeck.engine.contract.variables import (
    Input,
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
TRIAL, SAMPLED = "trial", "sampled"


@dataclass(frozen=True, eq=False)
class Stage:
    name: str
    index: int
    function: Function
    reads: frozenset[Route]
    writes: frozenset[Route]

    @property
    def role(self) -> str:
        """When it runs: in each `TRIAL`, as one of `AFTERWARDS`, or `SAMPLED`."""
        return SAMPLED if _is_sampled(self.function) else self.name if self.name in AFTERWARDS else TRIAL


def _is_sampled(method: Function) -> bool:
    return hasattr(method, "sampled_every")


def is_compiled(cls: type[Component]) -> bool:
    return cls.compiled is not False and not any(
        _is_sampled(one) for _, one in inspect.getmembers(cls, inspect.isfunction)
    )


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
        case State() | StateArray() | Passage() if method == SAMPLED:
            return member == ("flow",)
        case State() | StateArray():
            return member == ("rate",) if method == "derivatives" else member in (("end",), ("mean",))
        case Passage():
            return method != "commit" and member in (("t_out",), ("flow",))
    return isinstance(declaration, Output) and not isinstance(declaration, Series)


def _role(name: str) -> str:
    return "watch" if name.startswith("watch_") else name


def stage_methods(layout: Layout) -> dict[str, Function]:
    """The methods that the solver calls, by name."""
    methods = layout.methods.items()
    return {name: one for name, one in methods if _role(name) in NAMED or hasattr(one, "is_stage") or _is_sampled(one)}


def stages_of(cls: type[Component]) -> tuple[Stage, ...]:
    layout, compiled = layout_of(cls), is_compiled(cls)
    if not compiled and (own := getattr(cls.__init__, "__code__", None)):
        advice = "is never called; move what it does into prepare(self)"
        raise InputError(Fault(advice, own.co_filename, own.co_firstlineno, f"{cls.__name__}.__init__"))
    stages: list[Stage] = []
    setters: dict[Route, str] = {}
    for own_name, method in stage_methods(layout).items():
        name, code = SAMPLED if _is_sampled(method) else _role(own_name), method.__code__
        place = (code.co_filename, code.co_firstlineno, f"{cls.__name__}.{own_name}")
        if code.co_argcount not in (1, 2):
            raise InputError(Fault("must take (self) or (self, dt)", *place))
        access = access_of(method, layout) if compiled else _plain_access(cls, own_name, layout)
        for route in sorted(access.writes):
            declaration, member = declaration_at(cls, route)
            if not _may_set(name, declaration, member):
                message = f'may not set "{".".join(route)}"; see the manual on what {name} sets'
                raise InputError(Fault(message, *place))
            shared = name in AFTERWARDS or isinstance(declaration, InternalArray)
            if not shared and setters.setdefault(route, name) != name:
                raise InputError(Fault(f'sets "{".".join(route)}", which {setters[route]} sets too; keep one', *place))
        stages.append(Stage(name, len(stages), method, frozenset(access.reads), frozenset(access.writes)))
    return tuple(stages if compiled else _with_unseen(cls, stages))


def _plain_access(cls: type[Component], name: str, layout: Layout) -> Access:
    """With that of the methods which it reaches through `super`."""
    access = Access(compiled=False)
    for method in (vars(base)[name] for base in cls.__mro__ if name in vars(base)):
        found = access_of(method, layout, compiled=False)
        access.reads, access.writes = access.reads | found.reads, access.writes | found.writes
        if "super" not in method.__code__.co_names:
            break
    access.reads -= access.writes
    return access


def _with_unseen(cls: type[Component], stages: list[Stage]) -> list[Stage]:
    """Plain Python may reach a variable through `getattr` or a library. What no source shows goes to one stage."""
    mains = [one for one in stages if one.role in (TRIAL, SAMPLED)] or [one for one in stages if one.role == "commit"]
    if not mains:
        return stages
    main = max(mains, key=lambda one: (one.role == TRIAL, one.name in NAMED))
    written = {route for one in stages for route in one.writes}
    unread = set(_routes(cls, read=True)) - written - {route for one in mains for route in one.reads}
    unset = set(_routes(cls, read=False)) - written
    whole = replace(main, reads=(main.reads | unread) - unset, writes=main.writes | unset)
    return [whole if one is main else one for one in stages]


def _routes(cls: type[Part], read: bool) -> Iterator[Route]:
    """To all that comes into a component from outside, or else to its outputs."""
    for name, declaration in cls.declarations.items():
        if isinstance(declaration, Parts):
            yield from ((name, *route) for route in _routes(declaration.kind, read))
        elif isinstance(declaration, Passage) and read:
            yield from ((name, "flow"), (name, "t_in"))
        elif isinstance(declaration, Input | Output) and read == isinstance(declaration, Input | Series):
            yield (name,)
