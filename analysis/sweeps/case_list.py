"""Cases given one a row: in a CSV file, a DataFrame or a list of dicts."""

import math
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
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
from sundeck.reading import FileError, read_table
from sundeck.reading.numbers import NO_VALUE
from sundeck.reading.table import Table, plain_name
from sundeck.reading.units import unit

if TYPE_CHECKING:
    import pandas as pd

CaseList: TypeAlias = "str | Path | pd.DataFrame | Iterable[Mapping[str, Any]]"
MakeInput = Callable[[str, Fault, Path | None], Input]
LABELS = (LABEL, "name", "label")


def read_cases(source: CaseList, study: Study, make: MakeInput) -> list[Column]:
    """An empty cell leaves the deck's own value."""
    known, faults, columns = _names(study), Faults(), []
    if isinstance(source, str | Path):
        with Entry(source, Origin("")).blamed():
            table = read_table(source, expect=list(known.values()))
        cells: dict[str, Any] = dict.fromkeys(table.columns)
        file, line, lines, folder = table.file, table.header_line, table.lines.tolist(), Path(source).resolve().parent
        check_count(len(table))
    else:
        table, cells, file, line, lines, folder = None, _from_rows(source), "cases", 0, [], None
    names = {header: header if header in known.values() else known.get(plain_name(header), header) for header in cells}
    # The decks come first, since each other name must be in all of them.
    for header in sorted(cells, key=lambda header: names[header] != DECK):
        name = LABEL if names[header] in LABELS and names[header] not in _variables(study) else names[header]
        with faults.gather():
            varied = make(name, Fault("", file, line, header), folder)
            with varied.blamed(), Entry(header, Origin("")).blamed():
                if name == WEATHER and study.weathers:
                    raise InputError("the weather is both given and listed; keep one")
                values = _cells(table, header, name in (DECK, WEATHER, LABEL)) if table else cells[header]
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


def _cells(table: Table, header: str, are_labels: bool) -> list[Any]:
    texts = table.texts(header)
    if are_labels:
        return [text or None for text in texts]
    written = unit(table.unit(header)).text
    try:
        numbers = table.numbers(header, missing=True).tolist()
    except FileError:
        if not any(re.search(r"[^-+\d.,\s'’]", text) for text in texts if text.lower() not in NO_VALUE):
            raise
        return [_mixed_cell(text, written) for text in texts]
    if "none" in map(str.lower, texts) and all(map(math.isnan, numbers)):
        return [text or None for text in texts]  # a choice, and not a missing number
    return [None if math.isnan(number) else with_unit(number, written) for number in numbers]


def _mixed_cell(text: str, written: str) -> str | None:
    """A cell of a column that has words or units in it."""
    # With no digit grouping to mistake it for, as in 1,500, the comma of "1,5 m2" is a decimal one.
    text = re.sub(r"^([-+]?\d+),(\d{1,2}|\d{4,})(?![\d,.])", r"\1.\2", text)
    if text.lower() in ("true", "false"):
        return text.lower()
    return f"{text} {written}".strip() if re.fullmatch(r"[-+]?[\d.]+([eE][-+]?\d+)?", text) else text or None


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
