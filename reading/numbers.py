"""Numbers as people and spreadsheets write them."""

import math
import re

from sundeck.reading.errors import quote

LARGEST = 1e100  # so that no unit conversion overflows
NO_VALUE = frozenset(("", "-", "--", "---", "–", "?", "na", "n/a", "#n/a", "#nv", "nan", "null", "none", "missing"))

_PLAIN = re.compile(r"[-+]?(\d+\.?\d*|\.\d+)([eE][-+]?\d+)?", re.ASCII)
_GROUPED = {mark: re.compile(rf"[-+]?[1-9]\d{{0,2}}(\{mark}\d{{3}})+(?!\d)") for mark in ".,"}
_SPACED = re.compile(r"[-+]?\d{1,3}([ \xa0\u202f\u2009'’]\d{3})+([.,]\d*)?")
# A whole cell in which the mark can only be the decimal mark.
_PROOF = {
    mark: re.compile(
        rf"\0 *+[-+−]?+(?![1-9]\d{{0,2}}\{mark}\d{{3}} *\0)"
        rf"(\d{{1,3}}(\{other}\d{{3}})+|\d*+)\{mark}\d++([eE][-+]?\d+)? *\0"
    )
    for mark, other in (".,", ",.")
}


def proves_decimal(mark: str, column: str) -> bool:
    return mark in column and bool(_PROOF[mark].search(f"\0{column}\0"))


def parse_number(cell: str, decimal: str | None = None) -> float:
    """NaN for a cell with no value. `decimal` settles forms such as 1,234. Raises ValueError with the mend."""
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
            raise ValueError(
                f"{quote(text)} may be {whole} or {small}; write it as {whole} or {text}0, or give the option "
                'decimal = "," or "."'
            )
    text = text.replace(",", ".")
    if not _PLAIN.fullmatch(text) or abs(float(text)) > LARGEST:
        raise ValueError(f"{quote(cell.strip())} is not a number; write a plain number, with any unit in the header")
    return float(text)
