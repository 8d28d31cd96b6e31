"""A deck's heat pump on the outdoor air, as the bin method and the duration graph see it."""

from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from sundeck.analysis.comparison.heating import Heating, in_circuit
from sundeck.analysis.comparison.probes import Readings
from sundeck.analysis.comparison.system import System, Unfit, names
from sundeck.analysis.methods import HeatPump
from sundeck.analysis.methods.estimate import ratio
from sundeck.components.loads.draw import Draw
from sundeck.components.plant._compressor import HEATING, LEAST_COP, MOST_COP, Compressor
from sundeck.components.plant.exhaust_air_heat_pump import ExhaustAirHeatPump
from sundeck.weather.arrays import Floats


class AirSource:
    """Making it raises `Unfit` unless there is just one, beside any on the exhaust air."""

    def __init__(self, system: System, heating: Heating) -> None:
        self.system = system
        outdoors = [one for one in heating.heat_pumps if not isinstance(one, ExhaustAirHeatPump)]
        if not outdoors:
            raise Unfit("it has no heat pump on the outdoor air")
        if len(outdoors) > 1:
            raise Unfit(f"it has the heat pumps {names(outdoors)}, and the method has one", outdoors[1])
        self.machine: Any = outdoors[0]
        if self.machine.source.connected:
            raise Unfit(f"{names(outdoors)} takes heat from a circuit, and not just from the outdoor air", self.machine)
        if not system.reads_outdoor_air(self.machine):
            raise Unfit(f"the source of {names(outdoors)} is not the outdoor air", self.machine)
        if others := [house for house in heating.houses if not system.reads_outdoor_air(house)]:
            raise Unfit(f"the t_air of {names(others)} is not that of the weather, which the method uses", others[0])

    def require_rooms_alone(self) -> None:
        machine, system = self.machine, self.system
        served = [one for one, _ in system.sources(machine, "demand")] + system.joined([machine])
        if taps := system.of(Draw, among=served):
            raise Unfit(
                f'"{machine.name}" also heats the water of "{taps[0].name}", and the method only rooms', machine
            )

    def table(self, readings: Readings, t_air: Floats) -> HeatPump:
        machine = self.machine
        if machine.degradation:
            self.system.note(f'the method leaves out what "{machine.name}" loses at part load')
        heat, cop = performance(machine, t_air, self.t_load(readings))
        heat = heat * (t_air <= machine.t_source_max)
        cutoff = max(machine.t_source_min, getattr(machine, "t_air_min", -np.inf))
        return HeatPump(t_air.tolist(), heat.tolist(), (heat / cop).tolist(), cutoff)

    def t_load(self, readings: Readings) -> float:
        """The temperature on its warm side, at which its rating is read."""
        machine = self.machine
        if "t_load" in self.system.given:
            return self.system.given["t_load"]
        if not in_circuit(machine):
            return float(readings.mean(machine, "t_room").mean())
        heat = readings.energy([machine], "heat").sum()
        inlet = float(ratio(readings.energy([machine], "warmth").sum(), heat)) if heat else 20.0
        self.system.note(
            f'"{machine.name}" is rated at the mean inlet of the detailed run; t_load in [methods] sets another'
        )
        if machine.rated_at == "inlet":
            return inlet
        capacity = performance(machine, [0.0], inlet)[0][0]
        return inlet + float(ratio(capacity, readings.capacity_rate(machine, "load")))


def performance(
    machine: Compressor, t_source: ArrayLike, t_load: float, mode: float = HEATING
) -> tuple[Floats, Floats]:
    """The capacity in W and the COP at each source temperature, from the component's own rating."""
    sources = np.atleast_1d(np.asarray(t_source, dtype=float)).tolist()
    capacity, cop, _ = np.array([machine.rating(mode, t, t_load) for t in sources], dtype=float).T
    frost = getattr(machine, "frost", None) if mode == HEATING else None
    kept = 1 - np.array([frost(t) if frost else 0.0 for t in sources])
    return capacity * machine.size * kept, np.clip(cop, LEAST_COP, MOST_COP) * machine.cop_factor * kept
