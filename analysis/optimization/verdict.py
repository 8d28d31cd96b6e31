"""Puts the best design into a result, with what should be said about it."""

from collections.abc import Sequence

from sundeck.analysis.economics.table import UNITS as FIGURES
from sundeck.analysis.optimization.result import Optimum
from sundeck.analysis.optimization.space import Variable, cases_of
from sundeck.analysis.optimization.trials import Trial, Trials
from sundeck.analysis.sweeps.gathering import gather
from sundeck.engine import SimulationError
from sundeck.reading.units import unit

SIZES = ("m", "m2", "m3", "kg", "W", "J")  # the kinds of variable that say how much is built
SAVINGS = "life_cycle_savings"


def refuse_without_answer(trials: Trials, nearest: Trial) -> None:
    if nearest.feasible:
        return
    ran = [trial for trial in trials.done.values() if not trial.row.error]
    if not ran:
        raise SimulationError(f"every design failed. At {_described(trials, nearest)}: {nearest.row.error}")
    broken = [one.text for one, slack in zip(trials.constraints, nearest.slacks, strict=True) if not slack >= 0]
    if nearest.row.error or not broken:
        raise SimulationError(f"{' or '.join(goal.text for goal in trials.goals)} is undefined for every design")
    figures = [f"{name} = {value:.4g}" for name, value in nearest.row.total.items() if name in " ".join(broken).split()]
    raise SimulationError(
        f"no design found meets {' and '.join(broken)}; the nearest is {_described(trials, nearest)}"
        f"{', with ' * bool(figures)}{', '.join(figures)}. Widen the ranges, or ease the constraint"
    )


def _described(trials: Trials, trial: Trial) -> str:
    columns = cases_of(trials.variables, [trial.design]).columns
    return ", ".join(f"{column.name} = {column.shown[0]} {column.unit}".strip() for column in columns)


def conclude(trials: Trials, best: Trial, front: Sequence[Trial]) -> Optimum:
    """With no band yet."""
    variables, done = trials.variables, list(trials.done.values())
    tried = gather(trials.study, cases_of(variables, list(trials.done)), [trial.row for trial in done])
    goals = [goal.text for goal in trials.goals]

    def described(trial: Trial) -> dict[str, dict]:
        chosen = {one.varied.name: one.shown(value) for one, value in zip(variables, trial.design, strict=True)}
        return {"set": chosen, "total": trial.row.total | dict(zip(goals, trial.values, strict=True))}

    chosen, total = described(best).values()
    optimum = Optimum(
        title=tried.title,
        goals={goal.text: "maximize" if goal.maximize else "minimize" for goal in trials.goals},
        best=chosen,
        objective=best.values[0],
        total=total,
        units=tried.units | dict(zip(goals, best.units, strict=True)),
        bounds={one.varied.name: _bounds(one) for one in variables},
        on_bound={
            one.varied.name: "lower" if value == one.low else "upper"
            for one, value in zip(variables, best.design, strict=True)
            if one.ordered and one.span and value in (one.low, one.high)
        },
        build_nothing=False,
        constraints=[one.text for one in trials.constraints],
        binding=[
            one.text
            for k, one in enumerate(trials.constraints)
            if not front and any(trial.costs[0] < best.costs[0] and _breaks_only(trial, k) for trial in done)
        ],
        margin=None,
        band={},
        front=[described(trial) for trial in front],
        notes=[],
        tried=tried,
    )
    _add_notes(optimum, [trial for trial in done if trial.feasible])
    return optimum


def _bounds(variable: Variable) -> list:
    ends = (variable.low, variable.high) if variable.ordered else range(len(variable.choices))
    return [variable.shown(value) for value in ends]


def _breaks_only(trial: Trial, constraint: int) -> bool:
    return [k for k, slack in enumerate(trial.slacks) if not slack >= 0] == [constraint]


def _add_notes(optimum: Optimum, feasible: Sequence[Trial]) -> None:
    notes, goal = optimum.notes, next(iter(optimum.goals))
    kinds = [unit(size).dimension for size in SIZES]
    sizes = [name for name in optimum.best if unit(optimum.units[name]).dimension in kinds]
    left_out = [name for name in sizes if optimum.best[name] == 0]
    savings = [trial.row.total.get(SAVINGS, 1) for trial in feasible]
    about_money = goal in FIGURES and not goal.startswith("co2") and not optimum.front
    if len({trial.costs for trial in feasible}) == 1 < len(feasible):
        notes.append(f"{goal} is the same for every design that was tried, so any is as good.")
        optimum.on_bound.clear()
    elif sizes and left_out == sizes:
        optimum.build_nothing = True
        notes.append(f"Build nothing: the best {' and '.join(sizes)} is 0.")
    elif about_money and max(savings) <= 0:
        optimum.build_nothing = not optimum.binding
        lead = (
            "No design that meets the constraints pays"
            if optimum.binding
            else "Build nothing: no design in these ranges pays"
        )
        notes.append(f"{lead}. The best {SAVINGS} is {max(savings):,.0f} {optimum.units[SAVINGS]}.")
    for name, side in optimum.on_bound.items():
        if name not in left_out:
            notes.append(f"{name} is on its {side} bound; a better design may lie beyond it.")
        elif left_out != sizes:
            notes.append(f"{name} is on its lower bound, 0: it is best left out.")
    notes += [f"The constraint {text} binds: a better design would break it." for text in optimum.binding]
