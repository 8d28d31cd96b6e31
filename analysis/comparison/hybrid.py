"""The average performance model on a deck."""

from dataclasses import replace
from typing import Any

import numpy as np

from sundeck.analysis.comparison.collectors import COLLECTORS, straight_line
from sundeck.analysis.comparison.heat_pumps import performance
from sundeck.analysis.comparison.heating import HEATERS, Heating
from sundeck.analysis.comparison.inputs import Inputs
from sundeck.analysis.comparison.method import Answer, Method, Shown
from sundeck.analysis.comparison.system import System, Unfit, names
from sundeck.analysis.methods import Efficiencies, HotWater, PvtClimate, PvtLoads, PvtSystem, average_performance
from sundeck.analysis.methods.estimate import ratio
from sundeck.analysis.methods.radiation import day_lengths
from sundeck.components.buildings.degree_hour_house import DegreeHourHouse
from sundeck.components.electric._array import PvArray
from sundeck.components.electric.battery import Battery
from sundeck.components.electric.electric_load import ElectricLoad
from sundeck.components.electric.grid import Grid
from sundeck.components.electric.inverter import Inverter
from sundeck.components.electric.pv import Pv
from sundeck.components.electric.pv_thermal import PvThermal
from sundeck.components.hydronics.load_exchanger import LoadExchanger
from sundeck.components.hydronics.pump import Pump
from sundeck.components.hydronics.relief import Relief
from sundeck.components.loads.draw import Draw
from sundeck.components.plant._compressor import COOLING, HEATING, Compressor
from sundeck.components.plant._fan_cooler import FanCooler
from sundeck.components.plant.absorption_chiller import AbsorptionChiller
from sundeck.components.plant.air_conditioner import AirConditioner
from sundeck.components.plant.exhaust_air_heat_pump import ExhaustAirHeatPump
from sundeck.components.plant.heater import Heater
from sundeck.components.plant.rankine_heat_pump import RankineHeatPump
from sundeck.components.stores.tank import Tank
from sundeck.weather.arrays import Floats

FULL_SUN = 1000.0  # W/m², at which the report states its hybrid collector's line
HEATING_SPAN, COOLING_SPAN = (0.0, 15.0), (25.0, 35.0)  # °C, between which a machine's COP is taken as straight


def kind_of(system: System, heating: Heating) -> str:
    """Which of the report's six systems the deck is."""
    if not heating.houses:
        raise Unfit("it heats no house")
    if not system.of(Grid):
        raise Unfit("it has no grid, and the model counts the electricity that is bought with the heat")
    if others := [one for one in system.of(PvArray) if not isinstance(one, Pv)]:
        raise Unfit(f"the model's modules are of the type pv, and {names(others)} is not", others[0])
    if len(heating.heat_pumps) > 1 or system.of(ExhaustAirHeatPump):
        raise Unfit("the model has at most one heat pump, on the tank or the outdoor air", heating.heat_pumps[-1])
    collectors = system.of(*COLLECTORS)
    reached = system.joined(collectors)
    if collectors and not (system.of(Tank, among=reached) and any(one in reached for one in heating.emitters)):
        raise Unfit(f"the heat of {names(collectors)} does not reach the house through a tank", collectors[0])
    if heating.heat_pumps:
        [machine] = heating.heat_pumps
        if machine.source.connected and (machine not in reached or getattr(machine, "dual_source", False)):
            raise Unfit(f'the source of "{machine.name}" is neither the solar tank alone nor the outdoor air', machine)
        if isinstance(machine, RankineHeatPump):
            return "advanced"
        if system.of(AbsorptionChiller):
            raise Unfit("the model has no system with both a heat pump and an absorption chiller", machine)
        return "series" if machine.source.connected else "parallel"
    if system.of(AbsorptionChiller):
        return "absorption"
    return "direct" if collectors or system.of(Pv) else "conventional"


