"""The duration-graph method on the case study of the OPERA model's appendix: an oil boiler and an outdoor heat pump."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from sundeck.analysis.economics import GJ, KWH, CostCurve, Equipment, Fuel, System, Terms, life_cycle_cost
from sundeck.analysis.methods import (
    BivalentCosts,
    Building,
    DurationLine,
    FreeHeat,
    Graph,
    Insulation,
    Plant,
    SizedCost,
    best_heat_pump,
    best_retrofit,
    bivalent_cost,
    duration_graph,
)
from sundeck.engine import Array
from validation.findings import Finding, Target

TITLE = "OPERA: the duration-graph method"
LINE = DurationLine(22.991, 0.0025089 / 3600)
BUILDING = Building(2291, LINE, FreeHeat(summer=44_711 * KWH, season=107_257 * KWH))
JOINT_BUILDING = replace(BUILDING, free_heat=FreeHeat(summer=16_068 * KWH))  # no free heat in the season
HOT_WATER = (573.7 - 321.7) * GJ
PLANT = Plant(cop_coldest=2.11, cop_mildest=2.11 + 0.000122 * 9164, boiler_efficiency=0.8)
COSTS = BivalentCosts(
    Terms(years=50, discount=0.05),
    electricity=Fuel(0.32 / KWH),
    fuel=Fuel(0.18 / KWH),
    design_difference=34,
    boiler=[SizedCost(Equipment(20_000, life=15), 0.35), SizedCost(Equipment(0, life=30), 0.15)],
    heat_pump=[
        SizedCost(Equipment(40_000, life=15, overhaul=0.1, overhaul_every=7.5), 6.0),
        SizedCost(Equipment(0, life=40), 0.2),
    ],
)
ATTIC = Insulation(area=396, u_value=0.8, conductivity=0.04, cost=SizedCost(Equipment(49_500), 118_800))
HEADER = ["figure", "published", "computed", "difference"]

Pairs = dict[str, tuple[float, float]]


def findings() -> Iterator[Finding]:
    yield graph_and_costs()
    yield size_alone()
    yield joint_optimum()


def table(pairs: Pairs) -> list[list[str]]:
    return [
        [name, f"{a:,.6g}", f"{b:,.{6 if abs(b) > 1e3 else 4}g}", f"{b / a - 1:+.2%}"] for name, (a, b) in pairs.items()
    ]


def all_within(claim: str, pairs: Pairs, share: float) -> Target:
    worst = max(abs(computed / published - 1) for published, computed in pairs.values())
    return Target(f"{claim} within {share * 100:g} %", f"{worst:.2%} at worst", worst <= share)


def present_value(parts: list[SizedCost], size: float) -> float:
    return life_cycle_cost(System([part.at(size) for part in parts]), {}, COSTS.terms)


def cost_curve() -> CostCurve:
    """Over the heat pump's size in kW. Between the season's lowest load and its highest the cost is a parabola."""
    sizes = [5, 15, 25]
    return CostCurve.fit(
        sizes, [bivalent_cost(BUILDING, replace(PLANT, heat_pump=1000 * size), COSTS) for size in sizes]
    )


def graph_and_costs() -> Finding:
    graph, heat_pump, curve = Graph.of(BUILDING), list(COSTS.heat_pump), cost_curve()
    energies = duration_graph(BUILDING, replace(PLANT, heat_pump=10_000)).energies
    pairs = {
        "duration, h": (9164, LINE.duration / 3600),
        "degree hours": (105_340, LINE.degree_seconds / 3600),
        "summer, h": (3944, graph.summer / 3600),
        "loss at the end of the season, kW": (22.67, graph.summer_load / 1000),
        "free heat in the season, kW": (20.54, graph.free_heat / 1000),
        "heat from a 10 kW heat pump, kWh": (-86.98 * 100 + 55_900 - 394, energies["heat"].sum() / KWH),
        "heat from the boiler beside it, kWh": (86.98 * 100 - 55_900 + 89_803, energies["boiler"].sum() / KWH),
        "boiler, SEK": (97_498, present_value(list(COSTS.boiler), BUILDING.ua * COSTS.design_difference)),
        "heat pump, fixed, SEK": (75_440, present_value(heat_pump, 0)),
        "heat pump, SEK/kW": (11_575, present_value(heat_pump, 1000) - present_value(heat_pump, 0)),
        "life-cycle cost, constant": (540_947, curve.constant),
        "life-cycle cost, times P²": (148.21, curve.quadratic),
    }
    return Finding(
        "The graph and the present values",
        "From the appendix's printed inputs, over 50 years at 5 %. P is the heat pump's size in kW.",
        HEADER,
        table(pairs),
        [all_within("all", pairs, 0.01)],
    )


def size_alone() -> Finding:
    curve, best = cost_curve(), best_heat_pump(BUILDING, PLANT, COSTS)
    with_water = best_heat_pump(replace(BUILDING, hot_water=HOT_WATER), PLANT, COSTS)
    heat_pump = list(COSTS.heat_pump)
    aligned = replace(
        curve, linear=curve.linear + 11_575 - present_value(heat_pump, 1000) + present_value(heat_pump, 0)
    )
    own = {"life-cycle cost, times P": (2050, curve.linear), "least at, kW": (-6.92, curve.vertex or 0)}
    theirs = {
        "times P, with the appendix's 11,575 SEK/kW": (2050, aligned.linear),
        "least at, with the appendix's 11,575 SEK/kW": (-6.92, aligned.vertex or 0),
    }
    water = {"with hot water: the heat pump equals its load, kW": (HOT_WATER / KWH / 8760, with_water.heat_pump / 1000)}
    return Finding(
        "The heat pump's size",
        "The term in P is the small difference of two large ones, and the appendix's 11,575 SEK/kW is 54 more than "
        "its own prices give. That alone puts the first two rows 2 % off, so they are checked with its figure. Its "
        "sizes for solar gains only (9.3 kW, and 17 kW with hot water) need a table of gains that it does not hold, "
        "and are not computed.",
        HEADER,
        table(own | theirs | water),
        [
            Target("no heat pump for space heating alone", f"{best.heat_pump / 1000:g} kW", best.heat_pump == 0),
            all_within("with the appendix's cost per kW, the term in P and the vertex", theirs, 0.01),
            all_within("the size with hot water", water, 0.01),
        ],
    )


def printed_cost(size: Array, thickness: Array) -> Array:
    """The appendix's own cost function for the joint case, of kW and m."""
    p, t = size, thickness
    energy = 14.08 * p**2 + 281.7 * p**2 * t - 16_335 * p * t - 919.4 * p + 161_210 * t + 9354.8
    return 878_958 + 5731 * p + 5824.5 / (0.04 + 0.8 * t) + energy / (0.09163 + 1.5792 * t) + 49_500 + 118_800 * t


