"""The report of a sweep, and the parts of it that every study of many cases has."""

from collections.abc import Callable

from sundeck.analysis.report.cards import cards, figure_card
from sundeck.analysis.report.cases import LESS_IS_BETTER, MORE_IS_BETTER, POINTS, RANKS, ROWS, Cases
from sundeck.analysis.report.charts import Chart
from sundeck.analysis.report.checks import verdict
from sundeck.analysis.report.inputs import weather_facts, weather_name
from sundeck.analysis.report.markup import TEXT_ONLY, Html, facts, folded, note, table, tag, warnings
from sundeck.analysis.report.page import Content, Page, block, choice, columns
from sundeck.analysis.report.units import Units
from sundeck.analysis.sweeps.result import Sweep

MESSAGES = 10


def study_facts(sweep: Sweep) -> list[str]:
    weathers = sorted({weather_name(one) for one in sweep.about.get("weather", {}).values()})
    return [*(weathers if len(weathers) < 4 else [f"{len(weathers)} places"]), f"{len(sweep):,} cases"]


def troubles(sweep: Sweep, *more: str) -> Html | None:
    notes = sweep.notes()
    failed = [f"{len(sweep.errors):,} of {len(sweep):,} cases failed; see Checks."] * bool(sweep.errors)
    others = [f"And {len(notes) - MESSAGES:,} more warnings."] * (len(notes) > MESSAGES)
    return warnings([*more, *failed, *notes[:MESSAGES], *others])


def closing_sections(cases: Cases) -> dict[str, Content]:
    """What every study ends with."""
    sweep, count = cases.sweep, len(cases.sweep)
    ran = [k not in sweep.errors for k in range(count)]
    checks = {name: values[ran] for name, values in sweep.checks.items()}
    failures = [[k + 1, cases.describe(k), message] for k, message in list(sweep.errors.items())[:ROWS]]
    weathers = {one["digest"]: one for one in sweep.about.get("weather", {}).values()}
    fixed = sweep.about.get("set", {}) | {"step": sweep.about.get("step")}
    listed = f"All {count:,} cases" if count <= ROWS else f"The first {ROWS} of {count:,} cases; --csv writes them all"
    return {
        "Cases": [cases.table() if count <= 30 else folded(listed, cases.table())],
        "Checks": [
            verdict(checks["energy_residual"].max(), checks["unconverged_steps"].sum()) if any(ran) else None,
            note("The residual is that of the worst case.") if any(ran) else None,
            table(["Case", "Values", "Why it failed"], failures, figures=TEXT_ONLY) if failures else None,
        ],
        "Inputs": [
            columns(
                block("Set for every case", facts(fixed)) if any(fixed.values()) else None,
                *(block("Weather", weather_facts(one, cases.units)) for one in weathers.values()),
            ),
            *(folded(f"The deck {name}", tag("pre", text)) for name, text in sweep.about.get("decks", {}).items()),
        ],
    }


def sweep_page(sweep: Sweep, units: Units) -> Page:
    cases = Cases(sweep, units)

    def each(draw: Callable[[str], Chart]) -> dict[str, Chart]:
        return {name: draw(name) for name in cases.outputs if cases.varied}

    judged = [name for name in cases.outputs if name in MORE_IS_BETTER + LESS_IS_BETTER] or cases.outputs
    headlines = []
    for name in judged[:4]:
        word, case = cases.marked(name)
        about = f"{word} at {cases.describe(case)}" if 0 < len(cases.varied) <= 5 else f"{word} in case {case + 1}"
        headlines.append(figure_card(name, sweep.total[name][case], sweep.units[name], units, detail=about))
    if cases.axes:
        held = " The other inputs are held at the star." * (len(cases.axes) > 2)
        maps = each(cases.contours) if cases.has_map() else {}
        results = columns(
            choice(each(cases.curves), "Curves", f"Each point is a run.{held}"),
            choice(maps, "Map", f"Contours are interpolated between the runs.{held}"),
        )
        about = "How far the figure moves over each input's values, while the others are held at the star."
        effects = choice(each(cases.swings), "Span", about) if len(cases.axes) > 1 else None
    else:
        about = "Each point is a run" + f", of {POINTS:,} picked evenly" * (len(sweep) > POINTS) + "."
        results = choice(each(cases.scatters), "Against each input", about)
        numeric = len(sweep) >= 10 and not all(map(cases.is_text, cases.varied))
        effects = choice(each(cases.correlations), "Rank correlation", RANKS) if numeric else None
    return Page(
        "Sweep",
        sweep.title,
        f"Varied: {', '.join(sweep.inputs)}.",
        study_facts(sweep),
        [cards(headlines), troubles(sweep)],
        {"Results": [results], "Sensitivity": [effects], **closing_sections(cases)},
    )
