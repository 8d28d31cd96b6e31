"""Reads a method's source to learn which of a component's variables it reads and which it sets."""

import ast
import inspect
import linecache
import textwrap
from collections.abc import Hashable
from dataclasses import dataclass, field
from functools import lru_cache
from types import CodeType

from sundeck.engine.contract.code import Function, own_module, plain_function, surroundings
from sundeck.engine.contract.layout import Field, Kind, Layout
from sundeck.engine.faults import Fault, InputError
from sundeck.reading import suggest

Route = tuple[str, ...]  # ("hot", "t_out"); through `Parts` it stands for every part: ("ports", "fluid", "t_out")
Targets = dict[Route, Field]  # what an expression may refer to, other than a plain number
ANY_ATTRIBUTE = " (with compiled = False, a class may have any attribute)"


@dataclass
class Access:
    """Methods that are not `compiled` may use attributes that are not declared, and assign arrays whole."""

    compiled: bool = True
    reads: set[Route] = field(default_factory=set)
    writes: set[Route] = field(default_factory=set)
    followed: dict[Hashable, Targets] = field(default_factory=dict)  # calls, and what they may return


@lru_cache(maxsize=4096)
def syntax_of(code: CodeType) -> ast.FunctionDef:
    try:
        # Indented source is parsed as the body of a block, which a dedent would spoil for multi-line strings.
        tree = ast.parse("if True:\n" + textwrap.indent(_source_of(code), " "))
        definition = next(node for node in ast.walk(tree) if isinstance(node, ast.FunctionDef))
    except (OSError, SyntaxError, StopIteration):
        message = "its source cannot be read; define it with def, in a file or a notebook"
        raise InputError(Fault(message, code.co_filename, code.co_firstlineno, code.co_qualname)) from None
    return ast.increment_lineno(definition, code.co_firstlineno - 2)


def _source_of(code: CodeType) -> str:
    """`inspect.getsource` searches all modules for the code's own, which only source that is in no file needs."""
    linecache.checkcache(code.co_filename)
    lines = linecache.getlines(code.co_filename)[code.co_firstlineno - 1 :]
    return "".join(inspect.getblock(lines)) if lines else inspect.getsource(code)


