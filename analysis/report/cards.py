"""The headline figures at the top of a report."""

import math
from collections.abc import Sequence

from sundeck.analysis.report.markup import Html, tag
from sundeck.analysis.report.units import Units

ACROSS = 6


def card(name: str, value: str, unit: str = "", about: str = "", detail: str = "") -> Html:
    """A headline figure. `about` stands above it, or else its name; below stands `detail`, or else its name."""
    figure = tag("div.value", tag("b", value), " ", tag("span", unit))
    below = tag("small", detail or (name if about else "\xa0"))
    return tag("div.card", tag("div.about", about or name), figure, below, data_name=name)


def cards(made: Sequence[Html]) -> Html | None:
    """In rows of about equal length."""
    if not made:
        return None
    across = math.ceil(len(made) / math.ceil(len(made) / ACROSS))
    return tag("div.cards", *made, style=f"--across:{max(across, 3)}")


def figure_card(name: str, value: float, unit: str, units: Units, about: str = "", detail: str = "") -> Html:
    if value == math.inf and name.endswith("payback"):
        return card(name, "never", "", about, detail)
    return card(name, units.figure(value, unit), units.label(unit), about, detail)
