"""A comparison in the terminal."""

import math
from collections.abc import Iterable, Mapping, Sequence

from sundeck.analysis.comparison import MEANINGS, Agreement, Comparison, Comparisons
from sundeck.analysis.comparison.wording import error_of_runs, f_first, meaning_of_f, signed
from sundeck.cli.studies import amount, describe, say_failures, texts
from sundeck.cli.terminal import numbers, show, show_columns, show_table, show_weather

HEADLINE = ("F", "QLOAD", "QAUX")
STATISTICS = ("bias", "scatter", "worst")


def show_months(found: Comparison) -> None:
    _show_heading(found.title, found.method, [found])
    for names in filter(None, (HEADLINE, [name for name in found.units if name not in HEADLINE])):
        columns = {"": [*found.months, "total"]}
        for name in names:
            sides = ([*side.monthly[name], side.total[name]] for side in (found.simplified, found.detailed))
            columns |= _side_by_side(name, found.units[name], *sides)
        show_columns(columns, [len(found.months), 1])
    _show_agreement("months", found.agreement, found.units)
    _show_error([found])
    if found.inputs:
        given = [
            f"{name} = {amount(v if isinstance(v, str) else f'{v:.4g}', u)}" for name, (v, u) in found.inputs.items()
        ]
        show(f"Inputs: {', '.join(given)}", style="dim")
    _show_meanings(found.units)
    _show_notes(found.notes)


def show_designs(found: Comparisons) -> None:
    _show_heading(found.title, found.method, found.compared)
    cases = found.cases
    columns = {f"{name}\n{found.units[name]}": texts([case.set[name] for case in cases]) for name in cases[0].set}
    if found.compared:
        done = [case.comparison for case in cases]
        simplified = [one.simplified.total["F"] if one else math.nan for one in done]
        detailed = [one.detailed.total["F"] if one else math.nan for one in done]
        columns |= _side_by_side("F", "", simplified, detailed)
        for statistic in STATISTICS:
            values = [getattr(one.agreement["F"], statistic) if one else math.nan for one in done]
            columns[f"monthly F\n{statistic}"] = numbers(values) if statistic == "scatter" else [*map(signed, values)]
    show_columns(columns)
    if found.compared:
        _show_agreement("totals", found.total_agreement, found.units)
        _show_agreement("months", found.agreement, found.units)
        _show_error(found.compared)
        _show_meanings(found.names)
    _show_notes(found.notes)


def say_failed_designs(found: Comparisons) -> None:
    def label(number: int) -> str:
        return describe(found.cases[number].set, found.units)

    errors = {number: case.error for number, case in enumerate(found.cases) if case.error}
    say_failures(errors, f"{len(found.cases):,} designs", label, "--json has every message")


def _show_heading(title: str, method: str, compared: Sequence[Comparison]) -> None:
    show(f"{title}: {method} beside the detailed run", style="bold")
    if len({one.weather["name"] for one in compared}) == 1:
        show_weather(compared[0].weather)
    if meaning := meaning_of_f(compared):
        show(meaning)
    show()


def _side_by_side(name: str, unit: str, simplified: Sequence[float], detailed: Sequence[float]) -> dict[str, list[str]]:
    """One column will do for a figure that the method takes from the run, as a load may be."""
    figures, label = numbers([*simplified, *detailed]), f"{name}, {unit}" if unit else name
    first, second = figures[: len(simplified)], figures[len(simplified) :]
    if name != "F" and first == second:
        return {f"{label}\nboth": first}
    columns = {f"{label}\nmethod": first, f"{label}\ndetailed": second}
    if name == "F":
        columns["\ndifference"] = [signed(a - b) for a, b in zip(simplified, detailed, strict=True)]
    return columns


def _show_agreement(of: str, agreement: Mapping[str, Agreement], units: Mapping[str, str]) -> None:
    rows = []
    for name in f_first(name for name, one in agreement.items() if name == "F" or abs(one.worst) > 1e-9):
        values = [getattr(agreement[name], statistic) for statistic in STATISTICS]
        figures = numbers([*values, name == "F"])[:-1]  # a 1 beside them holds F to three decimals
        rows.append([f"{name}, {units[name]}".rstrip(", "), *figures, f"{agreement[name].count}"])
    show_table(["method less detailed", *STATISTICS, of], [rows])


def _show_error(compared: Sequence[Comparison]) -> None:
    if text := error_of_runs(compared):
        show(text)


def _show_meanings(names: Iterable[str]) -> None:
    meanings = [f"{name}: {MEANINGS[name][0].lower()}{MEANINGS[name][1:]}" for name in names if name != "F"]
    show("; ".join(meanings), style="dim")


def _show_notes(notes: Sequence[str]) -> None:
    for note in notes:
        show(f"Note: {note}", style="dim")
