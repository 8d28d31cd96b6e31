"""The records that the solver works on. A slot is an index into `Machine.values`. Times are in seconds."""

from typing import Any

import numpy as np

SLOT = np.uint32  # unsigned, which spares each look-up a test for a negative index
INDEX = np.uint32
INTEGER = np.int64
FLAG = np.int64
REAL = np.float64


def _record(**members: type) -> np.dtype[Any]:
    return np.dtype(list(members.items()), align=True)


# One record for each part of the system.

SEGMENT = _record(  # stages that run one after another; with tears, they are an algebraic loop
    stage_count=INDEX,
    first_tear=INDEX,
    tear_count=INDEX,
    first_inverse=INDEX,  # where its inverse Jacobians begin
)
# The last three segments compute what the switches watch, the reports' expressions, and the components' commits.
WATCH, REPORT, COMMIT = -3, -2, -1

TEAR = _record(  # a variable at which a loop is cut open
    guess=SLOT,  # x, which the loop reads
    result=SLOT,  # g(x), which the loop gives back
    flow=SLOT,  # flow times cp turns a residual into a power
    cp=SLOT,
    low=REAL,  # the limits of the variable
    high=REAL,
    is_relative=FLAG,  # 0 for a temperature; 1 for any other variable, whose scale follows its largest value
    weight=REAL,  # turns a residual into kelvin
    carried_energy=REAL,  # J that the residuals of earlier steps have not yet passed on
    correction=REAL,  # added to g(x) in this trial, to pass that energy on
    residual=REAL,  # g(x) + correction - x
    solution=REAL,  # the best estimate of x in this trial
    last_solution=REAL,  # the same for the last accepted step
    trend=REAL,  # its change in a second
)

OPEN, CLOSED, SLIDING = range(3)
SWITCH = _record(
    duty=SLOT,  # 0 if open, 1 if closed, and between the two while it slides
    watched=SLOT,  # the quantity that it compares with its thresholds
    on=SLOT,
    off=SLOT,
    max_events=SLOT,  # in one step, where switches are held
    mode=INDEX,
    sample_point=REAL,  # where in a step the watched value holds: 0.5 for a mean, 1 for a value at the end
    # Event location
    event_count=INTEGER,  # since the last accepted step
    since_event=REAL,
    last_sample=REAL,  # of the event function, in the last accepted step
    sample_age=REAL,  # from that sample to the end of its step
    tried_sample=REAL,  # in the last rejected trial, if the function had crossed zero there; else NaN
    tried_time=REAL,
    earliness=REAL,  # by which its events have come before their crossings, and not yet been made up for
    last_duration=REAL,  # of the mode before this one
    expected_duration=REAL,  # of this one
    # Sliding
    saturated_time=REAL,  # for how long the duty has been 0 or 1
    slope=REAL,  # of the watched value against the duty
    low=REAL,  # the duty that is sought lies between these two
    high=REAL,
    last_duty=REAL,  # the previous point of the secant method
    last_error=REAL,
)

PLAIN, IRRADIANCE, ANGLE, HELD = range(4)  # a held series has one value in each interval of the grid
SOURCE = _record(  # a series
    slot=SLOT,  # of its mean over the step
    end=SLOT,  # of its value at the end of the step; 0 if no switch needs that
    rate=REAL,  # its change in a second; NaN if the slope comes from the neighbouring samples
    kind=INTEGER,
)
STATE = _record(value=SLOT, end=SLOT, end_if_whole=REAL, size=REAL)  # the last two are for the estimate of the error
CHANGE_LIMIT = _record(value=SLOT, end=SLOT, max_change=REAL)
# `total` is the integral of the power, or of flow times cooling. `total_if_whole` is for the estimate of the error.
# A supply or a drain has a `cp` of zero: its heat is counted from 0 °C, which says nothing of the system's size.
STREAM = _record(flow=SLOT, t_in=SLOT, t_out=SLOT, cp=SLOT, total=REAL, total_if_whole=REAL)
POWER = _record(slot=SLOT, total=REAL, total_if_whole=REAL)
ALARM = _record(slot=SLOT, seconds=REAL)
OBSERVED = _record(slot=SLOT, total=REAL)  # an integral since a program outside last took it
MONITOR = _record(  # counts the time for which a value lies outside a range
    value=SLOT,
    active=SLOT,  # only while this is not zero
    low=REAL,
    high=REAL,
    is_inside=FLAG,  # 1 to count the time inside the range instead, as `above`
    steps=INTEGER,
    below=REAL,
    above=REAL,
    lowest=REAL,
    highest=REAL,
)
PEAK = _record(slot=SLOT, keeps_last=INDEX)  # the day's last value if `keeps_last`, or else its largest
HISTOGRAM = _record(value=SLOT, weight=SLOT, first_edge=INDEX, stop_edge=INDEX)

