"""Finds, before any case runs, the faults that would spoil a whole study, and the names that are only prices."""

from collections.abc import Sequence
from itertools import product

from sundeck.analysis.runs import check_case
from sundeck.analysis.sweeps.cases import Cases
from sundeck.analysis.sweeps.inputs import Column, placed
from sundeck.analysis.sweeps.study import DECK, LABEL, WEATHER, Point, Study, is_word
from sundeck.analysis.sweeps.values import number_of
from sundeck.engine import Fault, InputError
from sundeck.engine.faults import Faults
from sundeck.reading.units import mismatch, unit

TRIES = 20  # numbers of a column, of which one must be in range


def check_cases(study: Study, cases: Cases) -> None:
    """A number that is out of range spoils only its own cases, and is left for them to report."""
    named = {c.name: list(dict.fromkeys(c.given)) for c in cases.columns if c.name in (DECK, WEATHER)}
    decks, weathers = named.get(DECK, [None]), named.get(WEATHER, [None])
    changing = [column for column in cases.columns if column.name not in (DECK, WEATHER, LABEL)]
    faults = Faults()
    with faults.gather():
        study.all_weather()  # read once, for each deck and all its variants
    for deck, weather in product(decks, weathers):
        setting = {DECK: deck, WEATHER: weather}
        own, first = _faults(study, setting), _faults(study, cases.point(0) | setting)
        if own and first:
            faults.add(*own)
        elif weather == weathers[0]:
            for column in changing:
                faults.add(*_column_faults(study, cases, column, setting))
    faults.raise_any()


def _faults(study: Study, point: Point) -> list[Fault]:
    try:
        case = study.case(point)
        study.note_files(case)
        check_case(case)
    except InputError as error:
        return error.faults
    return []


def _column_faults(study: Study, cases: Cases, column: Column, setting: Point) -> list[Fault]:
    """Every word must be good, and of each kind of quantity, some number."""

    def faults_of(row: int) -> list[Fault]:
        alone = _faults(study, {**setting, column.name: column.given[row]})
        # It may be good only along with other values.
        if alone and _faults(study, {**cases.point(cases.first_with(column.name, row)), **setting}):
            found, own = number_of(column.given[row]), unit(column.deck_unit)
            if found and found[1].text and own.text and not found[1].dimension.same_powers(own.dimension):
                # The cause, and not each place in the deck that trips over it.
                return [column.fault(mismatch(column.given[row], found[1].dimension, own), row)]
            return [placed(fault, column.fault("", row)) for fault in alone]
        return []

    kinds: dict[object, list[int]] = {}
    for row, value in enumerate(column.given):
        found = number_of(value)
        kinds.setdefault(unit(found[1].text or column.unit).dimension if found else repr(value), []).append(row)
    found_faults = []
    for rows in kinds.values():
        tried = rows[:1] if is_word(column.given[rows[0]]) else _spread(rows)
        if all(map(faults_of, tried)):
            found_faults += faults_of(rows[0])
    return found_faults


def _spread(rows: Sequence[int]) -> list[int]:
    return [*rows[:: max(1, len(rows) // TRIES)], rows[-1]]


def price_names(study: Study, cases: Cases) -> list[str]:
    """The names whose values seem to leave the simulation as it is. Each case makes sure for itself."""
    first, names = cases.point(0), []
    for column in cases.columns:
        others = [value for value in column.given if value != column.given[0]]
        if others and column.name not in (DECK, WEATHER):
            try:
                if study.case(first).fingerprint == study.case(first | {column.name: others[-1]}).fingerprint:
                    names.append(column.name)
            except InputError:
                continue
    return names
