"""A simulation that a Python program advances step by step."""

import operator
from collections.abc import Iterable, Mapping
from datetime import datetime
from functools import partial
from typing import Any, NamedTuple, Self, overload

import numpy as np

from sundeck.analysis.economics.pricing import add_figures
from sundeck.analysis.result import Result
from sundeck.analysis.runs import economics_of
from sundeck.engine.contract.parameters import Array
from sundeck.engine.deck.calendar import as_dates
from sundeck.engine.deck.weather import WeatherChoice
from sundeck.engine.faults import Fault, InputError
from sundeck.engine.plan.interface import Interface
from sundeck.engine.plan.plan import Plan
from sundeck.engine.results.periods import whole_run
from sundeck.engine.results.reports import over_periods
from sundeck.engine.run import simulation
from sundeck.engine.run.case import prepare
from sundeck.engine.run.exchange import Exchange
from sundeck.engine.run.forecast import Forecast
from sundeck.running import DeckChoice, StartState, end_state_of, load
from sundeck.weather.years import DAY

Names = str | Iterable[str]


class SavedState(NamedTuple):
    """What `Simulation.save_state` gives. It never changes, and can be pickled."""

    run: simulation.SavedState
    outputs: dict[str, float]

    def __repr__(self) -> str:
        return f"<SavedState of {self.run.deck} after {self.run.row} steps>"


