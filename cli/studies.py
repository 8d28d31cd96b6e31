"""What the commands that run many cases share."""

import logging
import textwrap
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING, Any

from sundeck.cli.files import check_unused
from sundeck.cli.terminal import numbers, say, show, show_weather, warn

if TYPE_CHECKING:
    from sundeck.analysis.sweeps import Sweep

MESSAGES_SHOWN = 5


class _Notices(logging.Handler):
    def emit(self, record: logging.LogRecord) -> None:
        say(record.getMessage(), style="dim")


@contextmanager
def studying(out: Path | None = None, csv: Path | None = None, *inputs: str | Path | None) -> Iterator[None]:
    """Shows a study's notices, and says after Ctrl-C what is kept. `inputs` are files that `csv` must not replace."""
    from sundeck.analysis.sweeps.journal import journal_path
    from sundeck.engine.output_files import check_writable

    if csv:
        check_writable(csv)
        check_unused(csv, "table", out, *inputs)
    notices = logging.getLogger("sundeck.sweep")
    notices.setLevel(logging.INFO)
    notices.handlers = [_Notices()]
    logging.getLogger("distributed").disabled = logging.getLogger("distributed.client").disabled = True
    try:
        yield
    except KeyboardInterrupt:
        kept = out and journal_path(out).exists()
        say(
            "Stopped. The same command, with no --restart, will finish the cases that are left." if kept else "Stopped."
        )
        raise


def texts(values: Sequence[Any]) -> list[str]:
    """A column of varied values: as they were typed, unless they have more digits than anyone types."""
    if any(isinstance(value, str) for value in values):
        return [str(value) for value in values]
    return [f"{value:g}" for value in values] if all(float(f"{v:g}") == v for v in values) else numbers(values)


def amount(value: Any, unit: str) -> str:
    return f"{value if isinstance(value, str) else texts([value])[0]} {unit}".strip()


def describe(values: Mapping[str, Any], units: Mapping[str, str]) -> str:
    return ", ".join(f"{name} = {amount(value, units[name])}" for name, value in values.items())


def show_heading(sweep: "Sweep") -> None:
    show(sweep.title, style="bold")
    if len(weathers := sweep.about["weather"]) == 1:
        show_weather(*weathers.values())
    show()


def warn_of_some(warnings: Sequence[str], most: int, rest: str) -> None:
    """`rest` says where the others are."""
    warn(warnings[:most])
    if len(warnings) > most:
        warn([f"and {len(warnings) - most:,} more; {rest}"])


def say_failures(errors: Mapping[int, str], among: str, label: Callable[[int], str], rest: str) -> None:
    """Each message once, under the first case that gave it. `label` describes a case by its position."""
    say(f"{len(errors):,} of {among} failed:", style="red")
    alike: dict[str, list[int]] = {}
    for number, message in errors.items():
        alike.setdefault(message, []).append(number)
    for message, (first, *others) in list(alike.items())[:MESSAGES_SHOWN]:
        say(f"  {label(first)}{f', and {len(others):,} more' * bool(others)}:", style="red")
        say(textwrap.indent(message, "    "))
    if len(alike) > MESSAGES_SHOWN:
        say(f"  and more; {rest}", style="red")


def say_troubles(sweep: "Sweep") -> None:
    def label(number: int) -> str:
        return describe({name: values[number] for name, values in sweep.inputs.items()}, sweep.units)

    warn_of_some(sweep.notes(), MESSAGES_SHOWN, "--json and --out have them all")
    if sweep.errors:
        say_failures(sweep.errors, f"{len(sweep):,} cases", label, "--json, --csv and --out have every message")


def say_written(sweep: "Sweep", out: Path | None, csv: Path | None) -> None:
    """Writes the CSV file first."""
    if csv:
        sweep.save_csv(csv)
    for path in filter(None, (out, csv)):
        say(f"{len(sweep):,} cases written to {path}")
