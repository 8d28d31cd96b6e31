"""Numbers as people and spreadsheets write them."""

import math
import re

from sundeck.reading.errors import quote

LARGEST = 1e100  # so that no unit conversion overflows
NO_VALUE = frozenset(
    (
        "",
        "-",
        "--",
        "---",
        "–",
        "?",
        "na",
        "n/a",
        "#n/a",
        "#nv",
        "nan",
        "null",
        "none",
        "missing",
        "unavailable",
        "unknown",
    )
)

_PLAIN = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", re.ASCII)
_GROUPED = {mark: re.compile(rf"[-+]?[1-9]\d{{0,2}}(\{mark}\d{{3}})+(?!\d)") for mark in ".,"}
_SPACED = re.compile(r"[-+]?\d{1,3}([ \xa0\u202f\u2009'’]\d{3})+([.,]\d*)?")
_UNIT = r" ?(?:[A-Za-zµ°º%€$£℃℉][^\s\0.,]{0,20})"
_WITH_UNIT = re.compile(
    rf"([-+−]?)[$€£]? ?([-+−]?[.,]?\d(?:[\d.,'’ \xa0\u202f\u2009]*\d)?(?:[eE][-+]?\d+)?+)({_UNIT})?"
)
# A whole cell in which the mark can only be the decimal mark.
_PROOF = {
    mark: re.compile(
        rf"\0 *+[-+−]?+(?![1-9]\d{{0,2}}\{mark}\d{{3}}(?![\deE]))"
        rf"(\d{{1,3}}(\{other}\d{{3}})+|\d*+)\{mark}\d++([eE][-+]?\d+)?{_UNIT}? *\0"
    )
    for mark, other in (".,", ",.")
}


def proves_decimal(mark: str, column: str) -> bool:
    return mark in column and bool(_PROOF[mark].search(f"\0{column}\0"))


def numeral_and_unit(cell: str) -> tuple[str, str]:
    """Of a cell such as "1,500 L" or "$200". Any other cell is returned whole, with no unit."""
    found = _WITH_UNIT.fullmatch(cell.strip()[:100].replace("\xa0", " "))
    return (found[1] + found[2], (found[3] or "").strip()) if found else (cell, "")


class AmbiguousNumberError(ValueError):
    """A number such as 1,234 whose decimal mark is not known."""


def parse_number(cell: str, decimal: str | None = None) -> float:
    """NaN for a cell with no value. `decimal` settles forms such as 1,234. A ValueError says how to correct it."""
    text = cell.strip().replace("−", "-")
    if text.lower() in NO_VALUE:
        return math.nan
    if _SPACED.fullmatch(text):
        text = re.sub(r"[^-+\d.,]", "", text)
        decimal = "," if "," in text else "."
    marks = [mark for mark in ".," if mark in text]
    if len(marks) == 2:
        group, point = sorted(marks, key=text.rindex)
        if _GROUPED[group].fullmatch(text.rpartition(point)[0]):
            text = text.replace(group, "")
    elif marks and _GROUPED[marks[0]].fullmatch(text):
        if text.count(marks[0]) > 1 or decimal not in (None, marks[0]):
            text = text.replace(marks[0], "")
        elif decimal is None:
            whole, small = text.replace(marks[0], ""), text.replace(",", ".")
            raise AmbiguousNumberError(f"{quote(text)} may be {whole} or {small}; write it as {whole} or {text}0")
    text = text.replace(",", ".")
    if not _PLAIN.fullmatch(text) or abs(float(text)) > LARGEST:
        raise ValueError(f"{quote(cell.strip())} is not a number; write a plain number, with any unit in the header")
    return float(text)
