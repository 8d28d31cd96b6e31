"""The equations of a tank's nodes, and their step in time. docs/tank.md states both."""

import math
from typing import TYPE_CHECKING

from sundeck.components.stores._tank_parts import Coil, Port
from sundeck.components.stores._tank_rows import (
    ABOVE,
    BELOW,
    BETWEEN,
    BOTTOM_UA,
    END,
    MEAN,
    NOW,
    OWN,
    PER_CAPACITY,
    POOLS,
    SOURCE,
    TOP_UA,
    UA,
    UNCOILED,
    sweep,
)
from sundeck.engine import Array, clip, growth
from sundeck.engine.lanes import WIDTH, filled, if_above, load, load_last, preceding, store

if TYPE_CHECKING:
    from sundeck.components.stores.tank import Tank

HEATER_RISE = 2.0  # K in one explicit step, so that warm water rises from a heater before it is drawn
MAX_COUNT = (
    4.0  # explicit steps in one part; over more, two counts are too coarse a stand-in for Poisson's distribution
)
MAX_STEPS = 1e6
# Mixing follows each explicit step, and lags by it. So an inflow that calls for mixing gets more steps.
INVERSION = 3.0  # K, for each further step in the time in which it fills a node
MAX_REFINEMENT = 2.0


def assemble(tank: "Tank", width: int, h: float) -> None:
    """Set the coefficients of an explicit step of h seconds, for all but the coils. `width` counts whole lanes."""
    work, none = tank.work, filled(0.0)
    to_next = none
    for at in range(0, width, WIDTH):
        own = load(work[UA], at)
        source = own * tank.t_around
        source += load(work[TOP_UA], at) * tank.top_excess + load(work[BOTTOM_UA], at) * tank.bottom_excess
        for heater in tank.heaters:
            source += load(heater.heated, at) * heater.power
        down = none  # W/K: the flow through the bottom of each node
        for port in tank.ports:
            if port.fluid.flow > 0:
                inflow = load(port.inflow, at) * port.fluid.capacity_rate
                own += inflow
                source += inflow * port.fluid.t_in
                down += load(port.downflow, at) * port.fluid.capacity_rate
        before, to_next = to_next, if_above(down, none, down, none) + load(work[BETWEEN], at)
        above, below = preceding(before, to_next), to_next - down
        factor = h * load(work[PER_CAPACITY], at)
        store(work[ABOVE], at, factor * above)
        store(work[BELOW], at, factor * below)
        store(work[OWN], at, 1.0 - factor * (own + below + above))
        store(work[SOURCE], at, factor * source)
        store(work[UNCOILED], at, factor * source)


def route(port: Port, n: int, level: float) -> None:
    """Lead a port's flow to its outlet from a level, in nodes from the top. Between two nodes, they share it."""
    above = 0.0
    for i in range(n):
        poured = clip(i + 1 - level, 0.0, 1.0)
        port.inflow[i], port.downflow[i] = poured - above, poured - (i >= port.last)
        above = poured


def matching_level(now: Array, n: int, t_in: float) -> float:
    """Where the tank has this temperature, in nodes from the top."""
    if t_in >= now[0]:
        return 0.0
    for i in range(n - 1):
        if t_in > now[i + 1]:
            return i + (now[i] - t_in) / (now[i] - now[i + 1])
    return n - 1.0


def coil_effectiveness(coil: Coil) -> float:
    """Of the coil's length in one node: 1 - exp(-NTU)."""
    rate = coil.fluid.capacity_rate
    ntu = max(coil.ua, 0.0) / (abs(coil.last - coil.first) + 1) / rate if rate > 0 else 1e9
    return ntu * growth(-ntu)[0]


def follow_coil(work: Array, coil: Coil, row: int, h: float) -> float:
    """Add h seconds of the coil's heat to the nodes' sources, at the temperatures of a row. Gives its outlet's."""
    fluid, direction = coil.fluid.t_in, 1 if coil.last >= coil.first else -1
    for i in range(int(coil.first), int(coil.last) + direction, direction):
        drop = coil.effectiveness * (fluid - work[row, i])
        work[SOURCE, i] += h * work[PER_CAPACITY, i] * coil.fluid.capacity_rate * drop
        fluid -= drop
    return fluid


def spread_within(count: float, low: int, high: int) -> float:
    """The spread, if the smaller count lies in the step after `low` and the larger in that after `high`."""
    return ((count - low) * (count - high) + ((high - low) ** 2 + low + high) / 2) * (1 / (high - low))


def spread_of(count: float) -> float:
    """How far either side of a count of 1 to 4 two counts must lie to have a variance of `count`.

    A part step has a variance of its own, which makes the whole convex and piecewise linear in the spread.
    """
    early = min(spread_within(count, 0, 2), spread_within(count, 0, 3), spread_within(count, 0, 4))
    return min(early, spread_within(count, 1, 4), spread_within(count, 1, 5))


