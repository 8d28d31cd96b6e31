"""Finds the best values of a deck's variables."""

import math
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import Any

from sundeck.analysis.optimization.aims import Goal, read_constraints
from sundeck.analysis.optimization.band import find_band, read_margin
from sundeck.analysis.optimization.front import LEVELS, compromise, find_front
from sundeck.analysis.optimization.result import Optimum
from sundeck.analysis.optimization.search import Search, scan
from sundeck.analysis.optimization.space import Variable, cases_of
from sundeck.analysis.optimization.trials import Ranking, Trials
from sundeck.analysis.optimization.verdict import conclude, refuse_without_answer
from sundeck.analysis.optimization.verification import verify_optimum
from sundeck.analysis.sweeps.cases import check_whole
from sundeck.analysis.sweeps.checking import check_cases, price_names
from sundeck.analysis.sweeps.pools import open_pool
from sundeck.analysis.sweeps.request import Loader, Request, read_deck
from sundeck.analysis.sweeps.running import check_output
from sundeck.analysis.sweeps.study import DeckChoice
from sundeck.engine import InputError
from sundeck.engine.deck.weather import WeatherChoice

__all__ = ["Optimum", "optimize"]

MAX_VARIABLES = 20
USUAL_RUNS = 110  # for each variable, for the progress bar


def optimize(
    deck: DeckChoice,
    vary: Mapping[str, Any],
    weather: WeatherChoice = None,
    step: str | float | None = None,
    set: Mapping[str, Any] | None = None,
    *,
    maximize: str | Sequence[str] = (),
    minimize: str | Sequence[str] = (),
    constraints: str | Sequence[str] = (),
    margin: str | float = "1 %",
    seed: int = 0,
    verify: bool = True,
    out: str | Path | None = None,
    jobs: int | None = None,
    scheduler: Any = None,
    progress: Callable[[float], None] | None = None,
    load: Loader = read_deck,
) -> Optimum:
    """The design with the best value of a report, an economic figure or an expression; for two goals, their front.

    >>> sundeck.optimize("iea/liquid", {"area": (1, 100)}, maximize="life_cycle_savings", constraints="F >= 0.6")

    `vary` gives each variable a pair of bounds, or a longer list of choices, or a text as `--vary` takes it.
    `margin` sets the band of designs that are nearly as good. `out` is a sweep file for the designs that were tried.
    With `verify`, the best design is run again at a tighter accuracy, to estimate its error.
    """
    goals = [Goal(text.strip(), most) for most, texts in ((True, maximize), (False, minimize)) for text in _list(texts)]
    if not 1 <= len({goal.text for goal in goals}) == len(goals) <= 2:
        raise InputError("give one goal, such as --maximize life_cycle_savings, or two different ones for a front")
    if not vary or len(vary) > MAX_VARIABLES:
        raise InputError(f"give 1 to {MAX_VARIABLES} variables to choose, such as --vary area=1:100")
    limits = [one for text in _list(constraints) for one in read_constraints(text)]
    amount, is_percentage = read_margin(margin)
    check_whole("seed", seed, 0)
    request = Request(load)
    request.ask(vary)
    study = request.study([deck], [weather], step, set)
    variables = [Variable.of(*one) for one in request.ranges(study, pairs=True)]
    designs = scan(variables, seed)
    # Every word is checked, and not only those that the scan has.
    longest = max(len(one.choices) * (not one.ordered) for one in variables)
    words = [tuple(one.nearest(one.low + k) for one in variables) for k in range(longest)]
    checked = cases_of(variables, designs + words)
    check_cases(study, checked)
    if out:
        check_output(Path(out), study, checked)

    def show(count: int) -> None:
        if progress:
            progress(math.tanh(count / (USUAL_RUNS * len(variables) * (LEVELS / 3 if len(goals) == 2 else 1))))

    with open_pool(study, bool(price_names(study, checked)), jobs, scheduler) as pool:
        trials = Trials(study, pool, variables, goals, limits, show)
        trials.run([designs[len(designs) // 2]])  # alone, so that a misspelt goal is refused at once
        trials.run(designs)
        front = find_front(trials, seed) if len(goals) == 2 else []
        search = Search(trials, Ranking(trials))
        best = compromise(front) if front else search.thorough(seed)
        refuse_without_answer(trials, best)
        band, width = {}, None
        while not front and math.isfinite(best.values[0]):
            width = abs(best.values[0]) * amount / 100 if is_percentage else amount
            band = find_band(trials, best, width)
            if search.best() is best:
                break
            best = search.nearby()  # the band's own runs found a better design
    optimum = conclude(trials, best, front)
    optimum.margin, optimum.band = width, band
    if verify:
        verify_optimum(optimum, trials, best)
    if out:
        optimum.save(out)
    return optimum


def _list(texts: str | Sequence[str] | None) -> list[str]:
    return [texts] if isinstance(texts, str) else list(texts or ())
