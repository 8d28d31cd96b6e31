"""Chooses the kind of report, and writes its file."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from sundeck.analysis.report.drawing.svg import MAX_BOXES, can_draw, draw
from sundeck.analysis.report.inputs import system_section
from sundeck.analysis.report.page import Page
from sundeck.analysis.report.run import run_page
from sundeck.analysis.report.side_by_side import side_by_side_page
from sundeck.analysis.report.units import Units
from sundeck.engine.faults import Fault, InputError
from sundeck.engine.output_files import check_writable, replacing
from sundeck.engine.plan.system import describe_system
from sundeck.engine.results.result import Result
from sundeck.engine.run.deck import Deck

PAGES = (".html", ".htm")


def report(subject: Any, out: str | Path, units: str | None = None) -> Path:
    """Write one HTML file that works offline, and give its path. This runs no code of any deck.

    `subject` is a run, a sweep, an optimum, a sensitivity or a comparison, or the file of a run or a sweep.
    A list of runs, or a dict of them by label, is set side by side. `units` is "si" or "us"; by default the deck's.
    """
    check_report(out, units)
    return _write(Path(out), page_of(subject, Units(units)).html())


def check_report(out: str | Path, units: str | None = None) -> None:
    """Refuse a report that could not be written, before any work is done."""
    Units(units)
    _check_name(Path(out), PAGES)


def diagram(deck: Deck, out: str | Path) -> Path:
    """Draw a deck without running it, as a .svg file or as a .html page, and give the file's path."""
    out = Path(out)
    _check_name(out, (".svg", *PAGES))
    plan = deck.plan
    plan.faults.raise_any()
    system = describe_system(plan.wiring)
    if not can_draw(system):
        count = len(system["components"])
        raise InputError(Fault(f"has {count:,} components, and a diagram shows 1 to {MAX_BOXES}", deck.name))
    if out.suffix.lower() == ".svg":
        return _write(out, f"{draw(system, deck.title)}\n")
    sections = {"System": system_section(system, deck.title)}
    return _write(out, Page("Diagram", deck.title, deck.description, sections=sections).html())


def page_of(subject: Any, units: Units) -> Page:
    if isinstance(subject, Mapping | list | tuple):
        return _page_of_several(subject, units)
    if isinstance(subject := _opened(subject), Result):
        return run_page(subject, units)
    from sundeck.analysis.report.studies import study_page  # a run's report need not load the studies

    return study_page(subject, units)


def _page_of_several(subjects: Mapping[str, Any] | Sequence[Any], units: Units) -> Page:
    given = list(subjects.values() if isinstance(subjects, Mapping) else subjects)
    if not given:
        raise InputError("there is nothing to report on: the list of runs is empty")
    if len(given) == 1:
        return page_of(given[0], units)
    runs = [_opened(one) for one in given]
    for one, run in zip(given, runs, strict=True):
        if not isinstance(run, Result):
            name = str(one) if isinstance(one, str | Path) else type(one).__name__
            raise InputError(Fault("is not a single run, and only those go side by side; report on it alone", name))
    choices = (
        [str(label) for label in subjects] if isinstance(subjects, Mapping) else [],
        [Path(one).stem for one in given if isinstance(one, str | Path)],
        [run.title for run in runs],
        [f"Run {k + 1}" for k in range(len(runs))],
    )
    labels = next(labels for labels in choices if len(set(labels)) == len(runs))
    return side_by_side_page(dict(zip(labels, runs, strict=True)), units)


def _opened(subject: Any) -> Any:
    if not isinstance(subject, str | Path):
        return subject
    import h5py

    from sundeck.analysis.sweeps import hdf5 as sweep_file
    from sundeck.engine.results.hdf5 import open_history

    try:
        with h5py.File(subject, "r", locking=False) as file:
            is_sweep = str(file.attrs.get("format")) == sweep_file.KIND
    except (OSError, ValueError, KeyError, RuntimeError):
        is_sweep = False  # and opening it as a history says what is wrong
    return sweep_file.read(Path(subject)) if is_sweep else open_history(subject)


def _check_name(out: Path, endings: Sequence[str]) -> None:
    check_writable(out)
    # This also keeps a slip of the hand from replacing a deck or a history.
    if out.suffix.lower() not in endings:
        wanted = " or ".join(ending for ending in endings if ending != ".htm")
        raise InputError(Fault(f"the name must end in {wanted}, such as {out.stem}{endings[0]}", str(out)))


def _write(out: Path, text: str) -> Path:
    with replacing(out) as draft:
        draft.write_text(text, encoding="utf-8")
    return out
