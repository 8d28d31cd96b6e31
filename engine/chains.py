"""How the solver calls code that it does not know: a chain of stages, or one of its own methods."""

from typing import Any


def call(code: Any, table: Any, dt: float) -> int:
    """Run a stage and all that are chained to it, for a step of `dt` seconds.

    In compiled code, `code` and `table` are addresses. In plain Python they are a function and its first argument.

    Returns
    -------
    0, or a number that identifies the stage that raised an exception.
    """
    return code(table, dt) or 0
