"""Broyden's method, Anderson acceleration and the damped Newton method, on fixed points that are known."""

import math

import numpy as np
import pytest

from sundeck.engine.solver import anderson as anderson_module
from sundeck.engine.solver.anderson import anderson
from sundeck.engine.solver.broyden import broyden
from sundeck.engine.solver.newton import newton, solve_linear
from sundeck.engine.solver.tears import accept_tears, predict_tears
from sundeck.engine.solver.trial import solve_loop
from tests.solver.problems import ONE, Loop, linear_problem, observed_order

DOTTIE = 0.7390851332151607  # cos(x) = x
GOLDEN_RATIO = (1 + math.sqrt(5)) / 2


@pytest.mark.parametrize("method", [broyden, anderson, newton])
def test_a_nonlinear_pair(method):
    """x = 1 + y² / 10 and y = 2 + sqrt(x + 0.1) - sqrt(1.5) have the solution (1.4, 2)."""
    loop = Loop(lambda x: [1 + x[1] ** 2 / 10, 2 + math.sqrt(x[0] + 0.1) - math.sqrt(1.5)], [0.0, 0.0])
    assert loop.solve(method)
    assert loop.x == pytest.approx([1.4, 2], abs=1e-8)


@pytest.mark.parametrize("method", [broyden, anderson, newton])
def test_a_loop_with_no_solution_is_not_called_solved(method):
    assert not Loop(lambda x: x + 1, [0.0, 0.0]).solve(method)


@pytest.mark.parametrize("method", [broyden, anderson, newton])
def test_a_result_that_is_no_number_ends_the_iteration(method):
    loop = Loop(lambda x: [0.5 * x[0], math.nan], [1.0, 1.0])
    assert not loop.solve(method)
    assert len(loop.guesses) == 1


@pytest.mark.parametrize("n", [1, 2, 3, 4])
@pytest.mark.parametrize("radius", [0.99, 1.8])
def test_broyden_solves_a_linear_loop_within_twice_as_many_steps_as_it_has_tears(n, radius):
    """Substitution would need thousands of passes for the first radius, and diverges for the second."""
    g, solution = linear_problem(n, radius)
    loop = Loop(g, [20.0] * n, tolerance=1e-7)
    assert loop.solve(broyden)
    assert loop.x == pytest.approx(solution, abs=1e-4)
    assert len(loop.guesses) <= 2 * n + 1


def test_broydens_iterates_are_those_of_the_textbook_formula():
    def g(x):
        return np.array([np.cos(x[1]), 0.5 * x[0] ** 2 + 0.3 * x[2], 0.2 * x[0] * x[1] + 1])

    x, jacobian, expected = np.zeros(3), -np.eye(3), []
    for _ in range(7):
        expected.append(x)
        step = np.linalg.solve(jacobian, x - g(x))
        change = g(x + step) - g(x) - step
        x, jacobian = x + step, jacobian + np.outer(change - jacobian @ step, step) / (step @ step)
    loop = Loop(g, [0.0] * 3, tolerance=1e-13)
    loop.solve(broyden)
    assert np.array(loop.guesses[:7]) == pytest.approx(np.array(expected), abs=1e-11)


def test_with_one_tear_broyden_has_the_order_of_the_secant_method():
    loop = Loop(np.cos, [0.0], tolerance=1e-15)
    assert loop.solve(broyden)
    errors = [error for x in loop.guesses if (error := abs(x[0] - DOTTIE)) > 1e-14]
    assert observed_order(errors[-3:]) == pytest.approx(GOLDEN_RATIO, abs=0.15)


def test_broyden_keeps_its_jacobian_for_the_same_modes_and_length_of_step():
    offset = [20.0]
    loop = Loop(lambda x: 0.9 * x + offset[0], [0.0])
    passes = []
    for offset[0], dt, loop.machine.events.mode_hash in [(20, 60, 0), (25, 60, 0), (30, 3600, 0), (35, 60, 1)]:
        assert loop.solve(broyden, dt)
        assert loop.x == pytest.approx([10 * offset[0]])
        passes.append(len(loop.guesses))
    assert passes == [3, 2, 3, 3]


def test_andersons_iterates_are_those_of_the_textbook_formula():
    linear, _ = linear_problem(20, 0.95)

    def g(x):
        return linear(x) + np.sin(0.1 * x)

    xs = [np.full(20, 20.0)]
    for _ in range(8):
        results = np.array([g(x) for x in xs])
        residuals = results - xs
        gamma = np.linalg.lstsq(np.diff(residuals, axis=0).T, residuals[-1], rcond=None)[0]
        xs.append(results[-1] - np.diff(results, axis=0).T @ gamma)
    loop = Loop(g, xs[0])
    assert loop.solve(anderson)
    assert np.array(loop.guesses[:9]) == pytest.approx(np.array(xs), abs=1e-7)


def test_anderson_ends_like_gmres_on_a_linear_loop():
    """With four different eigenvalues, GMRES is exact after four steps, and Anderson's iterate is g of that."""
    factors, solution = np.resize([0.99, 0.5, -0.8, 1.5], 40), np.linspace(10, 60, 40)
    loop = Loop(lambda x: solution + factors * (x - solution), [20.0] * 40)
    assert loop.solve(anderson)
    assert loop.x == pytest.approx(solution, abs=1e-6)
    assert len(loop.guesses) == 6


