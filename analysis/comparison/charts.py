"""f-Chart and φ-f-Chart on a deck."""

import math
from dataclasses import replace

import numpy as np

from sundeck.analysis.comparison.heating import Heating, load_in_words
from sundeck.analysis.comparison.inputs import Inputs
from sundeck.analysis.comparison.method import Answer, Method, Shown
from sundeck.analysis.comparison.solar import Solar
from sundeck.analysis.comparison.system import System, Unfit
from sundeck.analysis.methods import (
    AirSystem,
    ClosedLoopSystem,
    Estimate,
    LiquidSystem,
    WaterHeater,
    f_chart,
    phi_f_chart,
)
from sundeck.analysis.methods.estimate import outside
from sundeck.components.hydronics.load_exchanger import LoadExchanger

WARMEST_ROOM = 30.0  # °C


def check_f_chart(system: System, heating: Heating) -> Solar:
    solar = Solar(system, heating)
    for coil in system.of(LoadExchanger, among=solar.emitters):
        if coil.t_room > WARMEST_ROOM:
            raise Unfit(
                f'"{coil.name}" needs heat above {coil.t_room:g} °C, and the charts are for rooms at 20 °C', coil
            )
    return solar


def check_phi_f_chart(system: System, heating: Heating) -> None:
    for plane in Solar(system, heating).planes:
        if plane.tracking != "fixed":
            raise Unfit(f'"{plane.name}" tracks the sun, and the utilizability is that of a fixed plane', plane)


def f_chart_answer(inputs: Inputs) -> Answer:
    system = inputs.solar_system
    return _answer(inputs, system, f_chart(system, inputs.incident, inputs.t_air), plane_warnings(inputs.solar))


def plane_warnings(solar: Solar) -> list[str]:
    warnings = []
    for plane in {plane.name: plane for plane in solar.planes}.values():
        if plane.tracking == "fixed":
            warnings += outside(f'the tilt of "{plane.name}"', math.degrees(plane.tilt), 30, 90, "deg")
        else:
            warnings.append(f'"{plane.name}" tracks the sun, and the charts were fitted to fixed collectors')
    return warnings


def phi_f_chart_answer(inputs: Inputs) -> Answer:
    system = inputs.closed_loop
    rock = "the method was fitted to water tanks; the rock bed is taken as a mixed one that holds as much heat"
    return _answer(inputs, system, phi_f_chart(system, inputs.sun, inputs.t_air), [rock] * inputs.solar.on_air)


def _answer(
    inputs: Inputs,
    system: LiquidSystem | AirSystem | WaterHeater | ClosedLoopSystem,
    estimate: Estimate,
    warnings: list[str],
) -> Answer:
    solar = inputs.solar
    load, bought = solar.load(inputs.readings), solar.not_solar(inputs.readings)
    # The method's own load includes the backup tank's loss. Both sides are measured against the same one.
    estimate = replace(estimate, load=load)
    about = load_in_words(bool(solar.emitters), bool(solar.taps))
    return Answer(about, estimate, load, bought, {}, solar_inputs(inputs, system), (*solar.warnings(), *warnings))


def solar_inputs(inputs: Inputs, system: LiquidSystem | AirSystem | WaterHeater | ClosedLoopSystem) -> Shown:
    collector = system.collector
    forms = {LiquidSystem: "liquid", AirSystem: "air", WaterHeater: "hot water", ClosedLoopSystem: "closed loop"}
    shown: Shown = {
        "form": (forms[type(system)], ""),
        "area": (collector.area, "m2"),
        "fr_tau_alpha": (collector.fr_tau_alpha, ""),
        "fr_ul": (collector.fr_ul, "W/(m2*K)"),
        "incidence": (float(np.average(np.broadcast_to(collector.incidence, 12), weights=inputs.incident + 1e-9)), ""),
    }
    if system.storage is not None:
        shown["storage"] = (system.storage, "m3")
    if isinstance(system, LiquidSystem):
        shown["load_exchanger"] = (system.load_exchanger, "")
    elif isinstance(system, AirSystem) and system.flow is not None:
        shown["air_flow"] = (system.flow, "m3/s")
    elif isinstance(system, ClosedLoopSystem):
        shown["t_min"] = (float(inputs.solar.t_useful(inputs.readings).mean()), "degC")
        shown["tank_ua"] = (system.tank_ua, "W/K")
    return shown


F_CHART = Method("f-chart", check_f_chart, f_chart_answer)
PHI_F_CHART = Method("phi-f-chart", check_phi_f_chart, phi_f_chart_answer)
