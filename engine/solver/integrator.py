"""The exponential Rosenbrock-Euler method, for a component that gives only derivatives.

For dx/dt = f(x), with J the Jacobian at x, a substep of length h solves the linearised equation exactly:

    x at its end = x + h phi1(h J) f(x),    x on average = x + h phi2(h J) f(x),

where phi1(z) = (e^z - 1) / z and phi2(z) = (phi1(z) - 1) / z. The method is of second order, exact for linear equations
and stable for stiff ones. The outputs are linearised and averaged along the same path, so a component whose equations
conserve energy at each instant conserves it over the step.

The defect D = f(x at the end) - f(x) - J (x at the end - x) is what the linearisation misses. The local error is about
2 h phi3(h J) D, the difference from the method of third order. Here that is taken as h D / (3 + h |J|), which has the
same limits for small and for large h J.

Hochbruck, Ostermann and Schweitzer (2009), Exponential Rosenbrock-type methods, SIAM J. Numer. Anal. 47, 786-803.
"""

import math

from sundeck.engine.chains import call
from sundeck.engine.contract.equations import growth
from sundeck.engine.contract.parameters import Array
from sundeck.engine.solver.machine import Integration

RELATIVE_TOLERANCE = 1e-6  # of a state, in one substep
OUTPUT_LENIENCY = 30  # an output's error is not carried into later steps, so it may be larger
ABSOLUTE_SCALE = 1e-3  # in SI units, so that a value of zero has a tolerance too
UNDEFINED_ERROR = 1e6  # times the tolerance, for a substep that gives no number
DIFFERENCE = 1e-5  # of a state, for the Jacobian
MIN_SUBSTEP = 1e-5  # of the step
SAFETY, MAX_SHRINK, MAX_GROWTH = 0.8, 0.1, 4.0  # of the usual control: h <- h SAFETY error^(-1/3), within these factors
TAYLOR_NORM, TAYLOR_TERMS = 0.25, 10  # the first term that is left out is then under 1e-14

VALUE, END, MEAN, RATE = range(4)  # rows of `states`
VECTORS, MATRICES = 5, 3


class DerivativesError(ArithmeticError):
    """The component raised an exception, which `call` does not pass on."""


def evaluate(job: Integration, state: Array, into: Array, dt: float) -> None:
    """The rates, and then the outputs, at a state. The component finds its states' `value` in their `end` slots."""
    n = job.states.shape[1]
    for i in range(n):
        job.values[job.states[END, i]] = state[i]
    if call(job.chain.code, job.chain.table, dt):
        raise DerivativesError
    for i in range(n):
        into[i] = job.values[job.states[RATE, i]]
    for k in range(len(job.outputs)):
        into[n + k] = job.values[job.outputs[k]]


def update_jacobian(job: Integration, state: Array, at_start: Array, spare: Array, dt: float) -> None:
    """By forward differences. `at_start` are the rates and outputs at `state`."""
    total, n = job.jacobian.shape
    for j in range(n):
        start = state[j]
        difference = DIFFERENCE * max(abs(start), 1.0)
        state[j] = start + difference
        evaluate(job, state, spare, dt)
        state[j] = start
        for i in range(total):
            job.jacobian[i, j] = (spare[i] - at_start[i]) / difference


def multiply(a: Array, b: Array, into: Array) -> None:
    for i in range(len(a)):
        for j in range(len(a)):
            into[i, j] = 0.0
        for k in range(len(a)):
            if a[i, k] != 0:
                for j in range(len(a)):
                    into[i, j] += a[i, k] * b[k, j]


