"""Reads a deck's statements. Notes each fault, and goes on at the next statement."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from sundeck.engine import InputError
from sundeck.engine.faults import Faults
from sundeck.reading import suggest
from sundeck.trnsys.equations import Equation, Equations
from sundeck.trnsys.expressions import NAME, number_in
from sundeck.trnsys.source import Line, Place, Source, Word, shown

OF_UNITS = ("PARAMETERS", "INPUTS", "DERIVATIVES", "LABELS", "FORMAT")
WITHOUT_EFFECT = (
    *("TOLERANCES", "LIMITS", "DFQ", "SOLVER", "EQSOLVER", "NAN_CHECK", "OVERWRITE_CHECK", "TIME_REPORT"),
    *("VERSION", "WIDTH", "LIST", "NOLIST", "MAP", "TRACE", "ETRACE", "CHECK"),
)
HINTS = {"ACCELERATE": 2, "NOCHECK": 2, "LOOP": 1}  # for TRNSYS's solver, with the values in each item of their list
OTHERS = ("SIMULATION", "ASSIGN", "DESIGNATE", "CONSTANTS", "EQUATIONS", "UNIT", "END")
KEYWORDS = {keyword[:3]: keyword for keyword in (*OF_UNITS, *WITHOUT_EFFECT, *HINTS, *OTHERS)}
EQUATION = re.compile(rf"({NAME})\s*=(.*)", re.ASCII)
UNITS_GIVEN = {25: 5, 65: 11}  # the parameter that, at 1, adds a list of units to a printer's inputs
MAX_FAULTS = 100


@dataclass(frozen=True)
class Link:
    """An input's source: output `output` of unit `unit`, a variable's `name`, or neither."""

    place: Place
    unit: int = 0
    output: int = 0
    name: str = ""

    @property
    def connected(self) -> bool:
        return bool(self.unit or self.name)


@dataclass
class Unit:
    """`initial` has the inputs' initial values, or a printer's titles. A `damaged` unit could not be read in full."""

    number: int
    type: int
    title: str
    place: Place
    parameters: list[Word] = field(default_factory=list)
    inputs: list[Link] = field(default_factory=list)
    initial: list[Word] = field(default_factory=list)
    units: list[Word] = field(default_factory=list)
    derivatives: list[Word] = field(default_factory=list)
    labels: list[Word] = field(default_factory=list)
    format: Word | None = None
    damaged: bool = False


class Reader:
    """`changes` replace the expressions of some names, given in lower case. It is `sound` if it found no fault."""

    def __init__(self, source: Source, changes: Mapping[str, str], faults: Faults) -> None:
        self.source = source
        self.changes = changes
        self.faults = faults
        self.simulation: list[Word] = []
        self.units: dict[int, Unit] = {}
        self.files: dict[int, Word] = {}
        self._defined: dict[str, Equation] = {}
        self._unit: Unit | None = None
        self._lines = source.lines[::-1]
        self._words: list[Word] = []
        # A count may be a name that is defined further down, so the equations are first found by their look.
        found = (equation for line in self._lines if (equation := self._equation(line)))
        self.equations = Equations({equation.name.lower(): equation for equation in found}, set())
        self._read()
        self.equations = Equations(self._defined, self.equations.shaping)
        self.sound = not faults.found

    def _read(self) -> None:
        end = Place(str(self.source.path), self.source.last_line)
        while self._lines and len(self.faults.found) < MAX_FAULTS:
            line = self._lines.pop()
            try:
                if self._statement(line) == "END":
                    break
            except InputError as error:
                self.faults.add(*error.faults)
                while self._lines and not self._opens_statement(self._lines[-1]):
                    self._lines.pop()
        else:
            if not self._lines:
                self.faults.add(*end.fault("the deck has no END; it may be cut off").faults)
        if not self.simulation and not self.faults.found:
            self.faults.add(*end.fault("the deck needs a line SIMULATION start stop step").faults)

    def _opens_statement(self, line: Line) -> bool:
        """Beyond doubt: with a keyword in full."""
        first = line.text.split()[0].upper()
        return bool(line.failure) or (first in (*KEYWORDS.values(), "EQUATION") and not EQUATION.match(line.text))

    def _equation(self, line: Line) -> Equation | None:
        found = EQUATION.match(line.text)
        return Equation(found[1], self.changes.get(found[1].lower(), found[2].strip()), line.place) if found else None

    def _statement(self, line: Line) -> str:
        if line.failure:
            raise line.failure
        first, *self._words = line.words or [Word(line.text, line.place)]
        keyword = KEYWORDS.get(first.text[:3].upper(), "")
        if EQUATION.match(line.text):
            raise line.place.fault(f"{shown(line.text)} is in no list; raise the count of the EQUATIONS above it")
        if not keyword:
            hint = suggest(first.text, KEYWORDS.values(), limit=0)
            mend = hint or "; if it belongs to the list above, check that list's count"
            raise line.place.fault(f"{shown(first.text)} is not a statement{mend}")
        if keyword in OF_UNITS:
            self._of_unit(keyword, line)
        elif keyword in HINTS:
            count = self._count(keyword, line)
            self._words.clear()
            self._list(HINTS[keyword] * count, keyword, line)
        elif keyword in ("CONSTANTS", "EQUATIONS"):
            self._equations(self._count(keyword, line), keyword, line)
        elif keyword in ("ASSIGN", "DESIGNATE"):
            self._assign(line)
        elif keyword == "UNIT":
            self._open_unit(line)
        elif keyword == "SIMULATION":
            if len(self._words) < 3:
                raise line.place.fault("SIMULATION needs a start, a stop and a step, in hours")
            self.simulation = self._words[:3]
        return keyword

    def _count(self, keyword: str, line: Line) -> int:
        if not self._words:
            raise line.place.fault(f"{keyword} needs a count, as in {keyword} 2")
        return self.equations.whole(self._words.pop(0), f"the count of {keyword}")

    def _list(self, count: int, keyword: str, line: Line) -> list[Word]:
        """The next values, from as many lines as it takes."""
        while len(self._words) < count:
            if not self._lines:
                raise line.place.fault(f"the deck ends inside this list of {keyword}; check its count")
            if failure := self._lines[-1].failure:
                raise failure
            self._words += self._lines.pop().words
        taken, self._words = self._words[:count], self._words[count:]
        return taken

    def _equations(self, count: int, keyword: str, line: Line) -> None:
        for index in range(count):
            equation = self._equation(self._lines[-1]) if self._lines else None
            if equation is None:
                raise line.place.fault(f"{keyword} {count} is followed by only {index} of the form name = expression")
            self._lines.pop()
            key = equation.name.lower()
            with self.faults.gather():
                if key == "time":
                    raise equation.place.fault("TIME is the simulation's own clock; choose another name")
                if (other := self._defined.setdefault(key, equation)) is not equation:
                    raise equation.place.fault(
                        f"{shown(equation.name)} is defined in line {other.place.line} already; keep one"
                    )

    def _assign(self, line: Line) -> None:
        if len(self._words) < 2:
            raise line.place.fault('ASSIGN needs a file and a logical unit, as in ASSIGN "results.txt" 30')
        quoted = '"' in line.text
        name = self._words[0].text if quoted else " ".join(word.text for word in self._words[:-1])
        number = self.equations.whole(self._words[1 if quoted else -1], "the logical unit", -1, 10**9)
        self.files[number] = Word(self.source.named(name), line.place)

    def _open_unit(self, line: Line) -> None:
        self._unit = Unit(0, 0, "", line.place)  # takes the lists of a unit whose own line is at fault
        words = self._words
        if len(words) < 3 or words[1].text[:3].upper() != "TYP":
            raise line.place.fault("a unit opens with its number and its Type, as in UNIT 2 TYPE 25")
        number = self.equations.whole(words[0], "the unit's number", 1, 10**9)
        kind = self.equations.whole(words[2], "the Type", 1, 10**9)
        self._unit = Unit(number, kind, " ".join(word.text for word in words[3:]), line.place)
        if (other := self.units.setdefault(number, self._unit)) is not self._unit:
            raise line.place.fault(f"there is a UNIT {number} in line {other.place.line} already; renumber one")

    def _of_unit(self, keyword: str, line: Line) -> None:
        unit = self._unit
        if unit is None:
            raise line.place.fault(f"{keyword} must follow a line such as UNIT 2 TYPE 25")
        damaged, unit.damaged = unit.damaged, True
        if keyword == "FORMAT":
            text = line.text[len(line.text.split("(")[0]) :] or (self._lines.pop().text if self._lines else "")
            unit.format = Word(text, line.place)
        elif keyword == "INPUTS":
            self._inputs(unit, self._count(keyword, line), line)
        elif keyword == "LABELS":
            count = self._count(keyword, line)
            while len(self._words) < count and self._lines and not self._opens_statement(self._lines[-1]):
                self._words += self._lines.pop().words
            unit.labels = self._words[:count]
        else:
            setattr(unit, keyword.lower(), self._list(self._count(keyword, line), keyword, line))
        unit.damaged = damaged

    def _inputs(self, unit: Unit, count: int, line: Line) -> None:
        unit.inputs = []
        for index in range(1, count + 1):
            (word,) = self._list(1, "INPUTS", line)
            if number_in(word.text) is None:
                is_constant = word.text.upper() == "CONST" and "const" not in self.equations.of
                unit.inputs.append(Link(word.place, name="" if is_constant else word.text))
            else:
                source = self.equations.whole(word, f"the unit that feeds input {index}", 0, 10**9)
                output = self.equations.whole(self._list(1, "INPUTS", line)[0], f"the output that feeds input {index}")
                unit.inputs.append(Link(word.place, source, output))
        unit.initial = self._next_list(count, line)
        flag = UNITS_GIVEN.get(unit.type, 0)
        if 0 < flag <= len(unit.parameters) and self.equations.number(unit.parameters[flag - 1]) == 1:
            unit.units = self._next_list(count, line)

    def _next_list(self, count: int, line: Line) -> list[Word]:
        """A list that follows another. It starts on the same line only if it then ends with a line."""
        length = len(self._words)
        for following in reversed(self._lines):
            if length >= count:
                break
            length += len(following.words)
        if length != count:
            self._words.clear()
        return self._list(count, "INPUTS", line)