REGIME = _record(  # what is known of the local error while the system runs in one way
    key=INTEGER,  # in the hash table; 0 for a free place
    squared_step=REAL,  # a fading sum of the squares of the steps whose error was estimated
    state_rate=REAL,  # the same sum of the states' largest relative error, each over its step
    step=REAL,  # that the estimates allow
    estimates=INTEGER,  # how many have been made
    wait=INTEGER,  # steps until the next one
)

# One record of each for the whole run.

SETTINGS = _record(  # constant through the run
    grid_step=REAL,  # series may jump at the points of this grid, so no step crosses one
    samples=INTEGER,  # of each series, in one interval of the grid
    intervals_per_row=INTEGER,  # of the grid, in one row of the history
    hold_switches=FLAG,  # 1 if each switch keeps one state for a whole interval of the grid
    min_step=REAL,  # also the precision to which events are located, if they have no slack
    tolerance=REAL,  # K, for the residual of a loop
    final_tolerance=REAL,  # K, which is tried for near the end of the run
    error_share=REAL,  # of the largest energy flow, to which the local errors may add up
    state_error=REAL,  # allowed in one step, as a share of the state's size
    watch_step=REAL,  # the step while a switch slides, or watches a mean that is near its threshold
    band_slack=REAL,  # the share of its dead band by which a threshold may be missed
    aim=REAL,  # the share of that slack by which a step is planned to end after a crossing
)

NEVER = 2**62  # a count that is not reached
CLOCK = _record(  # intervals of the grid are counted from the start of the present block
    interval=INTEGER,
    offset=REAL,  # from the start of that interval
    stop_interval=INTEGER,  # the driver returns when it gets there
    final_interval=INTEGER,  # `final_tolerance` applies from this one on
    pause_trials=INTEGER,  # the driver also returns after an interval in which the count of trials reaches this
    only_looks=FLAG,  # 1 to have the driver work out all values at the present moment, and take no step
)

TRIAL = _record(  # the present attempt at a step
    dt=REAL,
    tolerance=REAL,  # K
    max_correction=REAL,  # K
    duties_changed=FLAG,  # since the first segment, which depends on the duties alone, last ran
    is_estimate=FLAG,  # 1 if it serves to estimate the error
    converged=FLAG,  # 1 if all loops did
    unconverged_segment=INTEGER,  # the last loop that did not
)

LOOP = _record(segment=INTEGER, converged=FLAG)  # the argument and the result of a method that is compiled apart

EVENTS = _record(
    must_sample=FLAG,  # 1 if an event may have made an event function jump since they were last sampled
    since_event=REAL,  # of any switch
    next_event_time=REAL,  # predicted, from now
    watch_limit=REAL,  # on the next step, so that a watched mean cannot cross and return unseen
    sliding_count=INTEGER,
    mode_hash=INTEGER,  # of the modes of all switches
)

STEP_SIZE = _record(
    step_limit=REAL,  # for the next step, as the last one suggests
    trend_span=REAL,  # the two steps from which the tears' trends come
    last_smooth_step=REAL,  # the length of the last step; 0 if a switch has changed its mode since
)

ERROR_CONTROL = _record(
    regime=INTEGER,  # of the next step, or of the one whose error is being estimated
    halves_left=INTEGER,  # of that step; 0 if no estimate is under way
    half_step=REAL,
    throughput=REAL,  # W: the sum of the sizes of all energy flows in the last step
    largest_flow=REAL,  # W: the largest mean of one of them
    elapsed=REAL,  # since the totals were zero
    steps=INTEGER,  # in that time
)

NO_FAILURE, EXCEPTION, NOT_A_NUMBER, REVERSE_FLOW = range(4)
FAILURE = _record(
    kind=INTEGER,
    stage=INTEGER,  # that raised the exception, as `call` identifies it
    flow=SLOT,  # that runs backwards
)

UNCONVERGED = _record(  # accepted steps in which a loop did not converge; all but the count describe the first
    count=INTEGER,
    time=REAL,  # from the start of its block
    tear=INTEGER,  # with the largest residual
    residual=REAL,
)

COUNTS = _record(steps=INTEGER, trials=INTEGER, calls=INTEGER)

# Where code is. These are the only records that hold addresses, and they are no part of a run's state.

CHAIN = _record(code=INTEGER, table=INTEGER)  # the arguments of `call`; no code for an empty segment
METHODS = _record(table=INTEGER, trial=INTEGER, anderson=INTEGER, newton=INTEGER)  # the machine's table, and code
