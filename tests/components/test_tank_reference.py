"""The tank's fast form against a plain one, on random tanks with ports, coils and heaters."""

import math

import numpy as np
import pytest

import sundeck
from tests.components.plain_tank import PlainTank

CP = 4190.0


def random_tank(seed):
    """The settings for a deck, the same tank in the plain form, and its temperatures at the start."""
    random = np.random.default_rng(seed)
    n = int(random.choice([2, 3, 6, 8, 9, 17]))
    volume, height, shares = random.uniform(0.2, 1), random.uniform(1, 2), random.dirichlet(np.full(n, 20.0))
    middles, area = 1 - (np.cumsum(shares) - shares / 2), volume / height
    ua = 2.0 * (2 * math.sqrt(math.pi * area) * height * shares + area * np.isin(range(n), (0, n - 1)))
    between = 1.5 * area / (height * (shares[1:] + shares[:-1]) / 2)
    plain = PlainTank(volume * 1000 * CP * shares, ua, between, 15.0, [], [], np.zeros(n))
    start = np.sort(random.uniform(15, 70, n))[::-1]
    tank = {"volume": volume, "height": height, "nodes": n, "layers": shares, "u": 2, "conductivity": 1.5}
    tank |= {"t_around": 15, "t_initial_nodes": start, "ports": {}, "coils": {}, "heaters": {}}
    for k in range(random.integers(1, 4)):
        (inlet, outlet), flow, t_in = random.integers(n, size=2), random.uniform(0.005, 0.08), random.uniform(10, 80)
        part = {"inlet": middles[inlet], "outlet": middles[outlet], "fluid": {"flow": flow, "t_in": t_in}}
        if random.random() < 0.3:
            tank["coils"][f"c{k}"], way = part | {"ua": 400}, 1 if outlet >= inlet else -1
            plain.coils.append((range(inlet, outlet + way, way), 400, flow * CP, t_in))
        else:
            tank["ports"][f"p{k}"] = part | {"stratified": (stratified := random.random() < 0.3)}
            plain.ports.append((None if stratified else inlet, outlet, flow * CP, t_in))
    if random.random() < 0.4:
        plain.heaters[node := random.integers(n)] = 2000
        tank["heaters"]["rod"] = {"height": middles[node], "power": 2000}
    return tank, plain, start


def means_of(tank, seconds, steps):
    """Of each node, in each of some steps that the solver does not split."""
    names = [f"tank.t_node[{k + 1}]" for k in range(tank["nodes"])]
    deck = sundeck.Deck().simulation(step=f"{seconds} s", stop=f"{seconds * steps} s", switching="hold", record=names)
    result = sundeck.run(deck.add("tank", "tank", **tank))
    assert result.checks["energy_residual"] < 1e-9
    return np.array([result.series(name) for name in names]).T


@pytest.mark.parametrize("seed", range(40))
def test_the_fast_form_equals_the_plain_scheme(seed):
    tank, plain, t = random_tank(seed)
    seconds = [60, 900, 3600][seed % 3]
    for found in means_of(tank, seconds, 3):
        t, mean = plain.scheme(t, seconds)
        assert found == pytest.approx(mean, abs=1e-7)


@pytest.mark.parametrize("seed", range(8))
def test_it_converges_to_the_solution_of_the_equations(seed):
    tank, plain, start = random_tank(seed)
    _, mean = plain.exact(start, 3600)
    hourly, fine = (abs(means_of(tank, seconds, 3600 // seconds).mean(axis=0) - mean).max() for seconds in (3600, 5))
    assert fine < 0.03
    assert hourly < 0.05 * np.ptp([*start, *mean]) + 0.5


def test_it_is_of_second_order_where_nothing_mixes():
    tank = {"volume": 0.3, "nodes": 5, "u": 0, "conductivity": 0, "t_initial": 60}
    tank["ports"] = {"load": {"fluid": {"flow": 0.05, "t_in": 10}}}
    exact = 10 + 50 * -math.expm1(-3) / 3  # the bottom node is turned over three times in the hour
    coarse, fine = (abs(means_of(tank, seconds, 3600 // seconds)[:, -1].mean() - exact) for seconds in (120, 60))
    assert math.log2(coarse / fine) == pytest.approx(2, abs=0.1)
