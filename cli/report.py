from pathlib import Path
from typing import Annotated

import typer

from sundeck.cli.files import reporter
from sundeck.cli.options import UnitsOption


def report(
    files: Annotated[
        list[Path],
        typer.Argument(
            metavar="FILE.h5...", help="A history, several to set side by side, or a sweep.", show_default=False
        ),
    ],
    out: Annotated[
        Path | None, typer.Option(metavar="FILE.html", help="By default beside the file; for several, report.html.")
    ] = None,
    units: UnitsOption = None,
) -> None:
    """Write an HTML report, which works offline, of saved runs or of a sweep."""
    beside = files[0].parent / f"{files[0].stem}.html"
    reporter(out or (beside if len(files) == 1 else Path("report.html")), units, *files)(files)
