"""CSV that a spreadsheet opens safely."""

import csv
import io
import math
from collections.abc import Iterable
from pathlib import Path

from sundeck.engine.output_files import replacing


def _cell(value: object) -> object:
    if isinstance(value, str) and value.lstrip().startswith(("=", "+", "-", "@")):
        return f"'{value}"  # or a spreadsheet would run it as a formula
    return "" if isinstance(value, float) and math.isnan(value) else value


def csv_text(rows: Iterable[Iterable[object]]) -> str:
    """Text stays text, and an undefined number is an empty cell."""
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(map(_cell, row) for row in rows)
    return text.getvalue()


def write_csv(path: Path, rows: Iterable[Iterable[object]]) -> None:
    with replacing(path) as draft:
        draft.write_text(csv_text(rows), encoding="utf-8")