def probes(system: System) -> dict[str, str]:
    """What a plain air conditioner would use, hour by hour."""
    intercept, slope = _cooling_cop(system)
    loads = [
        f"{one.name}.cooling_load"
        if isinstance(one, DegreeHourHouse)
        else f"{one.name}.cooling_load + {one.name}.cooling"
        for one in Heating(system).houses
    ]
    cop = f"max({intercept!r} + {slope!r} * (weather.t_air - 0 degC) / 1 K, 1)"
    return {"air_conditioning": f"({' + '.join(loads)}) / {cop}"}


def answer(inputs: Inputs) -> Answer:
    system, heating, readings = inputs.system, inputs.heating, inputs.readings
    described, incident = _collectors(inputs, _machines(inputs))
    cooled = bool(_coolers(system) or system.of(AbsorptionChiller, RankineHeatPump))
    cooling = (readings.energy(heating.houses, "cooling_load") + readings.energy(heating.houses, "cooling")) * cooled
    appliances = readings.energy(system.of(ElectricLoad), "electricity")
    if (pumps := readings.energy(system.of(Pump, FanCooler, among=_on_the_meter(system)), "electricity")).any():
        system.note("the electricity of the pumps and fans on the meter is added to the model's appliances")
    water = inputs.hot_water if heating.taps else HotWater(0, 50, 10)
    loads = PvtLoads(
        inputs.space_load + inputs.plant_losses(inputs.space_load + water.load), cooling, appliances + pumps, water
    )
    estimate = average_performance(described, loads, _climate(inputs, incident, described.kind))

    heat_load = inputs.space_load + water.load
    load = heat_load + appliances + readings.named_energy("air_conditioning") * cooled
    grid = readings.energy(system.of(Grid), "imported") + readings.energy(system.of(Grid), "unmet")
    backup = readings.energy([one for one in system.of(*HEATERS) if one not in _on_the_meter(system)], "heat")
    backup += heating.heater_heat(readings, [one for one in system.of(Tank) if one not in _on_the_meter(system)])
    backup += readings.energy([tap for tap in heating.taps if not system.readers(tap, "shortfall")], "shortfall")
    collected = readings.energy(system.of(*COLLECTORS), "gain") - readings.energy(system.of(Relief), "dumped")
    generated = readings.energy(system.of(PvThermal, Pv), "power") * described.inverter

    own = estimate.energies
    parts = {
        "QU": (own["collected"], collected),
        "WPV": (own["generated"], generated),
        "WGRID": (own["grid"], grid),
        "QBACK": (own["backup"], backup),
    }
    if system.of(Battery) and "inverter" not in system.given:
        system.note("the model's battery has no loss and never fills; inverter in [methods] can allow for its loss")
    shown: Shown = {"system": (described.kind, ""), "inverter": (described.inverter, "")}
    shown |= {name: (getattr(described, name), "m2") for name in ("hybrid_area", "thermal_area", "pv_area")}
    about = "heat and electricity that the conventional system buys"
    return Answer(about, estimate, load, grid + backup, parts, shown)


def _on_the_meter(system: System) -> list[Any]:
    return [one for grid in system.of(Grid) for one, _ in system.sources(grid, "load")]


def _coolers(system: System) -> list[Compressor]:
    machines = system.of(Compressor)
    return [one for one in machines if isinstance(one, AirConditioner) or np.size(getattr(one, "cooling_capacity", ()))]


def _cop_line(machine: Compressor, span: tuple[float, float], t_load: float, mode: float) -> tuple[float, float]:
    low, high = performance(machine, span, t_load, mode)[1]
    slope = float(high - low) / (span[1] - span[0])
    return round(float(low) - slope * span[0], 9), round(slope, 9)


def _cooling_cop(system: System) -> tuple[float, float]:
    coolers = _coolers(system)
    return _cop_line(coolers[0], COOLING_SPAN, 25, COOLING) if coolers else PvtSystem.cooling_cop