def phi_products(job: Integration, rates: Array, h: float) -> Array:
    """A matrix whose column n is h phi1(h J) f, and whose column n + 1 is h phi2(h J) f.

    It is the exponential of [[h J, h f, 0], [0, 0, 1], [0, 0, 0]], by scaling, a Taylor series and squaring.
    """
    n = job.states.shape[1]
    matrix, result, spare = job.matrices[0], job.matrices[1], job.matrices[2]
    if n == 1:  # the usual case, in which the functions are those of a number
        to_end, to_mean = growth(job.jacobian[0, 0] * h)
        result[0, 1], result[0, 2] = h * to_end * rates[0], h * to_mean * rates[0]
        return result
    norm = 0.0
    for i in range(n):
        row = 0.0
        for j in range(n):
            row += abs(job.jacobian[i, j]) * h
        norm = max(norm, row)
    squarings = math.ceil(math.log2(norm / TAYLOR_NORM)) if TAYLOR_NORM < norm < 1e30 else 0
    scale = 0.5**squarings
    for i in range(n + 2):
        for j in range(n + 2):
            matrix[i, j] = job.jacobian[i, j] * h * scale if i < n and j < n else 0.0
            result[i, j] = 1.0 if i == j else 0.0
        matrix[i, n] = rates[i] * h * scale if i < n else 0.0
    matrix[n, n + 1] = scale
    for term in range(TAYLOR_TERMS, 0, -1):  # Horner's rule
        multiply(matrix, result, spare)
        for i in range(n + 2):
            for j in range(n + 2):
                result[i, j] = spare[i, j] / term + (1.0 if i == j else 0.0)
    for _ in range(squarings):
        multiply(result, result, spare)
        result, spare = spare, result
    return result


def local_error(
    job: Integration, state: Array, changes: Array, at_start: Array, at_end: Array, h: float, dt: float
) -> float:
    """The largest error of a state or of an output's mean in a substep, over its tolerance."""
    jacobian = job.jacobian
    total, n = jacobian.shape
    largest = 0.0
    for i in range(total):
        defect = at_end[i] - at_start[i]
        for j in range(n):
            defect -= jacobian[i, j] * changes[j, n]
        if i < n:
            size = abs(state[i]) + abs(changes[i, n]) + ABSOLUTE_SCALE
            error = abs(defect) * h / (3 + abs(jacobian[i, i]) * h) / size
        else:
            error = abs(defect) * h / dt / (OUTPUT_LENIENCY * (abs(at_start[i]) + abs(at_end[i])) + ABSOLUTE_SCALE)
        largest = max(largest, error / RELATIVE_TOLERANCE) if math.isfinite(error) else UNDEFINED_ERROR
    return largest


def integrate(job: Integration, dt: float) -> None:
    """Set the states' ends and means, and the outputs' means, over a step of `dt` seconds."""
    values, jacobian, vectors = job.values, job.jacobian, job.vectors
    total, n = jacobian.shape
    state, end, at_start, at_end, mean = vectors[0], vectors[1], vectors[2], vectors[3], vectors[4]
    for i in range(total):
        mean[i] = 0.0
    for i in range(n):
        state[i] = values[job.states[VALUE, i]]
    evaluate(job, state, at_start, dt)

    remaining = h = dt
    failed = False
    while remaining > 0:
        update_jacobian(job, state, at_start, at_end, dt)
        while True:
            h = min(h, remaining)
            changes = phi_products(job, at_start, h)
            for i in range(n):
                end[i] = state[i] + changes[i, n]
            evaluate(job, end, at_end, dt)
            error = local_error(job, state, changes, at_start, at_end, h, dt)
            if error <= 1 or h <= MIN_SUBSTEP * dt:
                break
            h *= max(MAX_SHRINK, SAFETY * error ** (-1 / 3))

        failed = failed or error > 1
        for i in range(total):
            average = state[i] + changes[i, n + 1] if i < n else at_start[i]
            for j in range(n if i >= n else 0):
                average += jacobian[i, j] * changes[j, n + 1]
            mean[i] += average * h / dt
        finite = True
        for i in range(total):
            at_start[i], state[i] = at_end[i], end[i]
            finite = finite and math.isfinite(at_end[i])
        remaining = remaining - h if finite else 0.0
        h *= min(MAX_GROWTH, SAFETY * (error + 1e-9) ** (-1 / 3)) if error <= 1 else 1.0

    for i in range(n):
        values[job.states[MEAN, i]] = mean[i]
    for k in range(len(job.outputs)):
        values[job.outputs[k]] = mean[n + k]
    for slot in job.failed_test:
        values[slot] = 1.0 if failed else 0.0
