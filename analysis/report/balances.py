"""Finds which of a deck's energies may be stacked.

Reports overlap: a heat pump's heat contains its electricity, and a load contains its backup. So a stack is made only
where a formula of the deck splits an energy into parts, or where reports add up to another on every day of the run.
"""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

import numpy as np

from sundeck.analysis.report.units import dimension_of
from sundeck.engine.language.parser import Literal, Node, Operation, Reference, parse
from sundeck.engine.results.reports import Report
from sundeck.engine.results.result import Result
from sundeck.reading.dimension import ENERGY

SEARCHED = 16  # reports, whose every subset is tried
AGREEMENT = 1e-6


@dataclass(frozen=True)
class Balance:
    """The `parts` add up to the `whole`; or with a `share`, they do so together with that share of the whole."""

    whole: Report
    parts: tuple[Report, ...]
    share: Report | None = None


def energies(result: Result) -> dict[str, Report]:
    """The energies that can be summed over time, zero or not."""
    return {
        report.name: report
        for report in result.reports
        if report.kind in ("integral", "formula") and dimension_of(report.unit) == ENERGY
    }


def balances(result: Result) -> list[Balance]:
    """Those that the deck states come first. Parts that are always zero are left out."""
    known, total = energies(result), result.total
    found: dict[tuple[str, frozenset[str]], Balance] = {}
    for balance in (*_stated(result, known), *_observed(result, known)):
        parts = tuple(part for part in balance.parts if total[part.name])
        if total[balance.whole.name] > 0 and len(parts) + bool(balance.share) > 1:
            key = balance.whole.name, frozenset(part.name for part in parts)
            found.setdefault(key, Balance(balance.whole, parts, balance.share))
    return list(found.values())


def _addends(node: Node, formula: Report, known: Mapping[str, Report]) -> tuple[Report, ...] | None:
    """The energies that a sum is made of, with those that are sums themselves unfolded. None for anything else."""
    match node:
        case Reference(text) if report := known.get(formula.names[text]):
            return (report.kind == "formula" and _addends(parse(report.expression), report, known)) or (report,)
        case Operation("+", (left, right)):
            first, second = _addends(left, formula, known), _addends(right, formula, known)
            return first and second and first + second
    return None


def _stated(result: Result, known: Mapping[str, Report]) -> Iterator[Balance]:
    """Shares of the form 1 - parts / whole, the last first since a deck works up to its verdict; then plain sums."""
    formulas = [report for report in result.reports if report.kind == "formula"]
    for report in reversed(formulas):
        match parse(report.expression):
            case Operation("-", (Literal(1, one), Operation("/", (top, Reference(bottom))))) if not one.text:
                whole, parts = known.get(report.names[bottom]), _addends(top, report, known)
                if whole and parts:
                    yield Balance(whole, parts, report)
    for report in formulas:
        if report.name in known and (parts := _addends(parse(report.expression), report, known)):
            yield Balance(report, parts)


def _observed(result: Result, known: Mapping[str, Report]) -> Iterator[Balance]:
    daily = result.days.values
    reports = [one for one in known.values() if one.kind == "integral" and daily[one.name].sum() > 0][:SEARCHED]
    if len(reports) < 3:
        return
    amounts = np.array([daily[report.name] for report in reports])
    subsets = np.arange(2 ** len(reports))[:, None] >> np.arange(len(reports)) & 1
    subsets = subsets[np.argsort(subsets.sum(axis=1), kind="stable")][1 + len(reports) :]  # of two or more
    sums = subsets @ amounts.sum(axis=1)
    for k, whole in enumerate(amounts):
        for subset in subsets[(abs(sums - whole.sum()) < AGREEMENT * whole.sum()) & (subsets[:, k] == 0)]:
            if abs(subset @ amounts - whole).max() < AGREEMENT * abs(whole).max():
                yield Balance(reports[k], tuple(reports[part] for part in np.flatnonzero(subset)))
                break
