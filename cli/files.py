"""The files that commands write beside their results."""

from collections.abc import Callable
from pathlib import Path

from sundeck.cli.terminal import say


def check_unused(out: Path, what: str, *others: str | Path | None) -> None:
    """Refuse to write `what` to one of the other files that the command reads or writes."""
    from sundeck.engine import Fault, InputError

    if any(other and _same(out, Path(other)) for other in others):
        raise InputError(Fault(f"is used by this command already; give the {what} another name", str(out)))


def _same(path: Path, other: Path) -> bool:
    try:
        return path.samefile(other)
    except OSError:  # one of them is not there yet
        return path.resolve() == other.resolve()


def reporter(out: Path | None, units: str | None, *others: str | Path | None) -> Callable[[object], None]:
    """Refuses now a report that could not be written, and gives the function that writes it, if one is asked for.

    `others` are the files that the command reads or writes.
    """
    from sundeck.engine import InputError

    if out is None:
        if units:
            raise InputError("--units is for the HTML report; add --report FILE.html")
        return lambda subject: None

    from sundeck.analysis import report as reports

    reports.check_report(out, units)
    check_unused(out, "report", *others)

    def write(subject: object) -> None:
        say(f"Report written to {reports.report(subject, out, units)}")

    return write