def test_anderson_goes_on_after_its_history_is_full():
    g, solution = linear_problem(60, 0.9)
    loop = Loop(g, [20.0] * 60)
    assert loop.solve(anderson)
    assert loop.x == pytest.approx(solution, abs=1e-7)
    assert len(loop.guesses) > anderson_module.DEPTH + 1


def test_newton_converges_quadratically():
    """The root of x² = 200², where the differences' error is small enough to show the order."""
    loop = Loop(lambda x: x - (x * x - 4e4) / 100, [300.0])
    assert loop.solve(newton)
    errors = [abs(x[0] - 200) for x in loop.guesses[::2]]  # every other pass is for the Jacobian
    assert observed_order(errors[1:4]) == pytest.approx(2, abs=0.05)


def test_newton_solves_a_linear_loop_in_one_iteration():
    g, solution = linear_problem(10, 3.0)
    loop = Loop(g, [20.0] * 10, tolerance=1e-7)
    assert loop.solve(newton)
    assert loop.x == pytest.approx(solution, abs=1e-6)
    assert len(loop.guesses) == 1 + 10 + 1


def test_damping_saves_newton_where_whole_steps_diverge():
    """For arctan(x) = 0 they do from any |x| over 1.392."""
    loop = Loop(lambda x: x - np.arctan(x), [3.0])
    assert loop.solve(newton)
    assert loop.x == pytest.approx([0], abs=1e-8)


def test_newton_steps_back_from_where_a_component_raises():
    loop = Loop(lambda x: [x[0] - math.log(x[0])], [5.0])  # the whole step leads to x = -3
    assert loop.solve(newton)
    assert (loop.x[0], loop.machine.failure.kind) == (pytest.approx(1), 0)


def test_elimination_exchanges_rows():
    matrix, right = np.array([[0.0, 2, 1], [1, 0, 3], [4, 1, 0]]), np.array([7.0, 10, 6])
    rows = np.vstack([matrix.T, right])
    solve_linear(rows, 3)
    assert rows[3] == pytest.approx([1, 2, 3])


@pytest.mark.parametrize(("n", "most_passes"), [(2, 5), (40, 30)])
def test_a_trial_uses_the_quick_method_that_suits_the_size_of_the_loop(n, most_passes):
    """Newton's method alone would need n + 2 passes after the failure of another, and substitution about 200."""
    g, solution = linear_problem(n, 0.9)
    loop = Loop(g, [20.0] * n, tolerance=1e-6)
    assert loop.solve(solve_loop)
    assert loop.x == pytest.approx(solution, abs=1e-4)
    assert len(loop.guesses) <= most_passes
    assert np.count_nonzero(loop.guesses[1] - loop.guesses[0]) == n, "a difference for a Jacobian moves one tear"


@pytest.mark.parametrize(("n", "quick"), [(1, broyden), (9, anderson)])
def test_a_trial_falls_back_on_newton(n, quick):
    def g(x):
        return [one - 20 * math.log(one) for one in x]

    assert not Loop(g, [2.0] * n).solve(quick)
    loop = Loop(g, [2.0] * n)
    assert loop.solve(solve_loop)
    assert loop.x == pytest.approx(np.ones(n))


def test_a_flow_stays_within_its_limits_and_is_exactly_zero_when_shut():
    loop = Loop(lambda x: np.maximum(3 * x - 2, 0), [0.9], is_relative=1, low=0.0, high=1.0, weight=100.0)
    assert loop.solve(solve_loop)
    assert all(0 <= x[0] <= 1 for x in loop.guesses)
    shut = Loop(lambda x: [0.0], [1e-12], is_relative=1, low=0.0, weight=100.0)
    assert (shut.solve(broyden), shut.x[0]) == (True, 0.0)


def test_the_energy_in_a_residual_is_passed_on_in_later_steps():
    """The result creeps upwards and is accepted within 0.1 K. Without the correction, the guesses would lag it."""
    level, lost = [20.0], 0.0
    loop = Loop(lambda x: level, [20.0], tolerance=0.1, flow=ONE, cp=ONE)
    for k in range(400):
        level[0] = 20 + 1e-5 * k**2
        assert loop.solve(broyden, 1000.0 + k)
        lost += (level[0] - loop.x[0]) * (1000.0 + k)
        accept_tears(loop.machine, 1000.0 + k, True)
    assert loop.machine.tears[0].carried_energy == pytest.approx(lost)
    assert abs(lost) < 0.1 * 1400, "no more than the tolerance of one step"


def test_the_guess_for_the_next_step_follows_the_trend():
    level, passes = [20.0], []
    loop = Loop(lambda x: level, [20.0])
    for _ in range(5):
        level[0] += 0.3
        predict_tears(loop.machine, 60.0)
        assert loop.solve(broyden)
        accept_tears(loop.machine, 60.0, True)
        passes.append(len(loop.guesses))
    assert passes == [2, 2, 1, 1, 1]


def test_newton_leaves_a_least_residual_that_is_no_solution():
    """As in a thermosiphon whose flow collapses: x = 2 sqrt(x) - 1.2 comes within 0.2 at 1, but only -1.2 solves it."""
    loop = Loop(lambda x: 2 * np.sqrt(np.maximum(x, 0)) - 1.2, [1.3], tolerance=1e-6)
    assert loop.solve(newton)
    assert loop.x == pytest.approx([-1.2], abs=1e-5)
