"""Says why a user's equations could not be compiled, in place of numba's pages of text."""

import dis
import re
import sys
import types
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from sundeck.engine.contract.code import KNOWN_TO_COMPILER, Function, is_users, package_of, plain_function
from sundeck.engine.faults import Fault
from sundeck.engine.native.equations import Equations

ADVICE = (
    "Compiled methods may use numbers, math, loops and arrays. For any other Python, write compiled = False in the "
    "class, or work out a table in prepare; to debug, run with --interpret"
)
FOREIGN_ADVICE = (
    "Write compiled = False in the class, which then runs as plain Python, more slowly; "
    "or call it in prepare to build a table, and read that with interpolate"
)
COMPILABLE = {*KNOWN_TO_COMPILER, "sundeck"} - {"scipy"}


def _foreign_call(functions: Sequence[Function], text: str) -> tuple[str, types.CodeType, int] | None:
    """The first call into a library in some methods or their helpers, with the code and the line that name it.

    A library other than SciPy may be written for numba, so it is blamed only if the error's `text` names it.
    """
    pending, seen = list(functions), set(functions)
    for function in pending:
        owner = None
        for step in dis.get_instructions(function):
            if step.opname == "LOAD_GLOBAL":
                owner = function.__globals__.get(step.argval)
            elif step.opname in ("LOAD_ATTR", "LOAD_METHOD") and isinstance(owner, types.ModuleType):
                owner = getattr(owner, step.argval, None)
            else:
                owner = None
            if callable(owner) and (_is_of_scipy(owner) or _is_blamed(owner, step.argval, text)):
                return step.argval, function.__code__, step.positions.lineno or 0 if step.positions else 0
            if (helper := plain_function(owner)) and helper not in seen and is_users(helper.__module__):
                seen.add(helper)
                pending.append(helper)
    return None


def _is_of_scipy(value: Any) -> bool:
    special = sys.modules.get("scipy.special")
    is_special = special is not None and getattr(special, getattr(value, "__name__", ""), None) is value
    return is_special or package_of(getattr(value, "__module__", None) or type(value).__module__) == "scipy"


def _is_blamed(value: Any, name: str, text: str) -> bool:
    module = getattr(value, "__module__", None) or type(value).__module__
    if is_users(module) or package_of(module) in COMPILABLE or hasattr(value, "py_func"):
        return False
    file = getattr(getattr(value, "__code__", None), "co_filename", None)
    return bool(re.search(rf"\b{name}\b", text) or (file and Path(file).name in text) or "run_stage" in text)


def explain_failure(error: Exception, equations: Equations) -> Fault:
    layout, function = equations.layout, equations.functions[0]
    text, code = re.sub(r"\x1b\[[0-9;]*m", "", str(error)), function.__code__
    places = re.findall(r'File "([^"]+)", line (\d+)', text)
    line = next((int(line) for file, line in places if Path(file).name == Path(code.co_filename).name), 0)
    advice = ADVICE
    reason = next((row.strip() for row in text.splitlines() if row.strip() and "pipeline" not in row), "")
    if misspelt := re.search(r'".*" is not one of .*', text):
        reason = misspelt.group()
    elif foreign := _foreign_call([*equations.functions, *layout.methods.values()], text):
        reason, line = f'numba cannot call "{foreign[0]}"', foreign[2]
        code = foreign[1]
        advice = FOREIGN_ADVICE
    elif unknown := re.search(r"Untyped global name '(\w+)'", text):
        reason = f'numba cannot use "{unknown[1]}"'
    elif call := re.search(r">>> (.*)", text):
        reason = f"numba cannot do {call[1]}"
    return Fault(
        f"cannot be compiled: {reason.rstrip(':')}. {advice}",
        code.co_filename,
        line or code.co_firstlineno,
        layout.name,
    )
