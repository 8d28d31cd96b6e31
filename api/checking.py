"""Looking for faults in all of a deck's tables."""

from collections.abc import Callable, Mapping
from typing import Any

from sundeck.analysis.runs import check_case, economics_of
from sundeck.engine.deck.weather import WeatherChoice
from sundeck.engine.faults import Faults, InputError
from sundeck.engine.run.case import Case, draft
from sundeck.engine.run.constants import SoundConstants
from sundeck.engine.run.deck import Deck
from sundeck.reading.notes import Notes, merged
from sundeck.running import DeckChoice, load, printer_files


def check(
    deck: DeckChoice,
    weather: WeatherChoice = None,
    step: str | float | None = None,
    set: Mapping[str, Any] | None = None,
) -> list[str]:
    """Raise an `InputError` with every fault in a deck, without running it. Gives the warnings.

    An entry that names something at fault is passed over. Series, users' equations, printers and trial cases of the
    sweep are checked once the system is sound.
    """
    return examine(deck, weather, step, set).warnings


def examine(deck: DeckChoice, weather: WeatherChoice, step: str | float | None, set: Mapping[str, Any] | None) -> Notes:
    """As `check`, with how the columns of the deck's files were understood."""
    faults, warnings, of_sweep = Faults(), [], Notes()
    deck = load(deck)
    case = draft(deck.plan, weather, step, set, faults)
    sound = SoundConstants(case.plan, case.constants)
    if faults.found:
        case.constants = sound
        with faults.gather():
            economics_of(case)
    else:
        with faults.gather():
            warnings = check_case(case)
        with faults.gather():
            printer_files(case)
    if case.table("methods").value:
        with faults.gather():
            _check_methods(case, sound.at_fault)
    if case.table("sweep").value:
        with faults.gather():
            of_sweep = _check_sweep(deck, weather, step, set, sound.at_fault)
    faults.raise_any()
    return Notes(case.tables + merged(of_sweep.tables), warnings + of_sweep.warnings)


def _check_methods(case: Case, at_fault: Callable[[str], bool]) -> None:
    from sundeck.analysis.comparison.table import read_methods

    plane = case.table("methods").get("plane", "")
    try:
        read_methods(case)
    except InputError as error:
        known = plane.place("").key if at_fault(str(plane.value)) else None
        raise InputError(*(fault for fault in error.faults if fault.key != known)) from None


def _check_sweep(
    deck: Deck,
    weather: WeatherChoice,
    step: str | float | None,
    set: Mapping[str, Any] | None,
    at_fault: Callable[[str], bool],
) -> Notes:
    from sundeck.analysis.sweeps.checking import check_cases
    from sundeck.analysis.sweeps.request import Request

    request = Request(load)
    study = request.study(deck, weather, step, set)
    if any(at_fault(wish.name) for wish in request.wishes):
        request.wishes = [wish for wish in request.wishes if not at_fault(wish.name)]
        request.ranges(study, pairs=request.samples is not None)
        return Notes()
    cases = request.make_cases(study)
    check_cases(study, cases)
    return cases.notes
