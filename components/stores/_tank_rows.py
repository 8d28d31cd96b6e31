"""A tank's nodes as rows of numbers, and one explicit step of them, eight nodes at a time."""

import math

import numpy as np

from sundeck.engine import Array
from sundeck.engine.lanes import WIDTH, Lanes, any_above, filled, following, if_above, load, preceding, store, total

# The rows of `tank.work`. A step makes a node's NOW into ABOVE NOW[above] + OWN NOW + BELOW NOW[below] + SOURCE.
NOW, MEAN, END, ABOVE, OWN, BELOW, SOURCE, UNCOILED = range(8)
# The constant rows. NUMBER is a lane's index, SHARE a node's part of the volume, and BETWEEN its K to the next node.
NUMBER, SHARE, PER_POOL, PER_CAPACITY, UA, TOP_UA, BOTTOM_UA, BETWEEN, SLACK = range(8, 17)
POOLS = 64  # explicit steps for which the pool is remembered


def new_row(n: int) -> Array:
    """Whole lanes for n nodes, and spare ones in which the last node finds a neighbour."""
    return np.zeros((math.ceil(n / WIDTH) + 1) * WIDTH)


def new_work(shares: Array, capacity: float) -> Array:
    """All but the conductances."""
    n = len(shares)
    work = np.zeros((SLACK + 1, len(new_row(n))))
    work[SHARE, :n], work[PER_CAPACITY, :n] = shares, 1 / (capacity * shares)
    work[NUMBER, :WIDTH] = range(WIDTH)
    work[PER_POOL, 1:] = 1 / work[SHARE, :-1].cumsum()  # by the number of its nodes
    work[SLACK] = math.inf
    work[SLACK, 1:n] = 1e-9  # K by which a node may be warmer than the one above
    return work


def sweep(work: Array, n: int, width: int, top: Lanes, to_mean: float, to_end: float, pools: Array) -> Lanes:
    """One explicit step, whose start counts in MEAN and END. Then warmer water under cooler mixes with it.

    It takes and gives the `top` lanes of NOW, which would otherwise pass through memory from step to step.
    Nearly every inversion is a pool at the very top, of as many nodes as in the last trial or the last step.
    `pools` has that count for this step and the next ones: a guess, which is faster to check than the answer to find.
    """
    before = higher = unmixed = filled(0.0)
    unstable = False
    for at in range(0, width, WIDTH):
        here = load(work[NOW], at) if at else top
        store(work[MEAN], at, load(work[MEAN], at) + to_mean * here)
        store(work[END], at, load(work[END], at) + to_end * here)
        new: Lanes = load(work[SOURCE], at) + load(work[OWN], at) * here
        new += load(work[ABOVE], at) * preceding(before, here)
        new += load(work[BELOW], at) * following(here, load(work[NOW], at + WIDTH))
        checked = new
        if at == 0:
            unmixed = new
            if pools[0] > 0:
                new, checked = mix_pool(work, new, pools[0])
            top = new
        unstable |= any_above(checked - load(work[SLACK], at), preceding(higher, checked))
        store(work[NOW], at, new)
        before, higher = here, new
    if unstable:
        store(work[NOW], 0, unmixed)
        pool = mix_inversions(work[NOW], work[SHARE], n)
        store(pools, 0, filled(pool if pool <= WIDTH else 0))
        top = load(work[NOW], 0)
    return top


def mix_pool(work: Array, top: Lanes, pool: float) -> tuple[Lanes, Lanes]:
    """The top lanes with a pool mixed; and the same, but inverted if the pool took in a cool node under a warm one."""
    count, number = filled(pool), load(work[NUMBER], 0)
    weights = if_above(count, number, load(work[SHARE], 0) * work[PER_POOL, int(pool)], filled(0.0))
    mixed = total(weights * top)
    marked = if_above(mixed, top, mixed + 1.0, mixed)
    return if_above(count, number, mixed, top), if_above(count, number, marked, top)


def mix_inversions(now: Array, shares: Array, n: int) -> int:
    """Gives the number of nodes that it pools at the top."""
    last, pool = 1, 0
    while last < n:
        if now[last] > now[last - 1]:
            first, mass, heat = last, shares[last], shares[last] * now[last]
            while True:
                if first > 0 and now[first - 1] * mass < heat:
                    joins = first = first - 1
                elif last + 1 < n and now[last + 1] * mass > heat:
                    joins = last = last + 1
                else:
                    break
                mass += shares[joins]
                heat += shares[joins] * now[joins]
            for i in range(first, last + 1):
                now[i] = heat / mass
            if first == 0:
                pool = last + 1
        last += 1
    return pool
