"""Cases given one a row: in a CSV file or a workbook, a DataFrame or a list of dicts."""

import math
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeAlias

import numpy as np

from sundeck.analysis.sweeps.inputs import Column, Input
from sundeck.analysis.sweeps.study import ALIASES, DECK, LABEL, WEATHER, Study
from sundeck.analysis.sweeps.values import check_count, plain, with_unit
from sundeck.engine import Fault, InputError
from sundeck.engine.deck.entry import Entry, Origin
from sundeck.engine.deck.member import settable
from sundeck.engine.faults import Faults
from sundeck.reading import near_names, read_table
from sundeck.reading.dimension import TEMPERATURE
from sundeck.reading.header_units import meanings
from sundeck.reading.numbers import NO_VALUE, numeral_and_unit
from sundeck.reading.quantities import codes_in
from sundeck.reading.table import Table, plain_name
from sundeck.reading.units import unit

if TYPE_CHECKING:
    import pandas as pd

CaseList: TypeAlias = "str | Path | pd.DataFrame | Iterable[Mapping[str, Any]]"
MakeInput = Callable[[str, Fault, Path | None], Input]
LABELS = (LABEL, "name", "label")
NOTES = re.compile(r"(notes?|comments?|remarks?|descriptions?|bemerkung(en)?|kommentar)\d*")


def read_cases(source: CaseList, study: Study, make: MakeInput) -> list[Column]:
    """An empty cell leaves the deck's own value."""
    known, faults, columns = _names(study), Faults(), []
    if isinstance(source, str | Path):
        with Entry(source, Origin("")).blamed():
            table = read_table(source, expect=list(known.values()), offered={})
        cells: dict[str, Any] = dict.fromkeys(table.columns)
        file, line, lines, folder = table.file, table.header_line, table.lines.tolist(), Path(source).resolve().parent
        check_count(len(table))
    else:
        table, cells, file, line, lines, folder = None, _from_rows(source), "cases", 0, [], None
    names = {header: _name_of(header, known, table) for header in cells}
    cells = {
        header: cells[header]
        for header in cells
        if names[header] in known.values() or not _is_note(header, known, table)
    }
    # The decks come first, since each other name must be in all of them.
    for header in sorted(cells, key=lambda header: names[header] != DECK):
        name = LABEL if names[header] in LABELS and names[header] not in _variables(study) else names[header]
        with faults.gather():
            varied = make(name, Fault("", file, line, header), folder)
            with varied.blamed(), Entry(header, Origin("")).blamed():
                if name == WEATHER and study.weathers:
                    raise InputError("the weather is both given and listed; keep one")
                values = _cells(table, header, varied) if table else cells[header]
            columns.append(varied.column(values, lines))
            if name == DECK:
                study.keep_decks(columns[-1].given)
    faults.raise_any()
    return columns


def _variables(study: Study) -> list[str]:
    return list(study.plan.wiring.outline.variables)


def _names(study: Study) -> dict[str, str]:
    """What a header may name, by its spelling without letter case, spaces and underscores."""
    members = study.plan.wiring.outline.members.values()
    names = [DECK, WEATHER, *LABELS, *ALIASES, *(f"{one.name}.{key}" for one in members for key in settable(one.cls))]
    for table in ("simulation", "economics"):
        names += [name for name, _ in flattened({table: study.plan.snapshot.deck.root.get(table, {})})]
    return {plain_name(name): name for name in names + _variables(study)}


def _name_of(header: str, known: dict[str, str], table: Table | None) -> str:
    """What a header stands for. It may end in a unit, as does area_m2."""
    if header in known.values():
        return header
    stem = table.suffix(header)[0] if table else header
    return known.get(plain_name(header)) or known.get(plain_name(stem), header)


def _is_note(header: str, known: dict[str, str], table: Table | None) -> bool:
    """Whether a column with an unknown name is the user's own remark. A misspelt name is not."""
    if NOTES.fullmatch(plain_name(header)):
        return True
    if table is None or "." in header or near_names(header, known.values()):
        return False
    if is_note := not any(re.match(r"[-+−]?[.,]?\d|true$|false$", text.lower()) for text in table.texts(header)):
        table.warn(header, 'names nothing in the deck and has only words, so it is passed over; call it "notes"')
    return is_note


