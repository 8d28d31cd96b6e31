"""Loading a deck, running it, and opening a saved result."""

from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

from sundeck.analysis.result import Result, open_result
from sundeck.analysis.runs import run_case
from sundeck.engine.deck.entry import Entry, Origin
from sundeck.engine.deck.weather import WeatherChoice
from sundeck.engine.faults import Fault, InputError
from sundeck.engine.results.end_state import EndState
from sundeck.engine.run.case import Case, prepare
from sundeck.engine.run.deck import Deck
from sundeck.engine.run.verification import Verify

if TYPE_CHECKING:
    from sundeck.trnsys.printers.files import PrinterFiles

DeckChoice = Deck | str | Path
StartState = EndState | Result | str | Path | None
TRNSYS_SUFFIXES = (".dck", ".trd")


def load(deck: DeckChoice) -> Deck:
    """A deck from a file, TOML or TRNSYS's, or a shipped one by its name, such as "solar-heat-pump/parallel"."""
    if isinstance(deck, Deck):
        return deck
    if str(deck).lower().endswith(TRNSYS_SUFFIXES):
        from sundeck.trnsys.deck import TrnsysDeck

        return TrnsysDeck(deck)
    return Deck.read(deck)


def end_state_of(given: StartState) -> EndState | None:
    if given is None or isinstance(given, EndState):
        return given
    if isinstance(given, str | Path):
        result = open_result(given)
        with Entry(given, Origin(str(given))).blamed():
            return result.end_state
    if not isinstance(given, Result):
        advice = "give a result's end_state, or a history file. For a simulation that is result().end_state"
        raise InputError(Fault(f"is a {type(given).__name__}; {advice}", key="start_state"))
    return given.end_state


def printer_files(
    case: Case, out_dir: str | Path | None = None, out: str | Path | None = None
) -> "PrinterFiles | None":
    """The case's printers, checked, if it has any."""
    if not case.table("printers").table():
        return None
    from sundeck.trnsys.printers.files import PrinterFiles

    return PrinterFiles(case, out_dir, out)


def run(
    deck: DeckChoice,
    weather: WeatherChoice = None,
    step: str | float | None = None,
    set: Mapping[str, Any] | None = None,
    *,
    start_state: StartState = None,
    out: str | Path | None = None,
    out_dir: str | Path | None = None,
    record: bool = True,
    verify: Verify = False,
    interpret: bool = False,
    progress: Callable[[float], None] | None = None,
) -> Result:
    """Simulate a deck, with the files that it names as they are now.

    Parameters
    ----------
    deck
        A `Deck`, a file, or the name of a shipped deck.
    weather
        A `Weather`, a file or a built-in name, in place of the deck's.
    step
        Of the history, such as "15 min"; a bare number is in hours.
    set
        Values for variables and for parameters such as "tank.volume". A bare number is in the deck's unit.
    start_state
        The `end_state` of another run of this system, or its result or history file. It replaces the initial values
        and the warm-up. The period stays that of the deck.
    out
        An HDF5 file, to which the history goes as it is made.
    out_dir
        The folder for printer files, which otherwise go beside the deck. `result.extras["printer_files"]` lists them.
    record
        Whether to keep the history in memory, if there is no file for it.
    verify
        Whether to repeat the run at a much tighter accuracy, which gives `result.error_estimates`. That takes
        several times as long. With "auto" it is done only if it adds less than about two seconds.
    interpret
        Whether to run as plain Python, with no compiler. That is several thousand times slower, but `breakpoint()`,
        `print` and tracebacks work inside components and inside the solver.
    progress
        Is called now and then with the share that is done.
    """
    if verify not in (True, False, "auto"):
        raise InputError(Fault(f'must be True, False or "auto", not {verify!r}', key="verify"))
    case = prepare(load(deck), weather, step, set).starting_from(end_state_of(start_state))
    printers = printer_files(case, out_dir, out)
    record = record or printers is not None
    result = run_case(case, out=out, record=record, verify=verify, interpret=interpret, progress=progress)
    if printers:
        result.extras["printer_files"] = list(map(str, printers.write(result)))
    return result


def open(path: str | Path) -> Result:
    """The result in a history file. Opening it runs no code."""
    return open_result(path)