def _machines(inputs: Inputs) -> PvtSystem:
    system, heating, given = inputs.system, inputs.heating, inputs.system.given
    found: dict[str, Any] = {"cooling_cop": _cooling_cop(system)}
    found["inverter"] = given.get("inverter", min((one.efficiency for one in system.of(Inverter)), default=1.0))
    found["electric_backup"] = bool(system.of(Heater, among=_on_the_meter(system)))
    coils = [float(inputs.readings.mean(coil, "t_room").mean()) for coil in system.of(LoadExchanger)]
    found["t_direct"] = given.get("t_min", max(coils, default=inputs.house.means()[1]))
    for relief in system.of(Relief):
        found["t_max"] = min(relief.temperature, 200) if np.isfinite(relief.temperature) else PvtSystem.t_max
    for machine in heating.heat_pumps:
        served = [one for one, _ in system.sources(machine, "demand")]
        piped = system.joined(system.along(system.network(machine, "load")))
        found["heat_pump_water"] = bool(system.of(Draw, among=served + piped))
        if machine.source.connected:
            found["t_source_min"] = max(machine.t_source_min, -40)
        if isinstance(machine, Compressor):
            found["heating_cop"] = _cop_line(machine, HEATING_SPAN, given.get("t_load", 20), HEATING)
    return PvtSystem(kind_of(system, heating), **found)


def _collectors(inputs: Inputs, described: PvtSystem) -> tuple[PvtSystem, Floats]:
    """The system with its three fields, and the J/m² on them."""
    system, readings = inputs.system, inputs.readings
    hybrids: list[Any] = system.of(PvThermal)
    modules: list[Any] = system.of(Pv)
    plain: list[Any] = [one for one in system.of(*COLLECTORS) if one not in hybrids]
    if not (fields := [one for one in [*hybrids, *plain, *modules] if one.area > 0]):
        return described, np.zeros(12)
    if unplaced := [one for one in fields if not hasattr(one, "plane")]:
        raise Unfit(f"{names(unplaced)} lies in no plane", unplaced[0])

    def mean(components: list[Any], values: list[Any]) -> Any:
        return np.average(values, axis=0, weights=[one.area + 1e-9 for one in components]).tolist()

    def thermal_line(one: Any) -> tuple[float, float]:
        optical, loss = straight_line(one, readings)
        passed = ratio(readings.mean(one, "effective").sum(), readings.mean(one.plane, "total").sum())
        return optical * float(passed), loss

    lines: dict[str, float] = {}
    if cells := [*hybrids, *modules]:
        rated = [one.efficiency * (1 - getattr(one, "losses", 0)) for one in cells]
        slopes = [-share * one.temperature_coefficient for share, one in zip(rated, cells, strict=True)]
        lines["cell_slope"] = mean(cells, slopes)
        lines["cell"] = mean(cells, [r + s * one.t_reference for r, s, one in zip(rated, slopes, cells, strict=True)])
    if modules:
        lines["cell_heating"] = mean(modules, [(one.noct - 20) / 800 for one in modules])
    if plain:
        lines["thermal"], lines["thermal_loss"] = mean(plain, [thermal_line(one) for one in plain])
    if hybrids:
        (optical, loss), removal = mean(hybrids, [thermal_line(one) for one in hybrids]), hybrids[0].fr
        lines["hybrid"] = max(optical - removal * lines["cell"], 0)
        lines["hybrid_loss"] = max(loss - removal * lines["cell_slope"] * FULL_SUN, 0)

    hybrid, thermal, pv = (float(sum(one.area for one in field)) for field in (hybrids, plain, modules))
    described = replace(described, hybrid_area=hybrid, thermal_area=thermal, pv_area=pv)
    sun = np.array(mean(fields, [inputs.climate.incident(one.plane, readings) for one in fields]))
    return replace(described, efficiencies=Efficiencies(**lines)), sun


def _climate(inputs: Inputs, incident: Floats, kind: str) -> PvtClimate:
    climate = inputs.climate
    sample, day = climate.sample, climate.sample.zenith < np.pi / 2
    t_wet_bulb = climate.means(sample.t_wet_bulb, day) if kind == "advanced" else inputs.t_air
    t_day, t_night = climate.means(sample.t_air, day), climate.means(sample.t_air, ~day)
    return PvtClimate(incident, day_lengths(climate.weather.site.latitude), t_day, t_night, t_wet_bulb)


AVERAGE_PERFORMANCE = Method("average-performance", kind_of, answer, probes)
