"""Heat that leaves a deck's circuits and is no load of any method, such as the loss of a recirculation pipe.

The detailed run must make it up, so a method has to be given it too, or the two would not count the same thing.
"""

from collections.abc import Iterable

import numpy as np

from sundeck.analysis.comparison.collectors import COLLECTORS
from sundeck.analysis.comparison.heating import Heating
from sundeck.analysis.comparison.probes import TAKEN, Readings
from sundeck.analysis.comparison.system import Unfit, names
from sundeck.components.stores.rock_bed import RockBed
from sundeck.components.stores.tank import Tank
from sundeck.engine import Component
from sundeck.weather.arrays import Floats

NEGLIGIBLE = 1e-3  # of the year's load
LARGEST_SOURCE = 0.02  # of it: more heat than this from an unknown part is a second heater, and no small gain


def other_losses(heating: Heating, readings: Readings, among: Iterable[Component], load: Floats) -> Floats:
    """J in each month from those of these components that no method has. Raises `Unfit` for an unknown heat source."""
    system = readings.system
    if "load" in system.given:  # the user has said what counts
        return np.zeros(12)
    solar = _solar_parts(heating)
    found = [(one, _lost(readings, one)) for one in among if readings.has(one, TAKEN) and one not in solar]
    sources = [one for one, lost in found if lost.sum() < -LARGEST_SOURCE * load.sum() and not hasattr(one, "t_around")]
    if sources and not {"bought", "fr_tau_alpha"} & system.given.keys():  # the second describes a user's collector
        advice = "give load and bought in [methods]"
        raise Unfit(
            f"{names(sources)} puts heat into the circuits, which the method does not know of; {advice}", sources[0]
        )
    counted = [(one, lost) for one, lost in found if one not in sources and abs(lost.sum()) > NEGLIGIBLE * load.sum()]
    total = np.maximum(sum((lost for _, lost in counted), np.zeros(12)), 0.0)
    if total.any():
        listed = names(one for one, _ in counted)
        share = f", {total.sum() / load.sum():.1%} of the load," if load.any() else ""
        system.note(f"the detailed run's loss from {listed}{share} is added to the method's load")
    return total


def _solar_parts(heating: Heating) -> list[Component]:
    """The collectors' circuits, and the stores that no backup heats. A solar method has its own losses for these."""
    system = heating.system
    circuits = [system.along(network) for network in system.networks]
    loops = [one for circuit in circuits if system.of(*COLLECTORS, among=circuit) for one in circuit]
    if not loops and "fr_tau_alpha" not in system.given:
        return []
    stores: list[Component] = [*system.of(Tank, RockBed, among=system.joined(loops) if loops else None)]
    return loops + [store for store in stores if not heating.has_backup(store)]


def _lost(readings: Readings, component: Component) -> Floats:
    elements = component.heaters if isinstance(component, Tank) else []
    return readings.energy([component], TAKEN) + readings.energy(elements, "power")
