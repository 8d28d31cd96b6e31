"""Simplified methods beside Sundeck's own detailed runs, as their sources set them beside theirs."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

import numpy as np

import sundeck
from sundeck.analysis.comparison import Agreement, Comparison
from sundeck.analysis.economics import KWH
from sundeck.analysis.methods import best_heat_pump, best_retrofit
from sundeck.analysis.methods.estimate import ratio
from validation import audit, iea_f_chart, iea_systems, opera
from validation.findings import Finding, Target

TITLE = "Simplified methods against detailed runs"
THESIS_CASES = [  # site, m², and the COP over the standard one
    *(("Madison", area, cop) for cop in (1, 1.5) for area in (10, 30, 60)),
    *(("Albuquerque", area, 1) for area in (10, 30)),
]
THESIS_MONTHS = [0, 1, 2, 3, 4, 5, 8, 9, 10, 11]
SMALLEST = 0.001  # kW: as good as no heat pump, but with its fixed cost
BIVALENT = "bivalent/boiler-heat-pump"


def findings() -> Iterator[Finding]:
    yield parallel_procedure()
    yield f_chart()
    yield sizing()


def compared(deck: str, method: str, weather: Any, changes: dict[str, Any]) -> Comparison:
    found = sundeck.compare(deck, method, weather, set=changes, verify=False)
    assert isinstance(found, Comparison)
    return found


def monthly_fractions(site: str, area: float, cop: float) -> np.ndarray:
    """Rows of F: detailed, by the procedure, and by the procedure when it is told the run's solar fraction."""
    deck, weather = "solar-heat-pump/parallel", audit.real_year(site)
    changes: dict[str, Any] = audit.SITES[site][1] | {"area": area, "cop_factor": cop}
    found = compared(deck, "parallel", weather, changes)
    solar = ratio(found.detailed.monthly["QSOLAR"], found.detailed.monthly["QLOAD"]).clip(0, 1)
    told = compared(deck, "parallel", weather, changes | {"methods.solar_fraction": solar.tolist()})
    sides = (found.detailed, found.simplified, told.simplified)
    return np.array([side.monthly["F"] for side in sides])[:, THESIS_MONTHS]


def parallel_procedure() -> Finding:
    def row(label: str, fractions: np.ndarray) -> list[str]:
        whole, alone = (Agreement.of(fractions[k], fractions[0]) for k in (1, 2))
        return [label, f"{whole.bias:+.3f}", f"{whole.scatter:.4f}", f"{whole.worst:+.3f}", f"{alone.scatter:.4f}"]

    cases = {case: monthly_fractions(*case) for case in THESIS_CASES}
    rows = [row(f"{site}, {area} m², COP × {cop:g}", one) for (site, area, cop), one in cases.items()]
    groups = {site: np.hstack([one for case, one in cases.items() if case[0] == site]) for site in audit.SITES}
    groups["both sites"] = np.hstack(list(cases.values()))
    scatters = {name: Agreement.of(one[1], one[0]).scatter for name, one in groups.items()}
    return Finding(
        "The parallel procedure: monthly F of space heating",
        """`solar-heat-pump/parallel` on TMY2, in the thesis's eight cases and its ten months, without July and August.
The differences are the procedure's less the run's. Nearly all of them are f-Chart's, which is too hopeful in midwinter:
its tank heats the rooms down to 20 °C and this one only to 30 °C, and the hot water takes more than its share of a cool
tank. So single cases in Madison scatter by more than 0.04. In the last column the procedure has the run's own solar
fraction.""",
        ["case", "bias", "standard deviation", "worst", "the same, without f-Chart"],
        [*rows, *(row(name, one) for name, one in groups.items()), ["published, both sites", "", "0.0216", "", ""]],
        [
            Target(f"a standard deviation of 0.04 or less, {name}", f"{s:.4f}", s <= 0.04)
            for name, s in scatters.items()
        ],
    )