def _cells(table: Table, header: str, varied: Input) -> list[Any]:
    if varied.name in (DECK, WEATHER, LABEL):
        table.note_use(header, varied.name, "text")
        return [text or None for text in table.labels(header)]
    is_suffixed = plain_name(header) != plain_name(varied.name) and table.suffix(header)[0] != header
    named = table.unit(header) or (table.suffix(header)[1] if is_suffixed else "")
    written, texts = _unit(named, varied), table.texts(header)
    table.note_use(header, varied.name, f"{written}, from the header" if written else "as written, or as in the deck")
    has_choices = "none" in map(str.lower, texts) and not any(re.search(r"\d", text) for text in texts)
    values: list[Any] = []
    numbers = np.full(len(texts), np.nan)
    for row, text in enumerate(texts):
        numeral, own = numeral_and_unit(text)
        if text.lower() in NO_VALUE:
            values.append(text if has_choices and text else None)
        elif _is_numeral(numeral) and (not own or any(meanings(own))):
            numbers[row] = table.number(header, row, numeral)
            values.append(_value(float(numbers[row]), _unit(own, varied) or written, varied))
        elif re.fullmatch(r"\([\d.,]+\)|[\d.,]+ ?[-−]", text):  # as an expression, it would lose its sign
            table.refuse(header, row, f'"{text}" may be a negative number; put a minus sign before it, if it is one')
        else:
            values.append(text.lower() if text.lower() in ("true", "false") else text)
    codes_in(table, header, numbers, gaps=False)
    if table.is_from_workbook and (written or varied.unit) == "%" and 0 < np.nanmax(np.abs(numbers), initial=0) <= 1:
        table.warn(header, 'is read in %, but no value is over 1; if its cells are formatted so, write them as "20 %"')
    return values


def _value(number: float, text: str, varied: Input) -> float | str:
    if text == "K" and varied.present and varied.present.dimension == TEMPERATURE:
        # A deck would take this for a difference.
        si = unit(text).read_as(TEMPERATURE).to_si(number)
        return with_unit(round(unit(varied.unit).from_si(si), 10), varied.unit)
    return with_unit(number, text)


def _is_numeral(text: str) -> bool:
    return bool(re.fullmatch(r"[-+−]?[\d.,'’\s]*\d[.,]?([eE][-+]?\d+)?", text))


def _unit(text: str, varied: Input) -> str:
    """A header's unit as a deck spells it. Of two meanings, that of the deck's own unit comes first."""
    if not text:
        return ""
    own, found = unit(varied.unit).dimension, list(meanings(text))
    for one in sorted(found, key=lambda one: not one.dimension.same_powers(own)):
        with suppress(InputError):
            if math.isclose(unit(one.text).scale, one.scale):
                return one.text
    return unit(text).text


def _from_rows(source: Any) -> dict[str, list[Any]]:
    rows = source.to_dict("records") if hasattr(source, "to_dict") else list(source)
    if not rows or not all(isinstance(row, Mapping) for row in rows) or not any(rows):
        raise InputError('cases must be a CSV file, a DataFrame, or a list of dicts such as [{"area": 10}]')
    check_count(len(rows))
    names = dict.fromkeys(name for row in rows for name in row)
    return {str(name): [_cell(row.get(name)) for row in rows] for name in names}


def _cell(value: Any) -> Any:
    return None if isinstance(value, float | np.floating) and math.isnan(value) else plain(value)


def flattened(entries: Mapping[str, Entry], prefix: str = "") -> Iterator[tuple[str, Entry]]:
    """Nested tables under dotted names, as TOML reads the key tank.volume."""
    for name, entry in entries.items():
        if isinstance(entry.value, dict):
            yield from flattened(entry.value, f"{prefix}{name}.")
        else:
            yield prefix + name, entry