def take_steps(tank: "Tank", dt: float, left: float, width: int, stratified: bool, coiled: bool) -> None:
    """Advance the nodes by `dt` in `left` explicit steps, as the mean of two counts of them for each part.

    The two counts share their steps: `going` is the weight of the present one, and `before` that of the last. A step's
    heat flows weigh the same in END and in MEAN, so energy is conserved.
    """
    work, n = tank.work, len(tank.shares)
    for at in range(0, width, WIDTH):
        store(work[NOW], at, load_last(tank.t_node.value, at))
        store(work[MEAN], at, filled(0.0))
    each, last_spread, taken = 1.0, 1.0, 0
    if left > 1:
        each, last_spread = 1 / left, spread_of(max(left - MAX_COUNT * int(left / MAX_COUNT), 1.0))
    while left > 0:
        count, share = clip(left, 1.0, MAX_COUNT), each * min(left, 1.0)  # of dt, in one explicit step
        if not stratified and (taken == 0 or left < 1):
            assemble(tank, width, dt * share)
        for at in range(0, width, WIDTH):
            store(work[END], at, filled(0.0))
        spread, top = last_spread if left < MAX_COUNT else math.sqrt(MAX_COUNT), load(work[NOW], 0)
        fewer, more, before = count - spread, count + spread, 1.0  # steps to go in each count
        while True:
            going = 0.5 * (clip(fewer, 0.0, 1.0) + min(more, 1.0))
            if stratified:
                for port in tank.ports:
                    if port.stratified:
                        route(port, n, matching_level(work[NOW], n, port.fluid.t_in))
                assemble(tank, width, dt * share)
            if coiled:
                for i in range(n):
                    work[SOURCE, i] = work[UNCOILED, i]
                for coil in tank.coils:
                    follow_coil(work, coil, NOW, dt * share)
            top = sweep(work, n, width, top, going * share, before - going, tank.pools[taken & (POOLS - 1) :])
            taken += 1
            fewer, more, before = fewer - 1, more - 1, going
            if not more > 0:
                break
        for at in range(0, width, WIDTH):
            store(work[NOW], at, load(work[END], at) + before * load(work[NOW], at))
        left -= count


def inversion(tank: "Tank", port: Port) -> float:
    """By how many kelvin a port's fluid is colder than the node below its inlet, or warmer than the one above."""
    start, inlet, t_in = tank.t_node.value, int(port.first), port.fluid.t_in
    colder = start[inlet + 1] - t_in if inlet + 1 < len(start) else 0.0
    warmer = t_in - start[inlet - 1] if inlet > 0 else 0.0
    return 0.0 if port.stratified else max(colder, warmer, 0.0)


def step_stratified(tank: "Tank", dt: float) -> None:
    conductance, stratified, coiled = tank.still_conductance, tank.has_stratified_port > 0, False
    for heater in tank.heaters:
        conductance += abs(heater.power) / HEATER_RISE
    for coil in tank.coils:
        conductance += coil.effectiveness * coil.fluid.capacity_rate
        coiled = coiled or coil.fluid.flow > 0
    for port in tank.ports:
        conductance += port.fluid.capacity_rate * (1 + min(inversion(tank, port) / INVERSION, MAX_REFINEMENT))
    steps = max(conductance * (tank.per_least_capacity * dt), 1.0)
    if steps > MAX_STEPS:
        raise ValueError("its flow or heating is far too large for its nodes; give it more volume or fewer nodes")
    width = tank.work.shape[1] - WIDTH
    if width != WIDTH or stratified or coiled:
        take_steps(tank, dt, steps, width, stratified, coiled)
    else:  # compiled with these constants, the same equations keep the nodes in registers
        take_steps(tank, dt, steps, WIDTH, False, False)


def step_mixed(tank: "Tank", dt: float) -> None:
    """One node: exact where the inlets hold still through the step.

    A closed circuit's inlet follows the tank instead, so that its heat flow is steadier than its inlet temperature.
    It is left out of the curve on which the mean is taken, as far as that cannot make the tank overshoot.
    """
    start = tank.t_node.value[0]
    conductance = steady = tank.node_ua[0]
    heat = conductance * (tank.t_around - start) + tank.top_ua * tank.top_excess + tank.bottom_ua * tank.bottom_excess
    for port in tank.ports:
        rate = port.fluid.capacity_rate
        conductance += rate
        steady += 0.0 if port.fluid.closed else rate
        heat += rate * (port.fluid.t_in - start)
    for coil in tank.coils:
        rate = coil.effectiveness * coil.fluid.capacity_rate
        conductance += rate
        steady += 0.0 if coil.fluid.closed else rate
        heat += rate * (coil.fluid.t_in - start)
    for heater in tank.heaters:
        heat += heater.power
    factor = dt * tank.per_least_capacity
    to_end, to_mean = growth(-steady * factor)
    turnovers = conductance * factor
    # Where the mean lies between the start, 0, and the end, 1.
    mean_point = max(to_mean / to_end, 1 - 1 / turnovers if turnovers > 2 else 0.0)
    change = heat * factor / (1 + mean_point * turnovers)
    tank.work[NOW, 0] = start + change
    tank.work[MEAN, 0] = start + mean_point * change


def advance(tank: "Tank", dt: float) -> None:
    """One step of the nodes, into the rows NOW and MEAN, and the outlets' means over it."""
    tank.top_excess = 0.0 if math.isnan(tank.t_above) else tank.t_above - tank.t_around
    tank.bottom_excess = 0.0 if math.isnan(tank.t_below) else tank.t_below - tank.t_around
    for coil in tank.coils:
        coil.effectiveness = coil_effectiveness(coil)
    if len(tank.node_ua) == 1:
        step_mixed(tank, dt)
    else:
        step_stratified(tank, dt)
    for port in tank.ports:
        port.fluid.t_out = tank.work[MEAN, int(port.last)]
    for coil in tank.coils:
        coil.fluid.t_out = follow_coil(tank.work, coil, MEAN, 0.0)
