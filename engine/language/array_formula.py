"""An expression as a function of arrays, for the formulas of reports."""

from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache
from typing import Any

import numpy as np

from sundeck.engine.language import operations as op
from sundeck.engine.language.checker import Checker
from sundeck.engine.language.sheet import Formula, Sheet, Term
from sundeck.reading.dimension import Dimension

_ON_EACH = np.vectorize(op.operate, [float])


def work_out_arrays(formulas: Mapping[int, Formula], values: list[Any]) -> None:
    """Set the slot of each formula in turn. The `values` of the slots may be numbers or arrays."""
    for slot, (operation, a, b) in formulas.items():
        values[slot] = (_ON_EACH if operation in op.BRANCHING else op.operate)(operation, values[a], values[b])


@lru_cache(maxsize=1024)
def array_formula(text: str, names: tuple[tuple[str, Dimension], ...]) -> Callable[[Sequence[Any]], Any]:
    """An expression as a function of its names' values, which may be arrays."""
    sheet = Sheet()
    terms = {name: Term(sheet.new(), dimension) for name, dimension in names}
    result = Checker(sheet, terms.__getitem__).term(text).slot

    def formula(given: Sequence[Any]) -> Any:
        values: list[Any] = sheet.initial.copy()
        for term, value in zip(terms.values(), given, strict=True):
            values[term.slot] = np.asarray(value)
        work_out_arrays(sheet.formulas, values)
        return values[result]

    return formula
