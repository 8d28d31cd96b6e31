"""The photovoltaic-thermal decks against the rankings of Kern and Russell (1978)."""

from collections.abc import Iterator
from functools import cache
from itertools import product

import sundeck
from sundeck.weather import Weather
from validation.findings import Finding, Target, real_weather

TITLE = "Kern and Russell: photovoltaic-thermal systems"
CITIES = {"Boston": "MA-Boston", "Fort Worth": "TX-Fort_worth", "Phoenix": "AZ-Phoenix", "Miami": "FL-Miami"}
BUILDINGS = {"residence": "pvt/", "office": "pvt/office-"}
SYSTEMS = ("direct", "parallel", "series", "absorption", "advanced")
# Auxiliary energy in MWh by the detailed simulation and by the monthly model, and the former's solar fraction.
TABLE_2 = {
    "direct": (12.97, 14.15, 0.62),
    "parallel": (10.95, 9.50, 0.68),
    "series": (10.54, 10.76, 0.69),
    "advanced": (7.96, 8.01, 0.77),
}
NO_RECHARGING = {"battery.recharge_power": 1.0}
NO_LOSSES = NO_RECHARGING | {"battery.charge_efficiency": 1, "battery.discharge_efficiency": 1, "tank.u": 0}

Mix = tuple[float, float]  # the shares of thermal collectors and of plain modules
ALL_HYBRID: Mix = (0, 0)
MIXES: tuple[Mix, ...] = (
    ALL_HYBRID,
    (0, 0.25),
    (0, 0.5),
    (0, 0.75),
    (0, 1),
    (0.5, 0),
    (1, 0),
    (0.25, 0.75),
    (0.5, 0.5),
)

ASSUMPTIONS = """The report gives no loads, areas or sizes, so only its rankings can be compared. Assumed for all
cases: TMY2 weather, in place of Boston's 1958; collectors of 1986 at the latitude's tilt; a mixed tank of 75 L for
each m² that collects heat; a battery of 0.33 kWh for each m² of cells, 90 % efficient each way, which the grid
recharges at a fifth of its capacity an hour through the 85 % inverter; auxiliary heat from fuel, counted as heat;
buildings with no heat capacity or latent load, held between 21 and 25 °C. The residence has 60 m² of collectors,
300 W/K and 280 kg of hot water a day, which make the 34 MWh of conventional purchase that Table 2 implies. The
office has 460 m², 1400 W/K, 200 kg and 250 kWh a day."""


def findings() -> Iterator[Finding]:
    yield boston_residence()
    yield monthly_model()
    yield least_energy()
    yield least_cost()


def weather(city: str) -> Weather:
    return real_weather(f"{CITIES[city]}.tmy2")


@cache
def total(building: str, city: str, system: str, mix: Mix = ALL_HYBRID, escalation: float = 3) -> dict[str, float]:
    changes = {"thermal_share": mix[0], "pv_share": mix[1], "escalation": escalation}
    return dict(sundeck.run(BUILDINGS[building] + system, weather(city), set=changes, record=False).total)


def auxiliary(system: str, changes: dict[str, float]) -> float:
    """Of the residence in Boston, in MWh."""
    return sundeck.run(f"pvt/{system}", weather("Boston"), set=changes, record=False).total["QAUX"]


def best_mix(building: str, city: str, system: str, figure: str) -> Mix:
    return min(MIXES, key=lambda mix: total(building, city, system, mix)[figure])


def described(mix: Mix) -> str:
    return "/".join(f"{100 * share:.0f}" for share in (1 - sum(mix), *mix))


def ranking(values: dict[str, float]) -> str:
    return " < ".join(sorted(values, key=values.__getitem__))


def everywhere(claim: str, holds: dict[str, bool]) -> Target:
    misses = [case for case, held in holds.items() if not held]
    reached = f"{len(holds) - len(misses)} of {len(holds)}" + (f"; not {', '.join(misses)}" if misses else "")
    return Target(claim, reached, not misses)


def boston_residence() -> Finding:
    ours = {system: total("residence", "Boston", system)["QAUX"] for system in TABLE_2}
    uncycled = {system: auxiliary(system, NO_RECHARGING) for system in TABLE_2}
    rows = []
    for system, (detailed, monthly, fraction) in TABLE_2.items():
        solar = total("residence", "Boston", system)["F"]
        rows.append(
            [system, *(f"{x:.2f}" for x in (detailed, monthly, ours[system], uncycled[system], fraction, solar))]
        )
    order = ranking(ours)
    return Finding(
        "Table 2: the residence in Boston, all hybrid",
        f"""{ASSUMPTIONS}

The report's two methods disagree on series against parallel. Here the series machine spends the tank in midwinter, and
fuel then gives all the heat. "No recharging" shows what the grid's cycling of the battery costs.""",
        ["system", "published, MWh", "its monthly model", "simulated", "no recharging", "published F", "simulated F"],
        rows,
        [
            Target("the advanced heat pump needs the least", order, order.startswith("advanced")),
            Target("direct heating needs the most", order, order.endswith("direct")),
            Target("series needs less than parallel", order, ours["series"] < ours["parallel"]),
        ],
    )


