"""The further cases of Audit's thesis (1978), Tables 2.4 to 2.7: Madison, with 30 m² of collectors."""

from collections.abc import Iterator

from validation.audit import totals
from validation.findings import Finding, beside, within

TITLE = "Audit (1978): thermostat, antifreeze, smart controller and better heat pumps"
LIMIT = 0.06
COLUMNS = ["published", "simulated", "difference"]
# The variables that make each system of the deck with a thermostat, and F at a COP 0, 25, 50 and 100 % better.
UNDER_THERMOSTAT: dict[str, tuple[dict[str, float], tuple[float, ...]]] = {
    "heat pump": ({"area": 0, "tank_source": 0, "second_stage": 20}, (0.514, 0.600, 0.658, 0.730)),
    "parallel": ({"tank_source": 0}, (0.715, 0.760, 0.790, 0.828)),
    "dual source": ({}, (0.720, 0.763, 0.792, 0.832)),
    "in-line": ({"air_source": 0}, (0.663, 0.665, 0.672, 0.680)),
}
COLD_TANKS: list[tuple[str, str, dict[str, float], float]] = [
    ("in-line, one cover", "antifreeze", {}, 0.632),
    ("parallel, one cover", "parallel", {"t_min": -20}, 0.653),
    ("dual source, one cover", "dual-source", {"t_min": -20}, 0.647),
    ("dual source, no cover", "unglazed", {}, 0.496),
]
SMART = {30: (0.654, 23.8), 40: (0.654, 23.4), 50: (0.654, 23.2), 1e6: (0.656, 22.4)}  # F and QDH by t_star


def thermostat() -> Finding:
    rows, errors = [], []
    for system, (variables, published) in UNDER_THERMOSTAT.items():
        total = totals("temperature-control", "Madison", None, **variables)
        errors.append(total["F"] - published[0])
        rows.append([system, *beside(published[0], total["F"]), f"{total['QLOAD']:.1f}", f"{total['QCOOL']:.2f}"])
    return Finding(
        "A house with heat capacity (Table 2.4)",
        "Space heating only. Assumed: no dead band, a backup of 15 kW that starts 0.5 K below the heat pump, and the "
        "same constant gains as before. The thesis has 68.7 GJ of heating and 2.27 GJ of cooling. Its house had gains "
        "from the sun, which this one lacks, so there is little to cool. Its heating load rose from 64.0 GJ with the "
        "thermostat, and its heat pump's F for the house from 0.475, and it does not say why. Here the load falls, as "
        "the house coasts through mild nights, and F hardly moves; so every value is low.",
        ["system", *COLUMNS, "heating, GJ", "cooling, GJ"],
        rows,
        [within("each F", LIMIT, errors)],
    )


def antifreeze() -> Finding:
    reached = [(name, f, totals(deck, "Madison", None, **changes)["F"]) for name, deck, changes, f in COLD_TANKS]
    return Finding(
        "A tank that may fall to -20 °C (Table 2.5)",
        "The antifreeze is given water's heat capacity. The table's columns for 5 °C repeat the base cases, and its "
        "figure for in-line with no cover is lost.",
        ["system", *COLUMNS],
        [[name, *beside(published, f)] for name, published, f in reached],
        [within("each F", LIMIT, [f - published for _, published, f in reached])],
    )


def smart_controller() -> Finding:
    rows, errors = [], []
    for t_star, (f, direct) in SMART.items():
        total = totals("smart-controller", t_star=t_star)
        errors.append(total["F"] - f)
        rows.append([f"{t_star:g}" if t_star < 100 else "∞", *beside(f, total["F"]), f"{direct} / {total['QDH']:.1f}"])
    return Finding(
        "The smart controller (Table 2.6)",
        "The figure of its zones is lost. Assumed: a straight line from a tank of 30 °C with the air at 20 °C to one "
        "of `t_star` with the air at -30 °C, and day while the sun is up. As in the thesis, it gains nothing; but "
        "it gives up far more direct heating at the extreme, so the thesis's day may have been shorter.",
        ["t_star, °C", *COLUMNS, "QDH, GJ: published / simulated"],
        rows,
        [within("each F", LIMIT, errors)],
    )


def improved_cop() -> Finding:
    rows, errors = [], []
    for system, (variables, published) in UNDER_THERMOSTAT.items():
        for factor, given in zip((1.25, 1.5, 2), published[1:], strict=True):
            f = totals("improved-cop", "Madison", None, cop_factor=factor, **variables)["F"]
            errors.append(f - given)
            rows.append([system, f"{factor - 1:.0%}", *beside(given, f)])
    return Finding(
        "Better heat pumps (Table 2.7)",
        "The house with heat capacity, and the same heat for less electricity.",
        ["system", "COP raised by", *COLUMNS],
        rows,
        [within("each F", LIMIT, errors)],
    )


def findings() -> Iterator[Finding]:
    yield from (thermostat(), antifreeze(), smart_controller(), improved_cop())
