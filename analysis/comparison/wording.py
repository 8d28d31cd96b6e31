"""What the terminal and the report both say of a comparison."""

import math
from collections.abc import Iterable, Sequence

from sundeck.analysis.comparison.result import Comparison
from sundeck.engine.results.text import UNDEFINED


def f_first(names: Iterable[str]) -> list[str]:
    return sorted(names, key=lambda name: name != "F")


def signed(error: float) -> str:
    """To the three decimals of F."""
    return f"{error:+z.3f}" if math.isfinite(error) else UNDEFINED


def meaning_of_f(compared: Sequence[Comparison]) -> str:
    loads = "; ".join(dict.fromkeys(one.load for one in compared))
    return f"F is the share of the load that is not bought. The load: {loads}." if loads else ""
