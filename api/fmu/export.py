"""Packs a deck with its files into an FMU."""

import json
import re
import sys
import tempfile
import uuid
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from sundeck.engine.deck.entry import Entry
from sundeck.engine.deck.files import weather_files
from sundeck.engine.deck.snapshot import Snapshot, digest_of
from sundeck.engine.faults import Fault, InputError
from sundeck.engine.output_files import check_writable, replacing
from sundeck.engine.plan.interface import Interface
from sundeck.engine.plan.plan import Plan
from sundeck.engine.run.case import prepare
from sundeck.engine.run.deck import Deck
from sundeck.running import DeckChoice, load
from sundeck.simulation import Simulation

AFTER_A_RUN = ("economics", "methods", "sweep", "printers")  # tables that an FMU has no use for
SCRIPT = """import ctypes

from sundeck.fmu import slave

# PythonFMU runs this file for each instance, and then drops a reference to its globals that it never took.
ctypes.pythonapi.Py_IncRef(ctypes.py_object(globals()))


class {name}(slave.DeckSlave):
    pass
"""


def export_fmu(
    deck: DeckChoice,
    out: str | Path,
    weather: str | Path | None = None,
    step: str | float | None = None,
    set: Mapping[str, Any] | None = None,
    *,
    inputs: Iterable[str] = (),
    outputs: Iterable[str] = (),
) -> Path:
    """Write a deck, with its weather, data and Python files, as a co-simulation FMU of FMI 2.0.

    The program that imports it needs Python with Sundeck installed.

    Parameters
    ----------
    deck, weather, step, set
        As for `run`, but the weather is a file or a name.
    out
        The file to write, whose name ends in .fmu.
    inputs, outputs
        As for a `Simulation`. With no outputs, the deck's reports are the outputs.
    """
    try:
        from pythonfmu import FmuBuilder
    except ImportError:
        raise InputError('exporting an FMU needs PythonFMU; run: pip install "sundeck[fmu]"') from None
    from sundeck.fmu.slave import ABOUT, DECK, FOLDER

    out, deck = Path(out), _with_weather(load(deck), weather)
    inputs, outputs = ([names] if isinstance(names, str) else list(names) for names in (inputs, outputs))
    if out.suffix != ".fmu":
        raise InputError(Fault("the name of an FMU must end in .fmu", str(out)))
    check_writable(out)
    Simulation(deck, None, step, set, inputs=inputs, outputs=outputs, record=False)  # for its faults
    case = prepare(Plan(deck.plan.snapshot, Interface(tuple(map(deck.spelling, inputs)))), None, step, set)
    outputs = outputs or [report.name for report in case.plan.reporting.reports]
    if not outputs:
        raise InputError("the deck has no reports, so name at least one output")
    if both := [name for name in outputs if name in inputs]:
        raise InputError(f'"{both[0]}" is both an input and an output; an FMU lets its inputs be read too')

    digest = digest_of((case.snapshot.digest(), inputs, outputs))
    about = {
        "name": re.sub(r"\W|^(?=\d)|^$", "_", out.stem, flags=re.ASCII),
        "title": deck.title,
        "guid": str(uuid.UUID(digest)),
        "holds": case.settings.hold,
        "inputs": {name: deck.spelling(name) for name in inputs},
        "outputs": {name: deck.spelling(name) for name in outputs},
    }
    # Python knows a module by its name, so two FMUs in one process must differ in that.
    module, paths = f"sundeck_fmu_{digest[:16]}", list(sys.path)
    with tempfile.TemporaryDirectory() as scratch, replacing(out) as draft:
        folder, script = Path(scratch, "files", FOLDER), Path(scratch, f"{module}.py")
        folder.mkdir(parents=True)
        (folder / DECK).write_text(_pack(case.snapshot, folder), encoding="utf-8")
        (folder / ABOUT).write_text(json.dumps(about), encoding="utf-8")
        script.write_text(SCRIPT.format(name=f"Deck{digest[:16]}"), encoding="utf-8")
        try:
            draft.write_bytes(FmuBuilder.build_FMU(script, Path(scratch, "built.fmu"), [folder]).read_bytes())
        except InputError as error:
            advice = "a component class must be in a file that the deck names under python"
            problem = f"the packed deck does not run ({error.faults[0].message}); {advice}"
            raise InputError(Fault(problem, deck.name)) from None
        finally:
            sys.path[:] = paths
            sys.modules.pop(module, None)
    return out


def _with_weather(deck: Deck, weather: str | Path | None) -> Deck:
    if weather is None:
        return deck
    if not isinstance(weather, str | Path):
        raise InputError(Fault("must be a file or a built-in name, so that it can be packed", key="weather"))
    source = str(Path(weather).resolve()) if Path(weather).is_file() else str(weather)
    own = deck.root.get("simulation", {}).get("weather").plain()
    deck = deck.copy().simulation(weather=source)
    is_averaged = isinstance(own, dict) and own.get("average_day")
    return deck.simulation(weather={"source": source, "average_day": True}) if is_averaged else deck


def _pack(whole: Snapshot, folder: Path) -> str:
    """Write the deck's files into a folder, and return the deck's text. Files that stood together stay together."""
    root, parents = whole.deck.root, dict[Path, Path]()
    deck = Deck(root.holding({key: one for key, one in root.value.items() if key not in AFTER_A_RUN}))
    snapshot = Snapshot(deck, whole.store)

    def packed(path: Path) -> str:
        place = parents.setdefault(path.parent, Path("files", str(len(parents) + 1))) / path.name
        (folder / place).parent.mkdir(parents=True, exist_ok=True)
        (folder / place).write_bytes(snapshot.store.on_disk(path).read_bytes())
        return place.as_posix()

    for python in snapshot.outline.modules:
        for file in python.files[1:]:
            packed(file.path.resolve())
    named: list[Entry] = [*snapshot.outline.named_files(), *weather_files(deck.root)]
    return deck.toml_with({(entry.origin, entry.key): packed(entry.path().resolve()) for entry in named})
