"""The operations of a deck's expressions, and what each does. Compiled code and Python run the same function."""

from typing import Any

import numpy as np

(COPY, ADD, SUBTRACT, MULTIPLY, DIVIDE, MINIMUM, MAXIMUM, WEIGH, SHARE) = range(1, 10)
(GREATER, EQUAL, POWER, ABS, EXP, LOG, SIN, COS, TAN, ASIN, ACOS, ATAN, FLOOR, TRUNC) = range(10, 24)
BRANCHING = (WEIGH, SHARE, GREATER, EQUAL)  # all the rest work on arrays as well


def operate(operation: int, a: float, b: float) -> float:
    """Operations of one operand ignore `b`. NumPy's functions give NaN, not errors."""
    if operation == COPY:
        return a
    if operation == ADD:
        return a + b
    if operation == SUBTRACT:
        return a - b
    if operation == MULTIPLY:
        return a * b
    if operation == DIVIDE:
        return a / b
    if operation == MINIMUM:
        return np.minimum(a, b)
    if operation == MAXIMUM:
        return np.maximum(a, b)
    if operation == WEIGH:  # a branch with no weight counts for nothing, even if it is undefined
        return a * b if a != 0 else 0.0
    if operation == SHARE:  # of a whole that may be empty
        return a / b if b != 0 else 0.0
    if operation == GREATER:
        return 1.0 if a > b else 0.0 if a <= b else np.nan
    if operation == EQUAL:
        return 1.0 if a == b else 0.0
    if operation == POWER:
        return a**b
    if operation == ABS:
        return abs(a)
    if operation == EXP:
        return np.exp(a)
    if operation == LOG:
        return np.log(a)
    if operation == SIN:
        return np.sin(a)
    if operation == COS:
        return np.cos(a)
    if operation == TAN:
        return np.tan(a)
    if operation == ASIN:
        return np.arcsin(a)
    if operation == ACOS:
        return np.arccos(a)
    if operation == ATAN:
        return np.arctan(a)
    if operation == FLOOR:
        return np.floor(a)
    return np.trunc(a)


def work_out(formula: Any) -> None:
    """The stage for one operation."""
    formula.result = operate(formula.operation, formula.a, formula.b)
