"""A column as a physical quantity: its unit, wherever that is written, and its codes for missing values."""

import re
from collections.abc import Collection
from typing import NamedTuple

import numpy as np

from sundeck.reading.arrays import Floats
from sundeck.reading.dimension import TEMPERATURE
from sundeck.reading.errors import FileError, quote
from sundeck.reading.header_units import fits, is_sum, is_surely_a_unit, meanings, suffixes, units_mentioned
from sundeck.reading.table import Table
from sundeck.reading.units import Unit, unit

_LOW_CODES = (-999999, -99999, -32768, -32767, -9999.9, -9999, -9900, -7999, -6999, -999.99, -999.9, -999, -99.9, -99)
USUAL_CODES = (*_LOW_CODES, 9999, 9999.9, 32767, 65535, 99999, 999999)
ISOLATION = 0.25  # of its size: a usual code is surely one if no other value comes this near to it
COLDEST_KELVIN = 150.0
UNIT_COLUMNS = ("unit", "units", "uom", "unit of measurement", "Einheit")
_UNIT_LINE = re.compile(r"\W*(units?|einheit)\b", re.IGNORECASE)


class UnitError(FileError):
    """A column in the wrong unit. `found` is the unit that the file has, or None if that is not known.

    It `is_clash` if that unit would do, but the user has given another.
    """

    found: Unit | None = None
    is_clash: bool = False


class Measurements(NamedTuple):
    """`values` are in SI. If `summed`, each is the integral of the quantity over its row's interval."""

    values: Floats
    summed: bool


def read_quantity(
    table: Table,
    name: str,
    needed: str,
    *,
    use: str,
    file_unit: str = "",
    fallback_unit: str = "",
    may_be_summed: bool = False,
    gaps: bool = False,
    codes: Collection[float] = (),
    usual_codes: bool = True,
) -> Measurements:
    """Read a column, and note in the table how it was understood.

    Parameters
    ----------
    table, name
        The table, and the column's name with or without its unit.
    needed
        A unit of the quantity. The numbers are in it, unless something else says otherwise.
    use
        What the column is for, as the user is told.
    file_unit
        The unit that the user says the column has. It is refused if the header says another.
    fallback_unit
        The unit if the file has none that is understood.
    may_be_summed
        Whether an energy will do for a power, and so on.
    gaps
        Whether values may be missing. They are then NaN.
    codes
        Numbers that stand for a missing value.
    usual_codes
        Whether to look for codes such as -9999. Where no value may be missing, they only give a warning.
    """
    numbers, cell_units = table.numbers_and_units(name, missing=gaps)
    numbers[np.isin(numbers, list(codes))] = np.nan
    taken = codes_in(table, name, numbers, gaps) if usual_codes else []
    numbers[np.isin(numbers, taken)] = np.nan

    finder = _UnitFinder(table, name, unit(needed), may_be_summed)
    found, source = finder.of_column(numbers, file_unit, fallback_unit)
    values, summed = finder.in_si(found, numbers), is_sum(found, finder.needed.dimension)
    cell_units = cell_units or finder.of_unit_column()
    for text in set(cell_units or ()) - {""}:
        own, rows = finder.stated(text), np.array(cell_units) == text
        values[rows] = finder.in_si(own, numbers[rows])
        if rows[~np.isnan(numbers)].all():
            found, source, summed = own, "from its cells", is_sum(own, finder.needed.dimension)
        elif is_sum(own, finder.needed.dimension) != summed:
            table.refuse(name, int(rows.argmax()), f"{quote(text)} is another kind of unit than the column's; use one")

    known = found.read_as(finder.needed.dimension).from_si(values[~np.isnan(values)])
    parts = [f"{found.text or 'plain numbers'}{' in each row' * summed}, {source}"]
    parts += [f"{known.min():z.6g} to {known.max():z.6g}"] if len(known) else []
    parts += [f"{len(values) - len(known):,} missing"] * (len(known) < len(values))
    table.note_use(name, use, "; ".join(parts) + "".join(f"; {code:g} is a code" for code in taken))
    if found.text == "%" and table.is_from_workbook and len(known) and 0 < np.abs(known).max() <= 1:
        table.warn(name, "is in %, but no value is over 1; if its cells are formatted as percentages, remove the unit")
    return Measurements(values, summed)


def codes_in(table: Table, name: str, numbers: Floats, gaps: bool) -> list[float]:
    """The usual codes among a column's numbers that are to be taken as `gaps`. Any other gives a warning."""
    is_code, taken = np.isin(numbers, USUAL_CODES), []
    others = numbers[~is_code & ~np.isnan(numbers)]
    for code in np.unique(numbers[is_code]).tolist():
        rows, distances = np.flatnonzero(numbers == code), np.abs(others - code) / abs(code)
        is_isolated = not (distances < ISOLATION).any()
        if is_isolated and gaps:
            taken.append(code)
        elif is_isolated or len(rows) > max(int((distances < 0.01).sum()), 1):
            problem = f"has {code:g}, which is read as a number, though it is a usual code for a missing value"
            table.warn(name, f"{problem}; if a value is missing, leave its cell empty", int(rows[0]))
    return taken


