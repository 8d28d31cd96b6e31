"""The stratified tank of docs/tank.md, written for reading and not for speed. Nodes are counted from the top."""

import math
from dataclasses import dataclass

import numpy as np
from scipy.optimize import brentq, isotonic_regression


@dataclass
class PlainTank:
    """In SI. A port is (inlet node or None if stratified, outlet node, W/K, °C); a coil (nodes, UA, W/K, °C)."""

    capacity: np.ndarray
    ua: np.ndarray
    between: np.ndarray
    t_around: float
    ports: list
    coils: list
    heaters: np.ndarray

    def heat_flows(self, t):
        """Into each node, in W."""
        heat, down = self.ua * (self.t_around - t) + self.heaters, np.zeros(len(t) - 1)
        for inlet, outlet, rate, t_in in self.ports:
            level = np.interp(-t_in, -t, range(len(t))) if inlet is None else inlet
            entering = np.maximum(1 - abs(np.arange(len(t)) - level), 0)
            heat += rate * entering * (t_in - t)
            down += rate * (np.cumsum(entering) - (np.arange(len(t)) >= outlet))[:-1]
        heat[1:] += (np.maximum(down, 0) + self.between) * (t[:-1] - t[1:])
        heat[:-1] += (np.maximum(-down, 0) + self.between) * (t[1:] - t[:-1])
        for nodes, ua, rate, fluid in self.coils:
            for i in nodes:
                drop = -math.expm1(-ua / len(nodes) / rate) * (fluid - t[i])
                heat[i], fluid = heat[i] + rate * drop, fluid - drop
        return heat

    def euler_step(self, t, h):
        return isotonic_regression(
            t + h * self.heat_flows(t) / self.capacity, weights=self.capacity, increasing=False
        ).x

    def exact(self, t, dt, steps=4000):
        """The nodes at the end and on average, from many short steps."""
        path = [t]
        for _ in range(steps):
            path.append(self.euler_step(path[-1], dt / steps))
        return path[-1], np.mean(path[:-1], axis=0)

    def scheme(self, t, dt):
        """The same from Sundeck's scheme."""
        conductance = self.ua.max() + 2 * self.between.max() + abs(self.heaters).sum() / 2
        for inlet, _, rate, t_in in self.ports:
            inversions = [0] if inlet is None else [0, *(t[inlet + 1 :][:1] - t_in), *(t_in - t[:inlet][-1:])]
            conductance += rate * (1 + min(max(inversions) / 3, 2))
        conductance += sum(-math.expm1(-ua / len(nodes) / rate) * rate for nodes, ua, rate, _ in self.coils)
        steps = max(dt * conductance / self.capacity.min(), 1)
        integral = 0
        for part in filter(None, [4] * int(steps // 4) + [steps % 4]):
            count = max(part, 1)
            h, spread = dt / steps * part / count, poisson_spread(count)
            path = [t]
            for _ in range(math.ceil(count + spread)):
                path.append(self.euler_step(path[-1], h))
            taken = np.mean([np.clip(n - np.arange(len(path) - 1), 0, 1) for n in (count - spread, count + spread)], 0)
            t, integral = t + taken @ np.diff(path, axis=0), integral + h * taken @ path[:-1]
        return t, integral / dt


def poisson_spread(count):
    """The s for which count - s and count + s steps have the variance of a Poisson distribution with that mean."""

    def excess(spread):
        return spread**2 + np.mean([n % 1 * (1 - n % 1) for n in (count - spread, count + spread)]) - count

    return brentq(excess, 0, count, xtol=1e-14)
