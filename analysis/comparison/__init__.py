"""Simplified methods beside detailed runs of the same deck."""

from collections.abc import Callable, Mapping
from typing import Any

from sundeck.analysis.comparison.inputs import Inputs
from sundeck.analysis.comparison.own import Function
from sundeck.analysis.comparison.result import MEANINGS, Agreement, Comparison, Comparisons, Design, Figures
from sundeck.analysis.comparison.running import METHODS, compare_one, compare_range, find_method
from sundeck.analysis.sweeps.request import Loader, Request, read_deck
from sundeck.analysis.sweeps.running import Execution
from sundeck.analysis.sweeps.study import DeckChoice, Study
from sundeck.engine.deck.weather import WeatherChoice

__all__ = ["MEANINGS", "METHODS", "Agreement", "Comparison", "Comparisons", "Design", "Figures", "Inputs", "compare"]


def compare(
    deck: DeckChoice,
    method: str | Function,
    weather: WeatherChoice | list[WeatherChoice] = None,
    step: str | float | None = None,
    set: Mapping[str, Any] | None = None,
    *,
    vary: Mapping[str, Any] | None = None,
    verify: bool = True,
    jobs: int | None = None,
    progress: Callable[[float], None] | None = None,
    load: Loader = read_deck,
) -> Comparison | Comparisons:
    """Set a simplified method beside a detailed run, month by month. The method's inputs come from the deck.

    >>> sundeck.compare("hot-water", "f-chart").agreement["F"].bias

    `method` is one of `METHODS`, or your own: a function of `Inputs`, or "file.py:function". It returns F for each
    month, or an `Estimate`. With `vary`, as `sweep` takes it, or a list of weathers, the result is `Comparisons`.
    With `verify`, each detailed run is repeated at a tighter accuracy, to estimate its error.
    Raises an `InputError`, with the reason, for a deck that the method does not describe.
    """
    chosen = find_method(method)
    request = Request(load)
    request.ask(vary)
    if not request.wishes and not isinstance(weather, list):
        return compare_one(Study.of(load(deck), weather, step, set), chosen, verify, progress)
    if not request.wishes:
        request.ask({"weather": weather})
        weather = None
    study = request.study(deck, weather, step, set)
    return compare_range(study, request.make_cases(study), chosen, verify, Execution(jobs=jobs, progress=progress))
