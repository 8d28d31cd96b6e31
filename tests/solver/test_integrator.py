"""The exponential Rosenbrock-Euler method, against analytic solutions and SciPy."""

import math
from types import SimpleNamespace

import numpy as np
import pytest
from scipy.integrate import solve_ivp
from scipy.linalg import expm

from sundeck.engine.interpreter.views import with_records
from sundeck.engine.solver import integrator
from sundeck.engine.solver.sizes import new_integration


def integrate(f, start, dt, output=lambda x: x[0]):
    """The states at the end, their means, the output's mean, and the number of evaluations."""
    n, evaluations = len(start), []
    values, slots = np.zeros(4 * n + 1), np.arange(4 * n).reshape(4, n)
    value, end, mean, rate = slots

    def derivatives(values, dt):
        evaluations.append(dt)
        values[rate], values[-1] = f(values[end]), output(values[end])

    job = with_records(new_integration(values, slots, np.array([4 * n])))
    job.chain, values[value] = SimpleNamespace(code=derivatives, table=values), start
    with np.errstate(all="ignore"):
        integrator.integrate(job, dt)
    return SimpleNamespace(end=values[end], mean=values[mean], output=values[-1], evaluations=len(evaluations))


@pytest.mark.parametrize("stiffness", [1e-4, 1.0, 1e3])
def test_a_linear_system_is_exact_however_stiff(stiffness):
    matrix, rest, start = np.array([[-stiffness, stiffness], [1e-3, -2e-3]]), np.array([20.0, 20.0]), [80.0, 50.0]
    found = integrate(lambda x: matrix @ (x - rest), start, 600.0)
    end = rest + expm(600 * matrix) @ (start - rest)
    assert found.end == pytest.approx(end, rel=1e-8)
    assert found.mean == pytest.approx(rest + np.linalg.solve(600 * matrix, end - start), rel=1e-8)
    assert found.evaluations == 4, "the start, two for the Jacobian, and the end"


def test_an_oscillation_keeps_its_phase():
    found = integrate(lambda x: [x[1], -x[0]], [1.0, 0.0], 50.0)
    assert found.end == pytest.approx([math.cos(50), -math.sin(50)], abs=1e-6)


def test_the_method_is_of_second_order(monkeypatch):
    """dx/dt = -x² from 1 gives 1 / (1 + t). Without error control, each call is one substep."""
    monkeypatch.setattr(integrator, "RELATIVE_TOLERANCE", math.inf)

    def errors(steps):
        x, integral = [1.0], 0.0
        for _ in range(steps):
            found = integrate(lambda x: -(x**2), x, 1 / steps)
            x, integral = found.end, integral + found.mean[0] / steps
        return np.abs([x[0] - 0.5, integral - math.log(2)])

    assert np.log2(errors(16) / errors(32)) == pytest.approx([2, 2], abs=0.07)


def test_error_control_follows_a_nonlinear_system():
    def van_der_pol(x):
        return [x[1], 5 * (1 - x[0] ** 2) * x[1] - x[0]]

    reference = solve_ivp(lambda t, x: van_der_pol(x), (0, 3), [2.0, 0.0], "Radau", rtol=1e-10, atol=1e-12).y[:, -1]
    assert integrate(van_der_pol, [2.0, 0.0], 3.0).end == pytest.approx(reference, rel=2e-4)


def test_a_nonlinear_loss_is_averaged_along_the_path_of_its_state():
    found = integrate(lambda x: -1e-8 * x**4, [100.0], 3600.0, output=lambda x: 1e-8 * x[0] ** 4)
    assert found.end[0] == pytest.approx((100.0**-3 + 3e-8 * 3600) ** (-1 / 3), rel=1e-4)
    assert 3600 * found.output == pytest.approx(100 - found.end[0], rel=1e-12)


def test_a_rate_that_is_no_number_ends_the_step():
    assert np.isnan(integrate(lambda x: np.sqrt(x - 2), [1.0], 10.0).end).all()