def joint_optimum() -> Finding:
    season = Graph.of(replace(JOINT_BUILDING, ua=BUILDING.ua - ATTIC.area * ATTIC.u_value)).season / 3600
    stated = 2.11 + 0.000122 * season / 2
    # The appendix's cost function has 5731 P, which is 11,575 P less the savings on 3308 P kWh a year.
    implied = 0.32 / (0.18 / 0.8 - (11_575 - 5731) / 3308 / 18.26)

    def beside(label: str, size: float, thickness: float) -> Pairs:
        return {f"heat pump, kW, {label}": (13.26, size), f"insulation, m, {label}": (0.197, thickness)}

    def optimum(cop: float, label: str) -> Pairs:
        best = best_retrofit(JOINT_BUILDING, replace(PLANT, cop_coldest=cop, cop_mildest=cop), COSTS, ATTIC)
        return beside(f"{label}, {cop:.3f}", best.heat_pump / 1000, best.thickness)

    sizes, thicknesses = np.meshgrid(np.arange(10, 16, 0.01), np.arange(0.1, 0.3, 0.0005))
    least = printed_cost(sizes, thicknesses).argmin()
    printed = beside("least of its printed cost function", sizes.flat[least], thicknesses.flat[least])
    by_rule, by_cost = optimum(stated, "COP by its text"), optimum(implied, "COP in its cost function")
    return Finding(
        "Heat pump and attic insulation together",
        f"The appendix takes the season and the mean COP of a building that loses nothing through its attic. By its "
        f"own COP line that mean is {stated:.3f}, but it prints no figure, and its cost function was worked out with "
        f"{implied:.3f}: the term in P, the fraction's numerator and the constant all agree on that. The size is "
        "sensitive to the difference, since the heat pump saves only the gap between two prices. The appendix's cost "
        "per kW is also 54 SEK above what its prices give, which makes its heat pump 1 % smaller. At these prices the "
        "heat pump does not earn back its fixed cost, which Sundeck warns of.",
        HEADER,
        table({"season with no attic loss, h": (6616, season)} | printed | by_cost | by_rule),
        [
            all_within("at the COP that the appendix calculated with, both", by_cost, 0.02),
            all_within("at the COP that its text describes, both", by_rule, 0.02),
        ],
    )