class Simulation:
    """A run that is advanced from Python, which sets its inputs and reads its outputs.

    Parameters
    ----------
    deck, weather, step, set, start_state, interpret
        As for `run`. Any warm-up is simulated at once, under the deck's own control.
    inputs
        The variables, and the components' inputs such as "pump.signal", that `advance` may set. Each follows the deck
        until it is given a value.
    outputs
        What `advance` returns: names such as "tank.t_top", expressions, or reports, which give their total so far.
        A mapping gives them names of your own.
    record
        Whether to keep the history.

    Attributes
    ----------
    units
        Of the inputs and outputs, by name.
    step
        In seconds.
    required
        The inputs that the deck leaves unwired, which the first `advance` must therefore give.
    """

    def __init__(
        self,
        deck: DeckChoice,
        weather: WeatherChoice = None,
        step: str | float | None = None,
        set: Mapping[str, Any] | None = None,
        *,
        inputs: Names = (),
        outputs: Names | Mapping[str, str] = (),
        start_state: StartState = None,
        record: bool = True,
        interpret: bool = False,
    ) -> None:
        snapshot = load(deck).plan.snapshot
        spelt, outline = snapshot.deck.spelling, snapshot.outline
        self._inputs = {name: spelt(name) for name in _names(inputs, "inputs")}
        named = outputs if isinstance(outputs, Mapping) else {name: name for name in _names(outputs, "outputs")}
        self._order = _names(named, "outputs")
        texts = dict(zip(named, map(spelt, _names(named.values(), "outputs")), strict=True))
        self._reports = {name: own for name, own in texts.items() if own in outline.reports.keys() - outline.variables}
        self._observed = {name: text for name, text in texts.items() if name not in self._reports}
        interface = Interface(tuple(self._inputs.values()), tuple(dict.fromkeys(self._observed.values())))

        case = prepare(Plan(snapshot, interface), weather, step, set).starting_from(end_state_of(start_state))
        self._case, self._economics = case, economics_of(case)
        self._prepare = partial(prepare, weather=case.weather, step=step, set=dict(set or {}))
        self._snapshot, self._forecasts = snapshot, dict[str, Forecast]()
        self.step, self._count = case.settings.step, case.settings.count
        record = record or (self._economics is not None and self._economics.by_the_hour)
        self._link(simulation.Simulation(case, record=record, interpret=interpret, goes_back=True))
        self.units = self._exchange.units | self._units_of_reports()
        self.required = self._exchange.required
        if case.settings.warmup_count and self.required:
            raise InputError(f'the input "{self.required[0]}" needs a value in the deck, for the warm-up')
        self._run.advance(0)
        self._outputs = self._take_outputs()

    def _link(self, run: simulation.Simulation) -> None:
        self._run, self._exchange = run, Exchange(run.memory, self._case.plan.outputs, self._inputs, self._observed)

    def _units_of_reports(self) -> dict[str, str]:
        units = {report.name: report.unit for report in self._case.plan.reporting.reports}
        for own in self._reports.values():
            if own not in units:
                raise InputError(Fault(f'"{own}" is a histogram; read it from result()', key="outputs"))
        return {name: units[own] for name, own in self._reports.items()}

    def __repr__(self) -> str:
        return f"<Simulation of {self._case.base.name} at {self.time}, with {self.steps_left} steps left>"

    @property
    def done(self) -> bool:
        """Whether it has reached the deck's stop."""
        return self._run.row >= self._count

    @property
    def steps_done(self) -> int:
        return self._run.row

    @property
    def steps_left(self) -> int:
        return self._count - self._run.row

    @property
    def time(self) -> datetime:
        """At which the next step begins, by the run's calendar and in local standard time."""
        day, seconds = divmod(round(1000 * self._run.grid.time(self._run.row)), 1000 * DAY)
        (date,) = as_dates(self._case.settings.calendar.dates(day, 1))
        return (date + np.timedelta64(seconds, "ms")).item()

    @property
    def inputs(self) -> dict[str, float | None]:
        """Their present values. One that still follows an output or an expression of the deck is None."""
        return self._exchange.inputs()

    @property
    def outputs(self) -> dict[str, float]:
        """What `advance` last returned. Before the first step, all but the states and the reports are NaN."""
        return self._outputs.copy()

    def advance(self, inputs: Mapping[str, float | str | None] | None = None, steps: int = 1) -> dict[str, float]:
        """Set some inputs, and simulate with them held.

        Parameters
        ----------
        inputs
            By name: a number in the input's unit, a text such as "55 degC", or None to have it follow the deck again.
            An input that is not given keeps its last value.
        steps
            How many steps to take.

        Returns
        -------
        The outputs by name: states as they are at the end, and all else as its mean over the steps that were taken.

        Raises
        ------
        InputError
            For an unknown name, a value that will not do, or a step past the end. Nothing has changed then.
        SimulationError
            If the run fails. It can then go on only from a saved state.
        """
        run = self._run
        if type(steps) is not int or not 0 < steps <= self._count - run.row:
            steps = self._checked_steps(steps)
        if inputs is not None and type(inputs) is not dict and not isinstance(inputs, Mapping):
            raise InputError(f'inputs must be given by name, such as {{"pump.signal": 1}}, not as {inputs!r}')
        if inputs or self.required:
            self._exchange.set(inputs or {})
        run.advance(steps)
        self._outputs = found = self._take_outputs() if self._reports else self._exchange.take_outputs()
        return found.copy()

    def _checked_steps(self, steps: Any) -> int:
        if self.done:
            advice = "restore an earlier state, or set simulation.stop or simulation.years for a longer run"
            raise InputError(f"{self._case.base.name}: the simulation is at its end, on {self.time}; {advice}")
        if (count := _count(steps)) > self.steps_left:
            raise InputError(f"{count:,} steps would go past the end of the simulation; {self.steps_left:,} are left")
        return count

    def _take_outputs(self) -> dict[str, float]:
        found = self._exchange.take_outputs()
        if self._reports:
            reports, days = self._case.plan.reporting.reports, self._run.days()
            table = over_periods(reports, days, whole_run(len(days.dates)), self._case.constants)
            totals = {report.name: value for report, (value,) in zip(reports, table, strict=True)}
            found |= {name: totals[own] for name, own in self._reports.items()}
        return {name: found[name] for name in self._order}

    def number_for(self, name: str, value: float | str) -> float:
        """A value for an input, such as "131 degF", as a number in that input's unit. It is checked as in `advance`."""
        return self._exchange.number_for(name, value)

    @overload
    def forecast(self, names: str, steps: int) -> Array: ...  # type: ignore[overload-overlap]
    @overload
    def forecast(self, names: Iterable[str], steps: int) -> dict[str, Array]: ...
    def forecast(self, names: Names, steps: int) -> Array | dict[str, Array]:
        """The mean of a series over each of the next steps, in its own unit. Near the end of the run there are fewer.

        Parameters
        ----------
        names
            A name such as "weather.t_air" or "roof.total", or an expression, that depends on time alone.
            For a list of them the result is a dict.
        steps
            How many steps to look ahead.
        """
        if not isinstance(names, str):
            return {name: self.forecast(name, steps) for name in _names(names, "names")}
        if names not in self._forecasts:
            interface = Interface(tuple(self._inputs.values()), (self._snapshot.deck.spelling(names),))
            self._forecasts[names] = Forecast(self._prepare(Plan(self._snapshot, interface)))
        return self._forecasts[names].means(self._run.row, _count(steps))

    def save_state(self) -> SavedState:
        """The whole state: the time, the inputs, the components, the solver, and the results so far."""
        return SavedState(self._run.save_state(), self._outputs)

    def restore_state(self, state: SavedState) -> None:
        """Go to a state that this simulation, or one made in the same way, has saved. Steps then repeat exactly."""
        if not isinstance(state, SavedState):
            advice = "to start from a result's end_state, give it as start_state"
            raise InputError(f"restore_state takes what save_state gave, not a {type(state).__name__}; {advice}")
        self._run.restore_state(state.run)
        self._outputs = state.outputs

    def copy(self) -> Self:
        """Another simulation in the same state, which goes its own way."""
        twin = object.__new__(type(self))
        vars(twin).update(vars(self))
        twin._link(self._run.copy())
        return twin

    def __copy__(self) -> Self:
        return self.copy()

    def __deepcopy__(self, memo: object) -> Self:
        return self.copy()

    def __reduce__(self) -> Any:
        raise TypeError("a Simulation cannot be pickled; make another in the same way, and restore a saved state in it")

    def result(self) -> Result:
        """Of the steps so far, with reports, audit, economics and end state as from `run`. The simulation may go on."""
        result = self._run.result()
        add_figures(result, self._economics)
        return Result.of(result)


def _names(given: Any, key: str) -> list[str]:
    names = [given] if isinstance(given, str) or not isinstance(given, Iterable) else list(given)
    if wrong := [name for name in names if not isinstance(name, str)]:
        raise InputError(Fault(f'must be names, such as ["tank.t_top"], and {wrong[0]!r} is none', key=key))
    return names


def _count(steps: Any) -> int:
    if not hasattr(steps, "__index__") or operator.index(steps) < 1:
        raise InputError(f"steps must be a whole number of at least 1, not {steps!r}")
    return operator.index(steps)
