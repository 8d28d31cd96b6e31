"""The duration-graph method on a deck."""

import numpy as np

from sundeck.analysis.comparison.binned import house_inputs
from sundeck.analysis.comparison.collectors import COLLECTORS
from sundeck.analysis.comparison.heat_pumps import AirSource, performance
from sundeck.analysis.comparison.heating import Heating, in_circuit, load_in_words
from sundeck.analysis.comparison.inputs import Inputs
from sundeck.analysis.comparison.method import Answer, Method
from sundeck.analysis.comparison.system import System, Unfit, names
from sundeck.analysis.methods import Building, DurationLine, MonthlyGains, Plant, duration_graph
from sundeck.analysis.methods.estimate import SECONDS
from sundeck.components.loads.draw import Draw
from sundeck.components.plant.exhaust_air_heat_pump import AIR_CAPACITY, ExhaustAirHeatPump
from sundeck.weather.arrays import Floats
from sundeck.weather.years import DAY

LEAST_YEAR = 364 * DAY
STEADY = 0.1  # the share by which a capacity may vary, and still count as constant


def check(system: System, heating: Heating) -> None:
    heating.require_house()
    if collectors := system.of(*COLLECTORS):
        raise Unfit(f"it has solar collectors, {names(collectors)}", collectors[0])
    exhaust = system.of(ExhaustAirHeatPump)
    if len(exhaust) > 1:
        raise Unfit(f"it has {names(exhaust)} on the exhaust air, and the method has one", exhaust[1])
    if not exhaust or len(heating.heat_pumps) > 1:
        AirSource(system, heating)
    if system.case.settings.stop - system.case.settings.start < LEAST_YEAR:
        raise Unfit("it runs for less than a year, and the graph is a whole year's")


def answer(inputs: Inputs) -> Answer:
    heating, readings, house = inputs.heating, inputs.readings, inputs.house
    water, backup = _hot_water_and_backup(inputs)
    water = water + inputs.plant_losses(inputs.space_load + water)  # which run all year, as the hot water does
    ua, t_room, _ = house.means()
    if ua == 0 or inputs.t_air.min() >= t_room:
        raise Unfit("the house loses no heat in any month, so there is no graph")
    line = DurationLine.fit(inputs.t_air, t_room)
    building = Building(
        ua, line, MonthlyGains(SECONDS * np.asarray(house.gains), inputs.t_air, t_room), float(water.sum())
    )
    sizes, warnings = _outdoor(inputs, t_room - line.peak, t_room)
    sizes |= _exhaust(inputs)
    estimate = duration_graph(building, Plant(**sizes))
    inputs.system.note("the method is annual: a month's figures are its stretch of the graph, and only a rough guide")

    own, work = estimate.energies, heating.work(readings)
    parts = {
        "QHP": (own["heat"] + own["exhaust_heat"], readings.energy(heating.heat_pumps, "heat")),
        "WHP": (own["work"], work),
        "QBACK": (own["boiler"], backup),
    }
    shown = house_inputs(house) | {"hot_water": (float(water.sum() / SECONDS.sum()), "W")}
    shown |= {name: (value, "" if "cop" in name else "W") for name, value in sizes.items()}
    about = load_in_words(rooms=True, water=bool(water.sum() > 0))
    return Answer(about, estimate, inputs.space_load + water, work + backup, parts, shown, warnings)


def _hot_water_and_backup(inputs: Inputs) -> tuple[Floats, Floats]:
    """The hot water that the heat pumps serve, at taps or as a demand beyond the house's; and the boiler's heat."""
    system, heating, readings = inputs.system, inputs.heating, inputs.readings
    piped = system.joined(filter(in_circuit, heating.heat_pumps))
    asked = np.max([readings.energy([one], "demand") for one in heating.heat_pumps], axis=0) - inputs.space_load
    asked = np.where(asked > 1e-6 * inputs.space_load + 1, asked, 0)
    if taps := system.of(Draw, among=piped):
        return readings.energy(taps, "load"), heating.space_backup(readings) + heating.water_backup(readings, piped)
    return asked, heating.space_backup(readings) + asked


def _outdoor(inputs: Inputs, t_coldest: float, t_room: float) -> tuple[dict[str, float], tuple[str, ...]]:
    if all(isinstance(one, ExhaustAirHeatPump) for one in inputs.heating.heat_pumps):
        return {}, ()
    source = AirSource(inputs.system, inputs.heating)
    capacity, cop = performance(source.machine, [t_coldest, t_room], source.t_load(inputs.readings))
    warning = (
        f'the capacity of "{source.machine.name}" goes from {capacity[0] / 1000:.3g} to {capacity[1] / 1000:.3g} kW '
        "along the graph, but the method's is constant; it is given the first"
    )
    sizes = {"heat_pump": float(capacity[0]), "cop_coldest": float(cop[0]), "cop_mildest": float(cop[1])}
    return sizes, (warning,) * bool(np.ptp(capacity) > STEADY * capacity.max())


def _exhaust(inputs: Inputs) -> dict[str, float]:
    """Its size is held to what the air can give."""
    readings = inputs.readings
    for machine in inputs.system.of(ExhaustAirHeatPump):
        t_source = float(readings.mean(machine, "t_air").min())
        t_load = inputs.system.given.get("t_load", float(readings.mean(machine, "t_room").mean()))
        [capacity], [cop] = performance(machine, t_source, t_load)
        if machine.source.connected:
            rate = readings.capacity_rate(machine, "source")
        else:
            rate = AIR_CAPACITY * float(readings.mean(machine, "air_flow").mean())
        most = rate * max(t_source - machine.t_exhaust_min, 0) / max(1 - 1 / cop, 1e-9)
        return {"exhaust_heat_pump": float(min(capacity, most)), "exhaust_cop": float(cop)}
    return {}


DURATION_GRAPH = Method("duration-graph", check, answer)
