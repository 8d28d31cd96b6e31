"""Random but valid systems from the library, which nobody has tuned."""

from random import Random

from sundeck import Deck

SIGNALS = [
    "control.signal",
    "collector.t_out > tank.t_bottom",
    "roof.total > 150 W/m2",
    "clip(roof.total / 600 W/m2, 0, 1)",
]
ROOM_SIGNALS = ["room.signal", "house.temperature < 20 degC", "(21 degC - house.temperature) / 2 K", "pi.signal"]


def between(chance: Random, low: float, high: float) -> float:
    """Even on a logarithmic scale."""
    return low * (high / low) ** chance.random()


def add_solar(chance: Random, deck: Deck) -> None:
    area, nodes = between(chance, 1, 60), chance.choice([1, 1, 2, 5, 12])
    flow, signal = area * between(chance, 0.002, 0.04), chance.choice(SIGNALS)
    deck.add(
        "roof",
        "plane",
        tilt=chance.uniform(0, 90),
        azimuth=chance.uniform(90, 270),
        sky=chance.choice(["isotropic", "perez"]),
    )
    if chance.random() < 0.5:
        deck.add(
            "collector", "flat_plate", plane="roof", area=area, fr_tau_alpha=0.75, fr_ul=between(chance, 2, 7), b0=0.1
        )
    else:
        deck.add(
            "collector",
            "iso_collector",
            plane="roof",
            area=area,
            eta0=0.8,
            a1=3.5,
            a2=0.015,
            capacity=chance.choice([0, 7000]),
        )
    off = chance.uniform(0, 4)
    deck.add(
        "control",
        "differential",
        high="collector.t_out",
        low="tank.t_bottom",
        on=off + chance.choice([0, 0.1, 6]),
        off=off,
    )
    deck.add(
        "tank",
        "tank",
        volume=area * between(chance, 0.02, 0.3),
        nodes=nodes,
        ports={"source": {"stratified": chance.random() < 0.3}},
    )
    deck.add("pump", "pump", flow=flow, power=40, heat_share=chance.choice([0, 0.5]), signal=signal)
    deck.add("pipe", "pipe", ua=between(chance, 0.5, 20)).add("relief", "relief", temperature=95)
    match chance.choice(["direct", "exchanger", "coil"]):
        case "direct":
            deck.circuit("solar", "tank.source -> pump -> collector -> relief -> pipe -> tank.source")
        case "coil":
            deck.update(
                {
                    "components": {
                        "tank": {"coils": {"coil": {"inlet": 0.5, "outlet": 0, "ua": area * between(chance, 10, 150)}}}
                    }
                }
            )
            deck.circuit("solar", "tank.coil -> pump -> collector -> relief -> pipe -> tank.coil", "glycol")
        case "exchanger":
            deck.add("exchanger", "heat_exchanger", effectiveness=chance.uniform(0.05, 1))
            deck.add("charging", "pump", flow=flow * between(chance, 0.5, 2), signal=signal)
            deck.circuit("solar", "pump -> collector -> relief -> pipe -> exchanger.hot -> pump", "glycol")
            deck.circuit("charge", "tank.source -> charging -> exchanger.cold -> tank.source")
    deck.report("QU", integral="collector.gain")


def add_hot_water(chance: Random, deck: Deck) -> None:
    """Sometimes through a second tank in series, which has its own heater."""
    valve, stops = chance.random() < 0.5, "tank.load"
    daily = between(chance, 50, 2000)
    deck.add("tap", "draw", daily=daily, temperature=chance.uniform(35, 65), tempered=not valve)
    if chance.random() < 0.3:
        rod = {"rod": {"height": chance.uniform(0.2, 0.7), "power": f"{daily * 10:.0f} W * second_stat.signal"}}
        deck.add(
            "second", "tank", volume=daily * between(chance, 3e-4, 2e-3), nodes=chance.choice([1, 4, 8]), heaters=rod
        )
        deck.add(
            "second_stat",
            "thermostat",
            temperature="second.t_top",
            t_heating="tap.temperature",
            band=chance.uniform(2, 8),
        )
        deck.report("QSECOND", integral="second.rod.power")
        stops += " -> second.load"
    if valve:
        deck.add("valve", "tempering_valve", temperature="tap.temperature")
        deck.circuit("water", [f"mains -> {stops} -> valve.hot -> tap", "mains -> valve.cold -> tap"])
    else:
        deck.circuit("water", f"mains -> {stops} -> tap")
    deck.report("QWATER", integral="tap.load").report("QAUX", integral="tap.shortfall")


