from typing import Annotated

import typer

from sundeck.cli.options import HistoryArgument, JsonOption, assignments
from sundeck.cli.results import FIGURES
from sundeck.cli.terminal import show, show_figures, show_json, show_table, warn

PriceOption = Annotated[
    list[str] | None,
    typer.Option(
        "--set",
        metavar="NAME=VALUE",
        help="Change a key such as economics.discount, or a variable that the simulation did not use; may be repeated.",
    ),
]


def economics(file: HistoryArgument, set_: PriceOption = None, json: JsonOption = False) -> None:
    """Print a saved history's cash flow and economics, at other prices if you like, without simulating."""
    from sundeck.analysis.economics.pricing import PART_YEAR
    from sundeck.analysis.economics.repricing import reprice
    from sundeck.engine import InputError

    result = reprice(file, assignments(set_))
    if "economics" not in result.extras:
        raise InputError(f"{file}: {PART_YEAR}")
    found = result.extras["economics"]
    if json:
        show_json(
            {"title": result.title, "total": result.total, "units": result.units, **found, "warnings": result.warnings}
        )
        return
    show(result.title, style="bold")
    show(f"Cash flow in {found['currency']}. Payments are positive, and so are savings.")
    show()
    columns = {name: column for name, column in found["cash_flow"].items() if any(column)}
    rows = [[f"{amount:z,.0f}" for amount in year] for year in zip(*columns.values(), strict=True)]
    show_table([name.replace("_", "\n") for name in columns], [rows])
    show_figures(FIGURES, result.figures)
    warn(result.warnings)
