"""The California Energy Commission's list of modules, from the copy that pvlib installs."""

import csv
import difflib
import re
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from sundeck.engine import ParameterError
from sundeck.reading import near_names

SHOWN = 5


def _words(name: str) -> list[str]:
    return re.findall(r"[^\W_]+", name.lower())


@cache
def _listing() -> tuple[list[str], list[str]]:
    """The columns' names, and a line for each module. Importing pvlib and parsing it all would take over a second."""
    package = find_spec("pvlib")
    files = sorted(Path(package.origin).parent.glob("data/*cec-modules*.csv")) if package and package.origin else []
    if not files:
        raise ParameterError("module", "needs pvlib's list of modules, which was not found; reinstall pvlib")
    lines = files[-1].read_text(encoding="utf-8").splitlines()
    return lines[0].split(","), lines[3:]


@cache
def _by_words() -> dict[str, list[str]]:
    """The lines of the list, under the words of their names."""
    found: dict[str, list[str]] = {}
    for line in _listing()[1]:
        name = line[1:].partition('",')[0] if line.startswith('"') else line.partition(",")[0]
        found.setdefault(" ".join(_words(name)), []).append(line)
    return found


def find_module(name: str) -> dict[str, str]:
    """A module's row. Case and punctuation count only where they tell two apart, so pvlib's spelling serves too."""
    columns, words = _listing()[0], _words(name[:200])
    rows = list(csv.reader(_by_words().get(" ".join(words), [])))
    if not rows:
        raise ParameterError("module", f'"{name}" is not in the CEC list of modules; {_advice(words)}')
    nearest = max(rows, key=lambda row: difflib.SequenceMatcher(None, row[0], name).ratio())
    return dict(zip(columns, nearest, strict=False))


def _advice(words: list[str]) -> str:
    """Names that hold every word given, or else those spelt most like it."""
    names = {" ".join(_words(row[0])): row[0] for row in csv.reader(_listing()[1])}
    holding = [key for key in names if all(word in key for word in words)] if words else []
    near = sorted(holding, key=len)[:SHOWN] or near_names(" ".join(words), names, SHOWN)
    if not near:
        return "give a maker or a part of the model's name to see those that match"
    more = f", or one of {len(holding) - SHOWN} more" if len(holding) > SHOWN else ""
    return "did you mean " + ", ".join(f'"{names[key]}"' for key in near) + f"{more}?"
