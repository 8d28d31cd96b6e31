"""The arrays that describe one run to the solver, which knows nothing else about a deck."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from sundeck.engine.contract.layout import Field, Kind
from sundeck.engine.solver import records
from sundeck.engine.solver.records import INDEX, REAL, SLOT


def _array(dtype: Any, ndim: int = 1) -> Any:
    spec = Field(Kind.ARRAY, dtype=np.dtype(dtype), ndim=ndim)
    return field(default_factory=lambda: np.zeros((0,) * ndim, dtype), metadata={"field": spec})


def _record(dtype: Any, **initial: float) -> Any:
    values = tuple(initial.get(name, 0) for name in dtype.names)
    return field(default_factory=lambda: np.array(values, dtype), metadata={"field": Field(Kind.RECORD, dtype=dtype)})


@dataclass
class Machine:
    """Each member is a NumPy array. `records` describes their fields. The defaults are those of a run's start."""

    settings: Any = _record(records.SETTINGS)
    clock: Any = _record(records.CLOCK, pause_trials=records.NEVER)
    trial: Any = _record(records.TRIAL, duties_changed=1)
    loop: Any = _record(records.LOOP)
    events: Any = _record(records.EVENTS, must_sample=1, watch_limit=np.inf)
    step_size: Any = _record(records.STEP_SIZE, step_limit=np.inf)
    error_control: Any = _record(records.ERROR_CONTROL)
    failure: Any = _record(records.FAILURE)
    unconverged: Any = _record(records.UNCONVERGED)
    counts: Any = _record(records.COUNTS)

    # The system
    values: Any = _array(REAL)  # every variable, by its slot
    segments: Any = _array(records.SEGMENT)
    chains: Any = _array(records.CHAIN)  # of each segment
    methods: Any = _record(records.METHODS)
    tears: Any = _array(records.TEAR)
    inverses: Any = _array(REAL)  # Broyden's inverse Jacobians
    scratch: Any = _array(REAL, 2)
    switches: Any = _array(records.SWITCH)
    sources: Any = _array(records.SOURCE)
    series: Any = _array(REAL, 2)  # source by sample of the block, with a margin at each end
    states: Any = _array(records.STATE)
    regimes: Any = _array(records.REGIME)
    error_rates: Any = _array(REAL, 2)  # regime by energy flow: a fading sum of errors, each over its step, in W
    change_limits: Any = _array(records.CHANGE_LIMIT)

    # What an accepted step is checked for, and added to
    checked: Any = _array(SLOT, 2)  # that must be numbers, in fours: one long sum would wait on each term
    flows: Any = _array(SLOT)  # that may not be negative
    streams: Any = _array(records.STREAM)
    powers: Any = _array(records.POWER)
    alarms: Any = _array(records.ALARM)
    monitors: Any = _array(records.MONITOR)
    recorded: Any = _array(SLOT)
    history: Any = _array(REAL, 2)  # recorded slot by row of the block
    observed: Any = _array(records.OBSERVED)
    summed: Any = _array(SLOT)
    sums: Any = _array(REAL, 2)  # day by summed slot
    peaked: Any = _array(records.PEAK)
    peaks: Any = _array(REAL, 2)  # day by peaked slot
    histograms: Any = _array(records.HISTOGRAM)
    edges: Any = _array(REAL)  # of all histograms, end to end
    bins: Any = _array(REAL, 2)  # month by edge
    days: Any = _array(INDEX)  # of each interval of the block
    months: Any = _array(INDEX)  # of each day


@dataclass
class Callback:
    """How compiled code reaches a stage that is plain Python."""

    chain: Any = _record(records.CHAIN)


@dataclass
class Integration:
    """What the integrator needs for one component that gives only derivatives."""

    values: Any = _array(REAL)
    chain: Any = _record(records.CHAIN)  # the component's `derivatives`
    states: Any = _array(SLOT, 2)  # a row each for value, end, mean and rate
    outputs: Any = _array(SLOT)
    failed_test: Any = _array(SLOT)  # one slot, which is set to 1 if a substep was too long even at its shortest
    vectors: Any = _array(REAL, 2)
    jacobian: Any = _array(REAL, 2)  # of the rates, and then of the outputs, by state
    matrices: Any = _array(REAL, 3)
