"""A component class's declarations as plain data, for the terminal, the manual and the schema."""

import inspect
import math
from typing import Any

from sundeck.engine.contract.catalog import LIBRARY
from sundeck.engine.contract.component import Component, Part, type_name
from sundeck.engine.contract.parameters import Choice, Declaration, Link, Measured, Parts
from sundeck.engine.contract.variables import (
    Input,
    Internal,
    InternalArray,
    Output,
    Passage,
    State,
    StateArray,
    Switch,
    ValidRange,
)

ROLES = ((Input, "input"), (Passage, "passage"), (Parts, "parts"), ((Output, State, StateArray, Switch), "output"))


def family_of(cls: type) -> str:
    """The library's folder that a class is from, or "own"."""
    return cls.__module__.split(".")[2] if cls.__module__.startswith(f"{LIBRARY}.") else "own"


def _limits(declaration: Declaration[Any]) -> str:
    if isinstance(declaration, Choice):
        return ", ".join(declaration.options)
    if isinstance(declaration, Link):
        return f"a {type_name(declaration.kind)}"
    if isinstance(declaration, Passage):
        return ", ".join(filter(None, (declaration.fluid, declaration.end, "optional" * declaration.optional)))
    if not isinstance(declaration, Measured):
        return ""
    if isinstance(declaration, Input) and declaration.cut_to:
        low, high = declaration.cut_to
        return f"cut to {low:g} to {high:g}" if high < math.inf else f"cut at {low:g}"
    if -math.inf < declaration.minimum and declaration.maximum < math.inf:
        return f"{declaration.minimum:g} to {declaration.maximum:g}"
    bounds = {">": declaration.above, ">=": declaration.minimum, "<=": declaration.maximum}
    return ", ".join(f"{sign} {bound:g}" for sign, bound in bounds.items() if math.isfinite(bound))


def _default(declaration: Declaration[Any], role: str) -> str:
    default = declaration.default
    if role in ("output", "passage"):
        return ""
    if role == "parts":
        return ", ".join(default)
    if default is None:
        return "required"
    if isinstance(default, tuple | list):
        return "optional" if not default else str(list(default)) if len(default) < 5 else f"{len(default)} values"
    if isinstance(default, bool | str):
        return str(default).lower() if isinstance(default, bool) else default
    return f"{default:g}" if math.isfinite(default) else "optional"


def describe(cls: type[Part]) -> dict[str, Any]:
    """Each variable has a `role`: parameter, input, passage, output, or parts, which describe their kind."""
    variables = []
    for name, declaration in cls.declarations.items():
        if isinstance(declaration, Internal | InternalArray | ValidRange):
            continue
        role = next((role for kind, role in ROLES if isinstance(declaration, kind)), "parameter")
        variables.append(
            {
                "name": name,
                "role": role,
                "kind": type_name(type(declaration)),
                "unit": declaration.unit,
                "default": _default(declaration, role),
                "limits": _limits(declaration),
                "help": declaration.help,
            }
            | ({"part": describe(declaration.kind)} if isinstance(declaration, Parts) else {})
        )
    summary, _, details = inspect.cleandoc(cls.__doc__ or "").partition("\n\n")
    return {
        "type": type_name(cls),
        "family": family_of(cls),
        "summary": " ".join(summary.split()),
        "details": details,
        "citation": cls.citation if issubclass(cls, Component) else "",
        "variables": variables,
    }
