"""Runs a case from its start to its end, with its history in memory or in a file."""

from collections.abc import Callable
from pathlib import Path

from sundeck.engine.faults import Fault, InputError, SimulationError
from sundeck.engine.output_files import check_writable, replacing
from sundeck.engine.results.result import Result
from sundeck.engine.run.case import Case
from sundeck.engine.run.simulation import Progress, Simulation
from sundeck.engine.run.source_cache import SourceCache


def simulate(
    case: Case,
    *,
    out: str | Path | None = None,
    record: bool = True,
    interpret: bool = False,
    progress: Progress | None = None,
    cache: SourceCache | None = None,
    finish: Callable[[Result], None] | None = None,
) -> Result:
    """Run a case. The history goes to the file `out` as it is made, or else stays in memory, if `record`.

    `finish` may add to the result before the file is sealed. The other arguments are those of `Simulation`.
    """
    if out is not None:
        _check_output(Path(out), case)
    simulation = Simulation(case, record=record or out is not None, interpret=interpret, cache=cache)
    if out is not None:
        return _simulate_into(Path(out), simulation, progress, finish)
    simulation.advance(progress=progress)
    result = simulation.result()
    if finish:
        finish(result)
    return result


def _simulate_into(
    out: Path, simulation: Simulation, progress: Progress | None, finish: Callable[[Result], None] | None
) -> Result:
    from sundeck.engine.results.hdf5 import HistoryInFile, HistoryWriter

    failure = None
    with replacing(out) as draft:
        with HistoryWriter(draft, simulation.units, simulation.timeline) as writer:
            try:
                simulation.advance(progress=progress, keep=writer.append)
            except SimulationError as error:
                failure = error
            result = simulation.result(writer.recording())
            if finish and not failure:
                finish(result)
            writer.seal(result)
        if failure:
            kept = draft.replace(out.with_suffix(f".failed{out.suffix}"))
            raise type(failure)(f"{failure}\nThe history up to then is in {kept}") from failure.__cause__
    result.recording = HistoryInFile(out.resolve(), writer.identity, simulation.units, simulation.timeline)
    return result


def _check_output(out: Path, case: Case) -> None:
    check_writable(out)
    named = [file.path for file in case.plan.snapshot.files.values()]
    inputs = [case.base.path, *named, case.weather and Path(case.weather.file)]
    if out.exists() and any(path and path.is_file() and out.samefile(path) for path in inputs):
        raise InputError(Fault("is read by this run; give the history another name", str(out)))
