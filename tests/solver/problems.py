"""Machines that are built by hand, so that the solver's functions can be called on problems with known answers."""

import math
from types import SimpleNamespace

import numpy as np

from sundeck.engine.interpreter.views import with_records
from sundeck.engine.solver import records, trial
from sundeck.engine.solver.machine import Machine
from sundeck.engine.solver.sizes import new_inverses, new_regimes, new_scratch
from sundeck.engine.solver.tolerances import tolerances

ZERO, ONE = 0, 1  # the slots that hold those numbers


def table(dtype, rows):
    return np.array([tuple(row.get(name, 0) for name in dtype.names) for row in rows], dtype)


def machine_of(
    slots,
    *,
    switched=None,
    main=None,
    watch=None,
    tears=(),
    tolerance=1e-9,
    grid_step=3600.0,
    accuracy=0.0025,
    **arrays,
):
    """`switched`, `main` and `watch` are functions of the values and dt. With `tears`, `main` is a loop."""
    values = np.zeros(slots)
    values[ONE] = 1.0
    segments = [{}, {"stage_count": 1, "tear_count": len(tears)}, {}, {}, {}]
    machine = with_records(
        Machine(
            values=values,
            segments=table(records.SEGMENT, segments),
            tears=table(records.TEAR, tears),
            inverses=new_inverses(len(tears)),
            scratch=new_scratch(len(tears)),
            **new_regimes(len(arrays.get("powers", ()))),
            **arrays,
        )
    )
    machine.chains = [SimpleNamespace(code=code, table=values) for code in (switched, main, watch, None, None)]
    machine.methods = SimpleNamespace(table=machine, **trial.SEPARATELY_COMPILED)
    settings = machine.settings
    settings.grid_step, settings.intervals_per_row, settings.samples = grid_step, 1, 1
    for name, value in tolerances(accuracy, tolerance, grid_step, len(machine.switches))._asdict().items():
        setattr(settings, name, value)
    machine.trial.tolerance = machine.trial.max_correction = tolerance
    machine.clock.final_interval = machine.clock.pause_trials = 2**62
    return machine


class Loop:
    """The fixed point x = g(x). `guesses` are the points at which g was evaluated."""

    SEGMENT = 1

    def __init__(self, g, start, tolerance=1e-9, **tear):
        n, self.g, self.guesses = len(start), g, []
        self._x, self._g = slice(2, 2 + n), slice(2 + n, 2 + 2 * n)
        common = {"low": -math.inf, "high": math.inf, "weight": 1.0} | tear
        tears = [common | {"guess": 2 + i, "result": 2 + n + i, "last_solution": start[i]} for i in range(n)]
        self.machine = machine_of(2 + 2 * n, main=self._pass, tears=tears, tolerance=tolerance)
        self.x[:] = start

    @property
    def x(self):
        return self.machine.values[self._x]

    def _pass(self, values, dt):
        self.guesses.append(values[self._x].copy())
        try:
            values[self._g] = self.g(self.guesses[-1])
        except ValueError:
            return 1  # as a stage that has raised an exception
        return 0

    def solve(self, method, dt=60.0):
        self.guesses.clear()
        with np.errstate(all="ignore"):
            return method(self.machine, self.SEGMENT, dt)


def linear_problem(n, radius, seed=1):
    """g, and its fixed point. Successive substitution reduces the error by `radius` in each pass."""
    random = np.random.default_rng(seed)
    basis = np.linalg.qr(random.normal(size=(n, n)))[0]
    matrix, solution = basis * np.linspace(radius, 0.2 * radius, n) @ basis.T, random.uniform(10, 60, n)
    return lambda x: solution + matrix @ (x - solution), solution


def observed_order(errors):
    """The p for which each of three errors is proportional to the one before, raised to p."""
    first, second, third = errors
    return math.log(third / second) / math.log(second / first)


class Switched:
    """States with one switch each. `step(x, duties, dt)` gives their ends; switch k watches `watch(ends)[k]`.

    `steps` lists the time, the duties and the states at the end of each accepted step.
    """

    def __init__(self, start, step, watch, on, off, hours, *, duties=None, of_means=False, max_change=math.inf):
        n = len(start)
        x, end, self.duty, watched, ons, offs = (np.arange(n) + 2 + k * n for k in range(6))
        self.steps, self.time = [], 0.0

        def main(values, dt):
            values[end] = step(values[x], values[self.duty], dt)

        def read(values, dt):
            values[watched] = watch(0.5 * (values[x] + values[end]) if of_means else values[end])

        def commit(values, dt):
            self.time += dt
            self.steps.append((self.time, values[self.duty].copy(), values[end].copy()))

        duties = duties or [0] * n
        common = {"sample_point": 0.5 if of_means else 1.0, "since_event": math.inf, "max_events": ONE}
        slots = zip(self.duty, watched, ons, offs, duties, strict=True)
        switches = [common | dict(zip(("duty", "watched", "on", "off", "mode"), row, strict=True)) for row in slots]
        states = [{"value": a, "end": b, "max_change": max_change} for a, b in zip(x, end, strict=True)]
        self.machine = machine = machine_of(
            2 + 6 * n,
            main=main,
            watch=read,
            switches=table(records.SWITCH, switches),
            states=table(records.STATE, states),
            change_limits=table(records.CHANGE_LIMIT, states),
            days=np.zeros(hours, records.INDEX),
        )
        machine.chains[records.COMMIT].code = commit
        machine.clock.stop_interval = hours
        for slots, numbers in ((x, start), (ons, on), (offs, off), (self.duty, duties)):
            machine.values[slots] = numbers

    def estimates(self):
        """Of the error, each of which costs one trial and splits one step."""
        return sum(regime.estimates for regime in self.machine.regimes)

    def changes(self):
        """The times at which the first switch's duty changed."""
        return [
            before[0] for before, after in zip(self.steps, self.steps[1:], strict=False) if before[1][0] != after[1][0]
        ]
