"""Copies of a component's functions that calculate as compiled code does.

A copy has the lines of its original, so breakpoints and tracebacks lead to the user's own file. In it,
`math` gives NaN or infinity where Python's would raise an exception, and functions marked for numba are not compiled.
"""

import math
import types
from collections.abc import Callable, Sequence
from typing import Any

import numpy as np

from sundeck.engine.contract.code import Function, Translator, is_users, package_of, plain_function
from sundeck.engine.interpreter.comparisons import with_counted_comparisons

NUMPY_NAMES = {"pow": "power"} | {f"a{name}": f"arc{name}" for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh")}


def _divisible(value: Any) -> Any:
    """Dividing by NumPy's zero gives infinity, where Python's raises an exception."""
    return np.float64(value) if type(value) is float else value


def _without_exceptions(function: Callable[..., Any]) -> Callable[..., Any]:
    fallback = getattr(np, NUMPY_NAMES.get(function.__name__, function.__name__), lambda *_: math.nan)

    def calculate(*arguments: Any, **options: Any) -> Any:
        try:
            result = function(*arguments, **options)
        except (ValueError, OverflowError):
            result = fallback(*arguments[: getattr(fallback, "nin", None)])
        return _divisible(result)

    return calculate


IEEE_MATH = types.ModuleType("math")
vars(IEEE_MATH).update(
    {name: _without_exceptions(one) if callable(one) else one for name, one in vars(math).items() if name[0] != "_"}
)


class PlainFunctions(Translator):
    def code(self, function: Function) -> types.CodeType:
        code = with_counted_comparisons(function.__code__)
        return code.replace(co_consts=tuple(map(_divisible, code.co_consts)))

    def value(self, value: Any, names: Sequence[str]) -> Any:
        if value is math:
            return IEEE_MATH
        if isinstance(value, types.BuiltinFunctionType) and value.__module__ == "math":
            return getattr(IEEE_MATH, value.__name__)
        function = plain_function(value)
        module = value.__name__ if isinstance(value, types.ModuleType) else function and function.__module__
        # A library that is called only for debugging, such as pdb or logging, must stay as it is.
        is_equation = module and (package_of(module) == "sundeck" or is_users(module) or hasattr(value, "py_func"))
        return super().value(value, names) if is_equation else _divisible(value)
