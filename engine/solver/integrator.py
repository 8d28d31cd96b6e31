"""Integrates a component that gives only derivatives, by the exponential Rosenbrock-Euler method.

It is exact for linear equations and stable for stiff ones. The outputs are averaged along the same path as the states,
so a component whose equations conserve energy at each instant conserves it over the step.
"""

import math

from sundeck.engine.contract.parameters import Array
from sundeck.engine.native.calls import call
from sundeck.engine.solver.machine import Integration

VALUE, END, MEAN, RATE = range(4)
PRECISION = 1e-6
SHORTEST = 1e-5  # of the step


def evaluate(job: Integration, state: Array, into: Array, dt: float) -> None:
    """The rates, then the outputs, at a state. The component's `value` is bound to its `end` slot."""
    n = job.states.shape[1]
    for i in range(n):
        job.values[job.states[END, i]] = state[i]
    if call(job.call[0], job.call[1], dt):
        raise ArithmeticError
    for i in range(n):
        into[i] = job.values[job.states[RATE, i]]
    for k in range(len(job.outputs)):
        into[n + k] = job.values[job.outputs[k]]


def multiply(a: Array, b: Array, into: Array) -> None:
    for i in range(len(a)):
        for j in range(len(a)):
            into[i, j] = 0.0
        for k in range(len(a)):
            if a[i, k] != 0:
                for j in range(len(a)):
                    into[i, j] += a[i, k] * b[k, j]


def linear_path(job: Integration, rates: Array, h: float) -> Array:
    """exp([[hJ, hf, 0], [0, 0, 1], [0, 0, 0]]): its last columns are the states' change by the end, and on average."""
    n = job.states.shape[1]
    matrix, result, spare = job.matrices[0], job.matrices[1], job.matrices[2]
    norm = 0.0
    for i in range(n):
        row = 0.0
        for j in range(n):
            row += abs(job.jacobian[i, j]) * h
        norm = max(norm, row)
    squarings = math.ceil(math.log2(4 * norm)) if 0.25 < norm < 1e30 else 0
    part = 0.5**squarings
    for i in range(n + 2):
        for j in range(n + 2):
            matrix[i, j] = job.jacobian[i, j] * h * part if i < n and j < n else 0.0
            result[i, j] = 1.0 if i == j else 0.0
        matrix[i, n] = rates[i] * h * part if i < n else 0.0
    matrix[n, n + 1] = part
    for order in range(10, 0, -1):
        multiply(matrix, result, spare)
        for i in range(n + 2):
            for j in range(n + 2):
                result[i, j] = spare[i, j] / order + (1.0 if i == j else 0.0)
    for _ in range(squarings):
        multiply(result, result, spare)
        result, spare = spare, result
    return result


def integrate(job: Integration, dt: float) -> None:
    values, jacobian = job.values, job.jacobian
    total, n = jacobian.shape
    state, ahead, here, there, mean = job.vectors[0], job.vectors[1], job.vectors[2], job.vectors[3], job.vectors[4]
    for i in range(total):
        mean[i] = 0.0
    for i in range(n):
        state[i] = values[job.states[VALUE, i]]
    evaluate(job, state, here, dt)

    left = h = dt
    while left > 0:
        for j in range(n):
            start = state[j]
            nudge = 1e-5 * max(abs(start), 1.0)
            state[j] = start + nudge
            evaluate(job, state, there, dt)
            state[j] = start
            for i in range(total):
                jacobian[i, j] = (there[i] - here[i]) / nudge
        while True:
            h = min(h, left)
            path = linear_path(job, here, h)
            for i in range(n):
                ahead[i] = state[i] + path[i, n]
            evaluate(job, ahead, there, dt)
            error = 0.0
            for i in range(total):
                bend = there[i] - here[i]  # what the straight line misses
                for j in range(n):
                    bend -= jacobian[i, j] * path[j, n]
                if i < n:
                    miss = abs(bend) * h / (3 + abs(jacobian[i, i]) * h) / (abs(state[i]) + abs(path[i, n]) + 1e-3)
                else:
                    miss = abs(bend) * h / dt / (30 * (abs(here[i]) + abs(there[i])) + 1e-3)
                error = max(error, miss / PRECISION) if math.isfinite(miss) else 1e6
            if error <= 1 or h <= SHORTEST * dt:
                break
            h *= max(0.1, 0.8 * error ** (-1 / 3))

        for i in range(total):
            average = state[i] + path[i, n + 1] if i < n else here[i]
            for j in range(n if i >= n else 0):
                average += jacobian[i, j] * path[j, n + 1]
            mean[i] += average * h / dt
        finite = True
        for i in range(total):
            here[i] = there[i]
            state[i] = ahead[i]
            finite = finite and math.isfinite(there[i])
        left = left - h if finite else 0.0
        h *= min(4.0, 0.8 * (error + 1e-9) ** (-1 / 3)) if error <= 1 else 1.0

    for i in range(n):
        values[job.states[MEAN, i]] = mean[i]
    for k in range(len(job.outputs)):
        values[job.outputs[k]] = mean[n + k]