def monthly_model() -> Finding:
    rows, energies, fractions = [], [], []
    for system, (published, monthly, _) in TABLE_2.items():
        found = sundeck.compare(f"pvt/{system}", "average-performance", weather("Boston"), verify=False)
        detailed, bought = found.detailed.total, found.simplified.total["QAUX"]
        energies.append(100 * (bought / detailed["QAUX"] - 1))
        fractions.append(100 * (found.simplified.total["F"] / detailed["F"] - 1))
        differences = (100 * (monthly / published - 1), energies[-1], fractions[-1])
        figures = (bought, detailed["QAUX"], auxiliary(system, NO_LOSSES))
        rows.append([system, *(f"{x:.2f}" for x in figures), *(f"{x:+.1f} %" for x in differences)])
    energy, fraction = max(map(abs, energies)), max(map(abs, fractions))
    return Finding(
        "The average performance model against the simulation",
        """The monthly model is the more hopeful. It has no losses in the tank, the battery or the grid's
recharging, whose sizes are assumptions here: "no losses" is the simulation without them. Nor do its stores ever
fill or run out.""",
        ["system", "monthly, MWh", "simulated", "no losses", "published difference", "difference", "difference in F"],
        rows,
        [
            Target("auxiliary energy within 13.2 %", f"{energy:.1f} %", energy <= 13.2),
            Target("solar fraction within 6.5 %", f"{fraction:.1f} %", fraction <= 6.5),
        ],
    )


def least_energy() -> Finding:
    rows, advanced, hybrids, modules, absorption = [], {}, {}, {}, {}
    for building, city in product(BUILDINGS, CITIES):
        mixes = {system: best_mix(building, city, system, "QAUX") for system in SYSTEMS}
        least = {system: total(building, city, system, mix)["QAUX"] for system, mix in mixes.items()}
        cells = [f"{least[system]:.1f} ({described(mix)})" for system, mix in mixes.items()]
        rows.append([building, city, f"{total(building, city, 'conventional')['QAUX']:.1f}", *cells])
        advanced[f"{city} {building}"] = ranking(least).startswith("advanced")
        if city == "Boston":
            hybrids |= {f"{building} {system}": sum(mix) < 1 for system, mix in mixes.items()}
        elif city != "Fort Worth":
            modules |= {f"{city} {building} {system}": mix[1] > 0 for system, mix in mixes.items()}
        if building == "office" and city != "Fort Worth":
            absorption[city] = (least["absorption"] < least["direct"]) == (city == "Phoenix")
    targets = {
        "the advanced heat pump needs the least everywhere": advanced,
        "in Boston every system's best mix has hybrids": hybrids,
        "in Phoenix and Miami plain modules in place of some hybrids save energy": modules,
        "in the office, absorption beats direct in Phoenix but not in Miami or Boston": absorption,
    }
    return Finding(
        "Least auxiliary energy",
        f"""MWh a year at the best of {len(MIXES)} mixes, given as percent hybrid/thermal/modules. A system that
cools with heat has a use for the hybrids' heat all summer, so plain modules need not help it.""",
        ["building", "city", "conventional", *SYSTEMS],
        rows,
        [everywhere(claim, holds) for claim, holds in targets.items()],
    )


def least_cost() -> Finding:
    rows, direct, residences, offices = [], {}, {}, {}
    for building, city in product(BUILDINGS, CITIES):
        mixes = {system: best_mix(building, city, system, "annual_cost") for system in SYSTEMS}
        costs = {system: total(building, city, system, mix)["annual_cost"] for system, mix in mixes.items()}
        conventional = total(building, city, "conventional")["annual_cost"]
        cells = [f"{costs[system]:.0f} ({described(mix)})" for system, mix in mixes.items()]
        rows.append([building, city, f"{conventional:.0f}", *cells])
        direct[f"{city} {building}"] = ranking(costs).startswith("direct")
        if building == "office":
            offices[city] = min(costs.values()) > conventional
        else:
            dear = {system: total(building, city, system, mix, 6)["annual_cost"] for system, mix in mixes.items()}
            limit = total(building, city, "conventional", ALL_HYBRID, 6)["annual_cost"]
            residences |= {f"{city} {system}": cost < limit for system, cost in dear.items()}
    return Finding(
        "Least annual cost",
        """Dollars a year by equation 26 and Table 3, at the cheapest mix, with energy prices rising 3 % a year. The
report gives no prices: assumed are 0.05 $/kWh for electricity and 0.015 $/kWh for fuel burnt at 70 %, levelised
over 20 years. These rankings turn on those prices. Of the residences at 6 %, the report says only "virtually
all".""",
        ["building", "city", "conventional", *SYSTEMS],
        rows,
        [
            everywhere("direct heating is the cheapest solar system", direct),
            everywhere("at 3 %, no solar office is cheaper than the conventional one", offices),
            everywhere("at 6 %, the solar residences are cheaper than the conventional one", residences),
        ],
    )
