"""Makes the sum of two comparisons a number, as in compiled code. NumPy would take it as their `or`."""

import ast
import copy
from types import CodeType

from sundeck.engine.contract.access import syntax_of
from sundeck.engine.contract.code import code_objects
from sundeck.engine.faults import InputError


def with_counted_comparisons(code: CodeType) -> CodeType:
    """The same code, unless it adds or subtracts comparisons. These are then multiplied by 1 first."""
    try:
        definition = copy.deepcopy(syntax_of(code))
    except InputError:
        return code
    assignments = (
        node for node in ast.walk(definition) if isinstance(node, ast.Assign) and _compares(node.value, set())
    )
    flags = {target.id for node in assignments for target in node.targets if isinstance(target, ast.Name)}
    sums = [
        node
        for node in ast.walk(definition)
        if isinstance(node, ast.BinOp) and isinstance(node.op, ast.Add | ast.Sub)
        if _compares(node.left, flags) and _compares(node.right, flags)
    ]
    if not sums or definition.name != code.co_name:
        return code
    for node in sums:
        node.left = ast.copy_location(ast.BinOp(node.left, ast.Mult(), ast.Constant(1)), node.left)
    # Inside a function that has its enclosed variables as arguments, it is compiled to take them from cells again.
    module = ast.parse(f"def _outer({', '.join(code.co_freevars)}): pass")
    module.body[0].body = [definition]  # type: ignore[attr-defined]
    compiled = compile(ast.fix_missing_locations(module), code.co_filename, "exec")
    found = next(inner for inner in code_objects(compiled) if inner.co_name == code.co_name)
    return found.replace(co_qualname=code.co_qualname)


def _compares(node: ast.expr, flags: set[str]) -> bool:
    if isinstance(node, ast.BoolOp):
        return any(_compares(value, flags) for value in node.values)
    return isinstance(node, ast.Compare) or (isinstance(node, ast.Name) and node.id in flags)
