"""What the commands share for the terminal. Results go to standard output, and all else to standard error."""

import json
import logging
import os
import re
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from itertools import islice
from typing import Any

PIPED_WIDTH = 160
UNUSED_SHOWN = 12  # columns of a table
PATIENCE = 0.5  # s before a progress bar appears


def plain(text: object) -> str:
    """A user's text with nothing in it that a terminal would obey."""
    return re.sub(r"[\x00-\x09\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]", "?", str(text))


@cache
def console(stderr: bool = False) -> Any:
    from rich.console import Console

    width = None if (sys.stderr if stderr else sys.stdout).isatty() else PIPED_WIDTH
    return Console(stderr=stderr, markup=False, highlight=False, emoji=False, width=width)


def show(text: str = "", style: str | None = None) -> None:
    """A line of the result."""
    console().print(plain(text), style=style, soft_wrap=True)


def say(text: str, style: str | None = None) -> None:
    """A line about the work."""
    console(stderr=True).print(plain(text), style=style, soft_wrap=True)


def warn(warnings: Iterable[str]) -> None:
    for warning in warnings:
        say(f"warning: {warning}", style="yellow")


def show_json(value: Any) -> None:
    from sundeck.engine.results.result import defined

    print(json.dumps(defined(value), indent=2))


def numbers(values: Sequence[float | None]) -> list[str]:
    """`sundeck.engine.results.text.numbers`, imported late so that `--help` does not wait for NumPy."""
    from sundeck.engine.results import text

    return text.numbers(values)


def show_table(header: Sequence[str], sections: Sequence[Sequence[Sequence[str]]], text_columns: int = 1) -> None:
    """Rows of text, in sections with a rule between them. Columns after the first `text_columns` are figures.

    Figures are never cut or wrapped: what does not fit goes into a further table, with the first column again.
    """
    from rich import box
    from rich.table import Table

    rows = [row for section in sections for row in section]
    widths = [max(len(line) for row in (header, *rows) for line in row[k].split("\n")) + 2 for k in range(len(header))]
    pages: list[list[int]] = [list(range(text_columns))]
    for k in range(text_columns, len(header)):
        if len(pages[-1]) > text_columns and sum(widths[c] for c in pages[-1]) + widths[k] > console().width:
            pages.append([0])
        pages[-1].append(k)
    for page in pages:
        table = Table(box=box.HORIZONTALS, show_edge=False, pad_edge=False, padding=(0, 1, 0, 0))
        for k in page:
            figures = k >= text_columns
            table.add_column(plain(header[k]), justify="right" if figures else "left", no_wrap=figures or k == 0)
        for section in sections:
            for row in section:
                table.add_row(*(plain(row[k]) for k in page))
            table.add_section()
        console().print(table)
        show()


def show_columns(columns: Mapping[str, Sequence[str]], sections: Sequence[int] = ()) -> None:
    """A table from its columns, by their headings. `sections` are the counts of rows between its rules."""
    rows = zip(*columns.values(), strict=True)
    show_table(list(columns), [list(islice(rows, count)) for count in sections] or [list(rows)])


def show_figures(header: Sequence[str], figures: Mapping[str, tuple[float, str]]) -> None:
    """A row for each figure, with its own decimals and its unit."""
    texts = {name: numbers([value])[0] for name, (value, _) in figures.items()}
    width = max(map(len, texts.values()))
    show_table(header, [[[name, texts[name].rjust(width), unit] for name, (_, unit) in figures.items()]], 3)


def show_weather(weather: Mapping[str, Any]) -> None:
    show(f"{'Synthetic weather' if weather['synthetic'] else 'Weather'}: {weather['name']} ({weather['origin']})")


def show_reading(reading: Mapping[str, Any]) -> None:
    """How a table's columns were understood."""
    show(f"{reading['file']}: {reading['layout']}")
    rows = [[column["header"], column["use"], column["meaning"]] for column in reading["columns"]]
    unused = ", ".join(reading["unused"][:UNUSED_SHOWN]) + ", ..." * (len(reading["unused"]) > UNUSED_SHOWN)
    show_table(("column", "used as", "read as"), [rows + [["others", "not used", unused]] * bool(unused)], 3)


def _new_bar() -> Any:
    from rich import progress

    columns = (progress.BarColumn(), progress.TaskProgressColumn(), progress.TimeRemainingColumn())
    label_column = progress.TextColumn("{task.description}", markup=False)
    return progress.Progress(label_column, *columns, console=console(stderr=True), transient=True)


@contextmanager
def progress_bar(label: str) -> Iterator[Callable[[float], None]]:
    """Gives a function to call with the share done. The bar appears on a terminal, once the work has taken a while."""
    started = time.monotonic()
    with ExitStack() as stack:
        bars: list[Any] = []

        def update(share: float) -> None:
            if not bars and share < 1 and time.monotonic() - started > PATIENCE and sys.stderr.isatty():
                bar = _new_bar()
                bars.extend([stack.enter_context(bar), bar.add_task(plain(label), total=1)])
            if bars:
                bars[0].update(bars[1], completed=share)

        yield update


@contextmanager
def showing_tracebacks(of_all: bool) -> Iterator[None]:
    """Shows the traceback of an exception in a user's code, ahead of the message that is made of it.

    That is done for one that stops a run, and if `of_all`, also for one in `prepare` or `series`.
    """
    try:
        yield
    except Exception as error:
        import traceback
        from bdb import BdbQuit

        from sundeck.engine.faults import ComponentError

        if isinstance(error, BdbQuit):
            raise KeyboardInterrupt from None
        if error.__cause__ and (of_all or isinstance(error, ComponentError)):
            for line in "".join(traceback.format_exception(error.__cause__)).splitlines():
                say(line)
        raise


class _CompileProgress(logging.Handler):
    """Shows the compiler's records as a bar on a terminal, and elsewhere as one line for the whole command."""

    def __init__(self) -> None:
        super().__init__()
        self._bar: Any = None

    def emit(self, record: logging.LogRecord) -> None:
        share = getattr(record, "share", 1.0)
        if self._bar:
            self._bar.update(self._bar.task_ids[0], completed=share)
            if share == 1:
                self._bar.stop()
                self._bar = None
        elif share < 1 and not (sys.stderr.isatty() and self._start_bar()):
            say("Compiling what this deck needs, which takes a few seconds. Later runs start at once.", style="dim")
            self.setLevel(logging.CRITICAL)

    def _start_bar(self) -> bool:
        from rich.errors import LiveError

        bar = _new_bar()
        bar.add_task("Compiling, for the first run only", total=1)
        with suppress(LiveError):  # older versions of rich show only one bar at a time
            bar.start()
            self._bar = bar
        return self._bar is not None


def set_up() -> None:
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            # Windows gives redirected output a legacy code page, which lacks symbols such as φ and the tables' rules.
            is_chosen = stream.isatty() or os.environ.get("PYTHONIOENCODING", "").lower().startswith("utf")
            stream.reconfigure(encoding=None if is_chosen else "utf-8", errors="replace")
    compiling = logging.getLogger("sundeck.compile")
    compiling.setLevel(logging.INFO)
    compiling.addHandler(_CompileProgress())
