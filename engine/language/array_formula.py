"""An expression as a function of arrays, for the formulas of reports."""

from collections.abc import Callable, Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from sundeck.engine.language import operations as op
from sundeck.engine.language.checker import Checker
from sundeck.engine.language.sheet import Sheet, Term
from sundeck.reading.dimension import Dimension


@lru_cache(maxsize=1024)
def array_formula(text: str, names: tuple[tuple[str, Dimension], ...]) -> Callable[[Sequence[Any]], Any]:
    """An expression as a function of its names' values, which may be arrays."""
    sheet = Sheet()
    terms = {name: Term(sheet.new(), dimension) for name, dimension in names}
    result = Checker(sheet, terms.__getitem__).term(text).slot
    steps = [
        (slot, np.vectorize(op.operate, [float]) if operation in op.BRANCHING else op.operate, operation, a, b)
        for slot, (operation, a, b) in sheet.formulas.items()
    ]

    def formula(given: Sequence[Any]) -> Any:
        values: list[Any] = sheet.initial.copy()
        for term, value in zip(terms.values(), given, strict=True):
            values[term.slot] = np.asarray(value)
        for slot, function, operation, a, b in steps:
            values[slot] = function(operation, values[a], values[b])
        return values[result]

    return formula