class _Reader:
    """Follows `self` through one function: attributes, local names, loops and calls."""

    def __init__(self, function: Function, names: dict[str, Targets], access: Access, depth: int) -> None:
        self.function = function
        self.names = names
        self.access = access
        self.depth = depth
        self.returned: Targets = {}

    def read(self) -> Targets:
        for _ in range(2):  # twice, for a name that a loop binds after its first use
            for statement in syntax_of(self.function.__code__).body:
                self.visit(statement)
        return self.returned

    def visit(self, node: ast.AST) -> Targets:
        match node:
            case ast.Name():
                return self.names.get(node.id, {})
            case ast.Attribute():
                return self.attribute(node)
            case ast.Subscript():
                self.visit(node.slice)
                return self.items(self.visit(node.value), stored=isinstance(node.ctx, ast.Store))
            case ast.Call():
                return self.call(node)
            case ast.Assign():
                for target in node.targets:
                    self.assign(target, node.value)
            case ast.AnnAssign(value=ast.expr() as value):
                self.assign(node.target, value)
            case ast.For() | ast.comprehension():
                self.bind(node.target, self.items(self.visit(node.iter), stored=False))
                self.visit_children(node)
            case ast.Return(value=ast.expr() as value):
                self.returned |= self.visit(value)
            case ast.IfExp() | ast.Tuple():
                return self.visit_children(node)
            case _:
                self.visit_children(node)
        return {}

    def visit_children(self, node: ast.AST) -> Targets:
        return {route: spec for child in ast.iter_child_nodes(node) for route, spec in self.visit(child).items()}

    def assign(self, target: ast.expr, value: ast.expr) -> None:
        if isinstance(target, ast.Tuple) and isinstance(value, ast.Tuple) and len(target.elts) == len(value.elts):
            for one, given in zip(target.elts, value.elts, strict=True):
                self.assign(one, given)
        else:
            self.bind(target, self.visit(value))

    def bind(self, target: ast.expr, found: Targets) -> None:
        if isinstance(target, ast.Name):
            self.names[target.id] = self.names.get(target.id, {}) | found
        elif isinstance(target, ast.Tuple):
            for one in target.elts:
                self.bind(one, found)
        else:
            self.visit(target)

    def items(self, found: Targets, stored: bool) -> Targets:
        if stored:
            self.access.writes.update(route for route, spec in found.items() if spec.kind is Kind.ARRAY)
        return {
            route: Field(Kind.GROUP, layout=spec.layout) if spec.kind is Kind.LIST else spec
            for route, spec in found.items()
        }

    def attribute(self, node: ast.Attribute) -> Targets:
        owners = self.visit(node.value)
        if node.attr in ("fill", "sort"):
            return self.items(owners, stored=True)
        groups = {route: spec.inner for route, spec in owners.items() if spec.kind is Kind.GROUP}
        members = {route: layout.fields[node.attr] for route, layout in groups.items() if node.attr in layout.fields}
        is_method = any(node.attr in layout.methods for layout in groups.values())
        is_name = node.attr == "name" and () in groups and isinstance(node.ctx, ast.Load)  # to print, when interpreted
        if groups and not (members or is_method or is_name) and self.access.compiled:
            layout = next(iter(groups.values()))
            advice = f"{suggest(node.attr, layout.fields)}{ANY_ATTRIBUTE * (() in groups)}"
            raise self.fault(node, f'{layout.name} has no "{node.attr}" for compiled code{advice}')
        found: Targets = {}
        for owner, spec in members.items():
            route = (*owner, node.attr)
            if isinstance(node.ctx, ast.Store):
                if spec.kind is not Kind.NUMBER and (self.access.compiled or spec.kind is not Kind.ARRAY):
                    raise self.fault(node, f'"{".".join(route)}" cannot be assigned whole; set one of its members')
                self.access.writes.add(route)
            elif spec.kind is Kind.CAPACITY_RATE:
                self.access.reads.add((*owner, "flow"))
            elif spec.layout is None:
                self.access.reads.add(route)
            if spec.layout or spec.kind is Kind.ARRAY:
                found[route] = spec
        return found

    def call(self, node: ast.Call) -> Targets:
        if isinstance(node.func, ast.Name) and node.func.id == "super" and self.access.compiled:
            raise self.fault(node, "super() cannot be compiled; put what both classes do into a method of another name")
        arguments = [self.visit(argument) for argument in node.args]
        keywords = {keyword.arg or "": self.visit(keyword.value) for keyword in node.keywords}
        self.visit(node.func)
        found: Targets = {}
        callees = self.callees(node.func)
        for callee, leading in callees:
            code = callee.__code__
            names = dict(zip(code.co_varnames[: code.co_argcount], [*leading, *arguments], strict=False)) | keywords
            if any(names.values()) and self.depth < 20:
                key = (callee, *((name, *targets.items()) for name, targets in names.items()))
                if key not in self.access.followed:
                    self.access.followed[key] = _Reader(callee, names, self.access, self.depth + 1).read()
                found |= self.access.followed[key]
        if not callees:  # enumerate and the like hand their arguments on
            found = {route: spec for argument in arguments for route, spec in argument.items() if spec.layout}
        return found

    def callees(self, node: ast.expr) -> list[tuple[Function, list[Targets]]]:
        """The plain functions that a call may reach, each with the object that it is a method of."""
        known = surroundings(self.function)
        if isinstance(node, ast.Name):
            return [(function, [])] if (function := plain_function(known.get(node.id))) else []
        if not isinstance(node, ast.Attribute):
            return []
        if isinstance(node.value, ast.Name) and own_module(module := known.get(node.value.id)):
            return [(function, [])] if (function := plain_function(getattr(module, node.attr, None))) else []
        return [
            (spec.inner.methods[node.attr], [{route: spec}])
            for route, spec in self.visit(node.value).items()
            if spec.kind is Kind.GROUP and node.attr in spec.inner.methods
        ]

    def fault(self, node: ast.expr, message: str) -> InputError:
        return InputError(Fault(message, self.function.__code__.co_filename, node.lineno, self.function.__qualname__))


def access_of(method: Function, layout: Layout, compiled: bool = True) -> Access:
    """What a method sets, and what it reads without setting."""
    access = Access(compiled)
    _Reader(method, {method.__code__.co_varnames[0]: {(): Field(Kind.GROUP, layout=layout)}}, access, 0).read()
    access.reads -= access.writes
    return access
