"""The bin method and the parallel procedure on a deck. Both compare space heating alone."""

from dataclasses import replace

import numpy as np

from sundeck.analysis.comparison.charts import check_f_chart, plane_warnings, solar_inputs
from sundeck.analysis.comparison.collectors import COLLECTORS
from sundeck.analysis.comparison.heat_pumps import AirSource
from sundeck.analysis.comparison.heating import Heating
from sundeck.analysis.comparison.inputs import Inputs
from sundeck.analysis.comparison.method import Answer, Method, Shown
from sundeck.analysis.comparison.system import System, Unfit, names
from sundeck.analysis.methods import Estimate, House, bin_method, f_chart, parallel_procedure
from sundeck.analysis.methods.estimate import ratio
from sundeck.components.plant.exhaust_air_heat_pump import ExhaustAirHeatPump
from sundeck.weather.arrays import Floats

SLACK = 1e-3  # of the year's load
MOST_LOST = 10.0  # times a month's load, since in summer that may be next to nothing


def check_heat_pump(system: System, heating: Heating) -> None:
    source = AirSource(system, heating)
    heating.require_house()
    source.require_rooms_alone()
    if exhaust := system.of(ExhaustAirHeatPump):
        raise Unfit(f"{names(exhaust)} is a second heat pump, on the exhaust air", exhaust[0])


def refuse_solar_heating(system: System, heating: Heating) -> None:
    collectors = system.of(*COLLECTORS)
    if any(one in heating.emitters for one in system.joined(collectors)):
        raise Unfit(f"the sun helps to heat the house, through {names(collectors)}", collectors[0])


def check_bin(system: System, heating: Heating) -> None:
    check_heat_pump(system, heating)
    refuse_solar_heating(system, heating)


def check_parallel(system: System, heating: Heating) -> None:
    check_heat_pump(system, heating)
    if "solar_fraction" not in system.given and not check_f_chart(system, heating).emitters:
        raise Unfit("its collectors heat only the hot water")


def _with_losses(inputs: Inputs) -> House:
    """The house, made larger in each month by the share that pipes and tanks lose on the way to it."""
    house, load = inputs.house, inputs.space_load
    factor = 1 + np.minimum(ratio(inputs.plant_losses(load), load), MOST_LOST)
    return replace(house, ua=factor * np.asarray(house.ua), gains=factor * np.asarray(house.gains))


def bin_answer(inputs: Inputs) -> Answer:
    return _answer(inputs, bin_method(_with_losses(inputs), inputs.heat_pump, inputs.bins), {}, ())


def parallel_answer(inputs: Inputs) -> Answer:
    shown: Shown = {}
    warnings: tuple[str, ...] = ()
    f = inputs.system.given.get("solar_fraction")
    if f is None:
        chart = f_chart(inputs.solar_system, inputs.incident, inputs.t_air)
        f, shown = chart.details["f"], solar_inputs(inputs, inputs.solar_system)
        found = (*chart.warnings, *plane_warnings(inputs.solar), *inputs.solar.warnings())
        warnings = tuple(f"for f-Chart, {text}" for text in found)
        if inputs.solar.taps:
            inputs.system.note("the rooms are given f-Chart's f, which is for them and the hot water together")
    return _answer(
        inputs, parallel_procedure(_with_losses(inputs), inputs.heat_pump, inputs.bins, f), shown, warnings, True
    )


def _answer(inputs: Inputs, estimate: Estimate, shown: Shown, warnings: tuple[str, ...], solar: bool = False) -> Answer:
    heating, readings, load = inputs.heating, inputs.readings, inputs.space_load
    [machine] = heating.heat_pumps
    if heating.houses and (readings.energy([machine], "demand") - load > SLACK * load.sum() + 1).any():
        raise Unfit(f'"{machine.name}" is asked for more than the heating of the house', machine)
    load = load + inputs.plant_losses(load)
    heat, work, backup = readings.energy([machine], "heat"), heating.work(readings), heating.space_backup(readings)
    own = estimate.energies
    parts: dict[str, tuple[Floats, Floats]] = {"QSOLAR": (own["solar"], load - heat - backup)} if solar else {}
    parts |= {"QHP": (own["heat"], heat), "WHP": (own["work"], work), "QBACK": (own["backup"], backup)}
    shown = shown | house_inputs(inputs.house) | {"bin_width": (inputs.bins.width, "K")}
    return Answer("space heating", estimate, load, work + backup, parts, shown, warnings)


def house_inputs(house: House) -> Shown:
    ua, t_room, gains = house.means()
    return {"ua": (ua, "W/K"), "t_room": (t_room, "degC"), "gains": (gains, "W")}


BIN = Method("bin", check_bin, bin_answer)
PARALLEL = Method("parallel", check_parallel, parallel_answer)