def add_backup(chance: Random, deck: Deck) -> str:
    """A heating rod, or a heat pump that cycles. Returns the expression for its electricity."""
    deck.add(
        "stat", "thermostat", temperature="tank.t_top", t_heating=chance.uniform(30, 60), band=chance.choice([0, 1, 6])
    )
    if chance.random() < 0.4:
        rod = {"height": chance.uniform(0.5, 1), "power": "6 kW * stat.signal"}
        deck.update({"components": {"tank": {"heaters": {"rod": rod}}}})
        return "tank.rod.power"
    table = {"source_temperatures": [-20, 0, 20], "capacity": [3000, 6000, 9000], "cop": [1.8, 3, 4.5]}
    if chance.random() < 0.6:  # its COP follows the load's temperature, and its set point the weather
        table |= {"load_temperatures": [20, 70], "capacity": [[3500, 6500, 9500], [2500, 5000, 8000]]}
        table["cop"] = [[2.8, 4.5, 7], [1.2, 1.8, 2.5]]
        deck.add("curve", "heating_curve", t_design_supply=chance.uniform(45, 60), t_min=40)
        deck.update({"components": {"stat": {"t_heating": "curve.t_supply", "band": chance.uniform(2, 8)}}})
    deck.add("heat_pump", "heat_pump", signal="stat.signal", **table)
    deck.add("loading", "pump", flow=0.3, signal="stat.signal")
    deck.update({"components": {"tank": {"ports": {"plant": {"inlet": 1, "outlet": chance.uniform(0, 0.7)}}}}})
    deck.circuit("plant", "tank.plant -> loading -> heat_pump.load -> tank.plant")
    deck.report("QHP", integral="heat_pump.heat")
    return "heat_pump.electricity"


def add_house(chance: Random, deck: Deck) -> None:
    signal = chance.choice(ROOM_SIGNALS)
    deck.add("house", "house", ua=between(chance, 50, 300), capacity=between(chance, 2e6, 5e7), heat="radiators.heat")
    if signal == "pi.signal":
        settings = {"band": between(chance, 1, 5), "integral_time": between(chance, 300, 7200)}
        deck.add("pi", "pid", measured="house.temperature", set_point=20, **settings)
    else:
        deck.add("room", "thermostat", temperature="house.temperature", t_heating=20, band=1)
    deck.add("radiators", "radiator", capacity=between(chance, 3e3, 2e4), t_room="house.temperature")
    deck.add("circulator", "pump", flow=between(chance, 0.03, 0.4), signal=signal)
    deck.add("mixer", "tempering_valve", temperature=45)
    deck.update({"components": {"tank": {"ports": {"heating": {"inlet": 0.2, "outlet": 0.9}}}}})
    supply, bypass = (
        "tank.heating -> mixer.hot -> circulator -> radiators -> tank.heating",
        "radiators -> mixer.cold -> circulator",
    )
    deck.circuit("heating", [supply, bypass])
    deck.report("QROOM", integral="radiators.heat")


def add_electricity(chance: Random, deck: Deck, plant: str) -> None:
    """PV, a household and perhaps a battery, on one meter with the plant."""
    deck.add("pv", "pv", plane="roof", area=between(chance, 5, 50), efficiency=0.2)
    deck.add("household", "electric_load", daily=between(chance, 4, 20))
    load, supply = f"household.electricity + {plant}", "pv.power"
    if chance.random() < 0.5:
        deck.add("battery", "battery", capacity=between(chance, 2, 15), demand=load, supply=supply)
        supply = "battery.power"
    deck.add("grid", "grid", load=load, supply=supply)
    deck.report("WIMPORT", integral="grid.imported").report("WEXPORT", integral="grid.exported")


def random_system(chance: Random) -> Deck:
    """With no weather. QLOAD is its hot water and space heating."""
    deck, loads, electricity = Deck(), [], "pump.electricity"
    add_solar(chance, deck)
    has_house = chance.random() < 0.6
    if chance.random() < 0.7 or not has_house:
        add_hot_water(chance, deck)
        loads.append("tap.load")
    if chance.random() < 0.7:
        electricity += f" + {add_backup(chance, deck)}"
    if has_house:
        add_house(chance, deck)
        loads.append("radiators.heat")
    if chance.random() < 0.3:
        add_electricity(chance, deck, electricity)
    return deck.report("W", integral=electricity).report("QLOAD", integral=" + ".join(loads))
