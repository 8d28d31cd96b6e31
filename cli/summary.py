from enum import StrEnum
from pathlib import Path
from typing import Annotated

import typer

from sundeck.cli.files import check_unused
from sundeck.cli.options import HistoryArgument, JsonOption
from sundeck.cli.results import show_result
from sundeck.cli.terminal import say, show_json


class Period(StrEnum):
    day = "day"
    month = "month"
    season = "season"
    year = "year"


def summary(
    file: HistoryArgument,
    by: Annotated[Period | None, typer.Option(help="The period of a row; months and seasons by default.")] = None,
    csv: Annotated[Path | None, typer.Option(metavar="FILE", help="Write the rows as CSV.")] = None,
    json: JsonOption = False,
) -> None:
    """Print a saved history's reports by day, month, season or year."""
    import sundeck
    from sundeck.engine.results.csv import write_csv

    result = sundeck.open(file)
    period = by.value if by else "month"
    rows = result.rows(period)
    if csv:
        check_unused(csv, "table", file)
        header = [period, *(f"{one.name} [{one.unit}]" if one.unit else one.name for one in result.reports)]
        write_csv(csv, [header, *([label, *row.values()] for label, row in rows.items())])
        say(f"{len(rows)} rows written to {csv}")
    if json:
        show_json(result.to_dict() | {"by": period, "rows": rows})
    else:
        show_result(result, [period] if by else None)
