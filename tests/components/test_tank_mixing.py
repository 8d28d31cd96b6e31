"""A tank's mixing against isotonic regression, and the statistics of its explicit steps."""

import numpy as np
import pytest
from scipy.optimize import isotonic_regression

from sundeck.components.stores._tank_nodes import spread_of
from sundeck.components.stores._tank_rows import NOW, OWN, new_row, new_work, sweep
from sundeck.engine.lanes import WIDTH, load


@pytest.mark.parametrize("count", [2, 9])
def test_an_inverted_start_mixes_at_once(bench, count):
    random = np.random.default_rng(count)
    layers, start = random.uniform(0.5, 2, count), np.linspace(40, -10, count) + random.normal(0, 15, count)
    start[0] = start[1] - 20
    tank = {"type": "tank", "volume": 0.3, "u": 0, "conductivity": 0, "nodes": count}
    tank |= {"layers": layers.tolist(), "t_initial_nodes": start.tolist()}
    names = [f"tank.t_node[{k + 1}]" for k in range(count)]
    readings = bench({"tank": tank}, simulation={"record": names})
    stable = isotonic_regression(start, weights=layers, increasing=False).x
    assert [readings[name] for name in names] == pytest.approx(stable, abs=1e-6)


@pytest.mark.parametrize("count", [2, 6, 8, 9, 21])
def test_a_tank_that_is_cooled_at_the_top_or_heated_at_the_bottom_stays_mixed(bench, count):
    tank = {"type": "tank", "volume": 0.3, "height": 1.5, "u": 0, "nodes": count, "layers": list(range(1, count + 1))}
    cooled = tank | {"u_top": 10, "t_initial": 5, "t_around": -30}
    heated = tank | {"heaters": {"rod": {"height": 0, "power": 1000}}}
    readings = bench({"cooled": cooled, "heated": heated}, hours=10, step="10 min")
    seconds, capacity = 36000 - 300, 300 * 4190
    for end in ("t_top", "t_bottom"):
        assert readings[f"cooled.{end}"] == pytest.approx(-30 + 35 * np.exp(-2 * seconds / capacity), abs=1e-3)
        assert readings[f"heated.{end}"] == pytest.approx(20 + 1000 * seconds / capacity)


@pytest.mark.parametrize("count", [3, 8, 11])
def test_no_guess_at_the_pool_changes_how_a_profile_mixes(count):
    random = np.random.default_rng(count)
    for _ in range(60):
        shares = random.dirichlet(np.full(count, 5.0))
        start = np.sort(random.uniform(-5, 60, count))[::-1] + random.normal(0, random.choice([0, 3, 20]), count)
        start[0] -= random.uniform(0, 30)
        stable = isotonic_regression(start, weights=shares, increasing=False).x
        for guess in range(min(count, WIDTH) + 1):
            work = new_work(shares, 1.0)
            work[OWN], work[NOW, :count] = 1.0, start
            sweep(work, count, work.shape[1] - WIDTH, load(work[NOW], 0), 0.0, 0.0, new_row(1) + guess)
            assert work[NOW, :count] == pytest.approx(stable, abs=1e-8)


@pytest.mark.parametrize("count", np.linspace(1, 4, 25))
def test_the_two_counts_of_steps_have_poissons_variance(count):
    both = count + spread_of(count) * np.array([-1, 1])
    part = both % 1
    assert np.mean((both - count) ** 2 + part * (1 - part)) == pytest.approx(count)