class _UnitFinder:
    def __init__(self, table: Table, name: str, needed: Unit, may_be_summed: bool) -> None:
        self.table, self.name, self.needed, self.may_be_summed = table, name, needed, may_be_summed

    def in_si(self, found: Unit, numbers: Floats) -> Floats:
        return found.read_as(self.needed.dimension).to_si(numbers)

    def fitting(self, text: str) -> Unit | None:
        return next((one for one in meanings(text) if fits(one, self.needed.dimension, self.may_be_summed)), None)

    def stated(self, text: str) -> Unit:
        if found := self.fitting(text):
            return found
        other = next(meanings(text), None)
        problem = f"{quote(text)} is {other.dimension.describe()}" if other else f"unknown unit {quote(text)}"
        raise self.error(f"{problem}, but {self.needed.dimension.describe()} is needed", other)

    def error(self, problem: str, found: Unit | None, is_clash: bool = False) -> UnitError:
        error = UnitError(f"column {quote(self.name)}: {problem}", self.table.file, self.table.header_line)
        error.found, error.is_clash = found, is_clash
        return error

    def of_column(self, numbers: Floats, file_unit: str, fallback_unit: str) -> tuple[Unit, str]:
        """The unit, and where it was found."""
        written, given = self.table.unit(self.name), self.stated(file_unit) if file_unit else None
        if written and (self.fitting(written) or is_surely_a_unit(written) or not (given or fallback_unit)):
            found = self.stated(written)
            if given and not self.same(given, found):
                problem = f"the header says {quote(written)}, but the unit {quote(file_unit)} is given for it"
                raise self.error(f"{problem}; remove that, or correct the header", found, is_clash=True)
            return found, "from the header"
        if given:
            return given, "as given"
        default = self.stated(fallback_unit) if fallback_unit else self.needed
        if suffixed := self.of_suffix(numbers, default):
            return suffixed, "from the end of its name"
        if mentioned := self.of_mention(default):
            return mentioned, "from its name or the title"
        return default, "not named in the header"

    def of_unit_column(self) -> list[str] | None:
        """Each row's unit, if the table has a column of them that fits, and this column names none."""
        header = next((name for name in UNIT_COLUMNS if name in self.table), None)
        if not (header and self.needed.text) or self.table.unit(self.name) or self.table.suffix(self.name)[1]:
            return None
        texts = self.table.texts(header)
        return texts if all(map(self.fitting, set(texts) - {""})) else None

    def of_mention(self, default: Unit) -> Unit | None:
        """A unit that stands within the name, as in "kWh delivered", or in a title row such as "Unit: W"."""
        name = self.table.column_name(self.name)
        if not (self.needed.text and self.table.has_suffixes) or any(suffixes(name)):
            return None
        titles = [text.replace('"', "") for _, text in self.table.preamble if _UNIT_LINE.match(text)]
        titles += [found for _, text in self.table.preamble for found in re.findall(r"\bin [^\s,;\"]+", text[:500])]
        mentions = [(text, is_sure) for one in (name, *titles) for text, is_sure in units_mentioned(one)]
        fitting = [(text, found, is_sure) for text, is_sure in mentions if (found := self.fitting(text))]
        chosen = next((found for _, found, is_sure in fitting if is_sure), None)
        for text in [text for text, found, _ in fitting if not self.same(found, chosen or default)][:1]:
            reading = f'is taken to be in {(chosen or default).text}, though "{text}" stands in its name or title'
            self.table.warn(self.name, f"{reading}; write its unit in brackets at the end of its name")
        return chosen

    def same(self, one: Unit, other: Unit) -> bool:
        probe = np.array([0.0, 1.0])
        same_kind = one.dimension.same_powers(other.dimension)
        return same_kind and bool(np.allclose(self.in_si(one, probe), self.in_si(other, probe), atol=0))

    def of_suffix(self, numbers: Floats, default: Unit) -> Unit | None:
        stem, text = self.table.suffix(self.name)
        if not text or not (found := self.fitting(text)):
            # A plain number may be anything, as it is in a deck that does its own arithmetic.
            return self.stated(text) if is_surely_a_unit(text) and self.needed.text else None
        if self.same(found, default) or is_surely_a_unit(text):
            return found
        if found.text == "K" and self.needed.dimension == TEMPERATURE:
            return None if (numbers < COLDEST_KELVIN).any() else found
        is_unit = len(text) > 1 or text.isupper() or len(stem) > 3
        if len(text) == 1 and len(re.sub(r"\W|_", "", stem)) <= 3:  # T_f may be the fluid's, and Q_W the water's
            reading = f"is taken to be in {(found if is_unit else default).text}"
            self.table.warn(self.name, f'{reading}, though its "{text}" is unclear; write its unit in brackets')
        return found if is_unit else None