def f_chart() -> Finding:
    rows, points = [], {}
    for (place, kind, storage), (trnsys, _) in iea_systems.PUBLISHED.items():
        changes = iea_systems.settings(place, storage)
        found = compared(f"iea/{kind}", "f-chart", iea_systems.scaled_weather(place), changes)
        chart = iea_f_chart.PUBLISHED[place, kind][storage < 336]
        points[place, kind, storage] = difference = 100 * found.difference["F"]
        ours = [f"{100 * side.total['F']:.1f}" for side in (found.simplified, found.detailed)]
        theirs = [f"{chart}", f"{trnsys}", f"{chart - trnsys:+.1f}"]
        rows.append([f"{place}, {kind}, {storage} kJ/(m² K)", *theirs, *ours, f"{difference:+.1f}"])

    def at(place: str) -> list[float]:
        return [difference for case, difference in points.items() if case[0] == place]

    def listed(place: str) -> str:
        return " and ".join(f"{difference:+.1f}" for difference in at(place))

    return Finding(
        "f-Chart: percent solar",
        "`iea/liquid` and `iea/air`, on the weather and loads that stand in for the IEA's. Our f-Chart has the decks' "
        "own incidence modifier, where the check of the published charts assumes 0.94.",
        ["system", "published f-Chart", "TRNSYS", "difference", "our f-Chart", "simulated", "difference"],
        rows,
        [
            Target("within 5 points in Madison", listed("Madison"), max(map(abs, at("Madison"))) <= 5),
            Target("low in Hamburg", listed("Hamburg"), max(at("Hamburg")) < 0),
        ],
    )


def sizing() -> Finding:
    def simulated(vary: dict[str, tuple[float, float]], **changes: float) -> dict[str, float]:
        return sundeck.optimize(BIVALENT, vary, set=changes, maximize="life_cycle_savings").best

    plant, costs, water = opera.PLANT, opera.COSTS, opera.HOT_WATER / KWH / 8760
    joint = best_retrofit(opera.JOINT_BUILDING, plant, costs, opera.ATTIC)
    run = simulated({"size": (1, 40), "thickness": (0.01, 0.5)})
    alone = best_heat_pump(opera.BUILDING, plant, costs).heat_pump / 1000
    alone_run = simulated({"size": (SMALLEST, 40)}, gains=21, thickness=0)["size"]
    wet = best_heat_pump(replace(opera.BUILDING, hot_water=opera.HOT_WATER), plant, costs).heat_pump / 1000
    wet_run = simulated({"size": (SMALLEST, 40)}, gains=21, thickness=0, hot_water=water)["size"]
    rows = [
        ["all free heat: heat pump, kW", "0", f"{alone:.2f}", f"{alone_run:.2f}"],
        ["the same with hot water: heat pump, kW", f"{water:.2f}", f"{wet:.2f}", f"{wet_run:.2f}"],
        ["joint optimum: heat pump, kW", "13.26", f"{joint.heat_pump / 1000:.2f}", f"{run['size']:.2f}"],
        ["joint optimum: insulation, m", "0.197", f"{joint.thickness:.3f}", f"{run['thickness']:.3f}"],
    ]
    found = compared(BIVALENT, "duration-graph", None, {})
    for name, label in (("QLOAD", "load"), ("QHP", "heat from the heat pump"), ("WHP", "its electricity")):
        figures = (f"{side.total[name]:.1f}" for side in (found.simplified, found.detailed))
        rows.append([f"at 13 kW and 0.2 m: {label}, {found.units[name]}", "", *figures])
    return Finding(
        "The duration graph: sizing",
        f"""`{BIVALENT}`, optimised for life-cycle savings on a synthetic year with the appendix's monthly
temperatures. These are the sizes at which one more kilowatt no longer pays; the fixed cost is earned back in none of
the cases. The joint optimum is a flat one, which 0.02 in the mean COP moves by 0.3 kW. The last three rows are
`sundeck compare` on the deck as it is shipped.""",
        ["figure", "published", "duration graph", "simulated"],
        rows,
        [
            Target(
                "with all free heat, both choose no heat pump",
                f"{alone:.2f} and {alone_run:.2f} kW",
                max(alone, alone_run) < 0.01,
            )
        ],
    )
