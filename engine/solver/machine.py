"""The arrays that describe one run to the driver. The driver knows nothing else about a deck."""

from dataclasses import dataclass, field
from typing import Any

import numpy as np

from sundeck.engine.native.layout import Field, Kind

SLOT = np.uint32  # unsigned, which spares each look-up a test for a negative index


def _record(**members: type) -> np.dtype[Any]:
    return np.dtype(list(members.items()), align=True)


# Stages that run one after another, by the code and table of the first. With tears, they make a loop.
SEGMENT = _record(code=np.int64, table=np.int64, calls=SLOT, first_tear=SLOT, tears=SLOT, memory=SLOT)

TEAR = _record(
    guess=SLOT,  # what the loop reads
    result=SLOT,  # what the loop gives back
    flow=SLOT,  # flow times cp turns a mismatch into a power
    cp=SLOT,
    low=np.float64,
    high=np.float64,
    weight=np.float64,  # one over the change that counts as much as one kelvin
    relative=np.float64,  # 1 if the scale follows the largest value seen, 0 for a temperature
    owed=np.float64,  # J that earlier steps' mismatches have yet to hand on
    payback=np.float64,  # what it adds to its result, in this trial, to hand that on
    best=np.float64,  # the best estimate of the solution, in this trial
    accepted=np.float64,  # and in the last step
    residual=np.float64,
    previous=np.float64,  # residual
    move=np.float64,
)

OPEN, CLOSED, SLIDING = range(3)
SWITCH = _record(
    duty=SLOT,
    reading=SLOT,
    on=SLOT,
    off=SLOT,
    limit=SLOT,
    mode=np.uint32,
    flips=np.int64,  # at this instant
    lag=np.float64,  # where in a step the reading holds: 0.5 for a mean, 1 for a state's end
    margin=np.float64,  # how far it was from flipping, at its last reading
    age=np.float64,  # how long ago that was
    rested=np.float64,  # how long since it flipped or, while it slides, since its duty was between 0 and 1
    slope=np.float64,  # of the reading against the duty
    low=np.float64,  # the duty lies between these two
    high=np.float64,
    tried=np.float64,  # the last duty, and its error
    error=np.float64,
)

# With a rate of NaN, the slope comes from the neighbouring steps. `end` is 0 where no switch needs the value there.
SOURCE = _record(slot=SLOT, end=SLOT, rate=np.float64)
CARRY = _record(value=SLOT, end=SLOT)
LIMIT = _record(value=SLOT, end=SLOT, change=np.float64)
STREAM = _record(flow=SLOT, t_in=SLOT, t_out=SLOT, total=np.float64)
POWER = _record(slot=SLOT, total=np.float64)
PEAK = _record(slot=SLOT, last=SLOT)  # `last`: keep the day's last value, and not its largest
HISTOGRAM = _record(value=SLOT, weight=SLOT, first=SLOT, last=SLOT)  # of its edges

RUNNING, RAISED, UNDEFINED, BACKWARDS = range(4)
STATUS = _record(
    table=np.int64,  # the machine's own, and the code of the parts that are compiled apart
    trial=np.int64,
    anderson=np.int64,
    newton=np.int64,
    segment=np.int64,  # that they are to solve
    solved=np.int64,  # 1 if they did
    step=np.float64,  # of the solver's grid
    glance=np.float64,  # the shortest step, and the precision of a switch's timing
    allowed=np.float64,  # the deck's tolerance
    finer=np.float64,  # one to be tried for, from the step `finish` of the block on
    finish=np.int64,
    tolerance=np.float64,  # that of this trial
    payback=np.float64,  # the most, in kelvin, that a tear adds to its stream to hand on what it owes
    hold=np.int64,  # 1 if switches keep one state for a whole step
    per_row=np.int64,  # solver steps in a step of the history
    watch=np.int64,  # the segments for readings, for reports and for commits
    report=np.int64,
    commit=np.int64,
    row=np.int64,  # the next step of the block
    offset=np.float64,  # how far into that step
    rows=np.int64,  # of the block
    pause=np.int64,  # the count of trials at which to return to Python
    dt=np.float64,
    fresh=np.int64,  # 1 if a switch has flipped since the last readings
    switched=np.int64,  # 1 if a duty has moved since the first segment ran
    horizon=np.float64,  # the time to the next flip, as last foreseen
    pace=np.float64,  # the longest step that the last one suggests
    sliding=np.int64,  # how many switches
    regime=np.int64,  # a hash of their modes
    steady=np.float64,  # the last step's length, if nothing has flipped since
    failure=np.int64,
    culprit=np.int64,  # a stage's table, or a slot
    stuck=np.int64,  # the last segment that did not converge
    unconverged=np.int64,
    first_unconverged=np.float64,  # seconds into its block, then the tear and its mismatch
    unconverged_tear=np.int64,
    unconverged_by=np.float64,
    steps=np.int64,
    trials=np.int64,
    calls=np.int64,
)


def _array(dtype: Any, ndim: int = 1) -> Any:
    return field(metadata={"field": Field(Kind.ARRAY, dtype=np.dtype(dtype), ndim=ndim)})


@dataclass
class Machine:
    status: Any = field(metadata={"field": Field(Kind.RECORD, dtype=STATUS)})
    values: Any = _array(np.float64)
    segments: Any = _array(SEGMENT)
    tears: Any = _array(TEAR)
    inverses: Any = _array(np.float64)
    scratch: Any = _array(np.float64, 2)
    switches: Any = _array(SWITCH)
    sources: Any = _array(SOURCE)
    series: Any = _array(np.float64, 2)  # source by step, with one more step at each end
    carries: Any = _array(CARRY)
    limits: Any = _array(LIMIT)
    checked: Any = _array(SLOT, 2)  # that must be numbers, in fours: one long sum would wait on each term
    flows: Any = _array(SLOT)  # that may not be negative
    streams: Any = _array(STREAM)
    powers: Any = _array(POWER)
    recorded: Any = _array(SLOT)
    history: Any = _array(np.float64, 2)  # series by step of the block
    summed: Any = _array(SLOT)
    sums: Any = _array(np.float64, 2)  # day by report
    peaked: Any = _array(PEAK)
    peaks: Any = _array(np.float64, 2)
    histograms: Any = _array(HISTOGRAM)
    edges: Any = _array(np.float64)
    bins: Any = _array(np.float64, 2)  # month by edge
    days: Any = _array(SLOT)  # of each step of the block
    months: Any = _array(SLOT)  # of each day


@dataclass
class Integration:
    """What the integrator needs for one component that gives only derivatives."""

    values: Any = _array(np.float64)
    call: Any = _array(np.int64)  # the code and the table of its stage
    states: Any = _array(SLOT, 2)  # rows of value, end, mean, rate
    outputs: Any = _array(SLOT)
    vectors: Any = _array(np.float64, 2)
    jacobian: Any = _array(np.float64, 2)
    matrices: Any = _array(np.float64, 3)
