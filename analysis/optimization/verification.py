"""Repeats the best design at a tighter accuracy, and says which differences are within its error."""

import math
from dataclasses import replace

from sundeck.analysis.optimization.result import Optimum
from sundeck.analysis.optimization.space import point_of
from sundeck.analysis.optimization.trials import Trial, Trials
from sundeck.analysis.sweeps.pools import open_pool
from sundeck.engine.results.text import numbers
from sundeck.engine.run.verification import tighter_values


def verify_optimum(optimum: Optimum, trials: Trials, best: Trial) -> None:
    """Add the `error_estimates`, and the notes that follow from them."""
    study = trials.study
    case = study.case(point_of(trials.variables, best.design))
    study = replace(study, fixed=study.fixed | tighter_values(case))
    with open_pool(study, False, 1, None) as pool:
        again = Trials(study, pool, trials.variables, trials.goals, trials.constraints, lambda _: None)
        [better] = again.run([best.design])
    if better.row.error:
        optimum.notes.append(f"The error is not known, since a run at a tighter accuracy failed: {better.row.error}")
        return
    total = better.row.total | dict(zip(optimum.goals, better.values, strict=True))
    optimum.error_estimates = {name: abs(optimum.total[name] - value) for name, value in total.items()}
    optimum.notes += [
        f"The constraint {one.text} is met by less than the error: at a tighter accuracy the best design breaks it."
        for one, slack in zip(trials.constraints, better.slacks, strict=True)
        if not slack >= 0
    ]
    if not optimum.front:
        optimum.notes += _rivals(optimum, trials, best)


def _rivals(optimum: Optimum, trials: Trials, best: Trial) -> list[str]:
    """A note on the designs that the error does not let one tell from the best, if they differ from it visibly."""
    [goal] = optimum.goals
    error = optimum.error_estimates[goal]
    near = [one.design for one in trials.done.values() if one.feasible and one.costs[0] - best.costs[0] <= error]
    spans = []
    for variable, values in zip(trials.variables, zip(*near, strict=True), strict=False):
        name, ends = variable.varied.name, sorted({min(values), max(values)} if variable.ordered else set(values))
        shown = [one if isinstance(one, str) else f"{one:.3g}" for one in map(variable.shown, ends)]
        if len(set(shown)) > 1:
            spans.append(f"{name} {(' to ' if variable.ordered else ' or ').join(shown)} {optimum.units[name]}".strip())
    if not spans or not 0 < error < math.inf:
        return []
    size = f"{numbers([error])[0]} {optimum.units[goal]}".strip()
    return [f"Designs with {' and '.join(spans)} differ from the best by less than the error of {goal}, {size}."]
