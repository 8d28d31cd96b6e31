"""The history file. docs/results.md describes its format."""

import copy
import json
import secrets
from collections.abc import Mapping
from contextlib import ExitStack
from dataclasses import asdict
from functools import partial
from pathlib import Path
from typing import Any, Self

import h5py
import numpy as np

from sundeck.engine.contract.parameters import Array
from sundeck.engine.faults import Fault, InputError
from sundeck.engine.output_files import replacing
from sundeck.engine.results.audit import Audit, EnergyFlow
from sundeck.engine.results.end_state import EndState
from sundeck.engine.results.hdf5_files import PACKING, reading, uninterrupted, writing
from sundeck.engine.results.history import Recording, Timeline
from sundeck.engine.results.reports import Days, Histogram, Report
from sundeck.engine.results.result import Result, Setup
from sundeck.engine.version import VERSION
from sundeck.reading.dimension import Dimension
from sundeck.reading.units import Quantity

KIND = "sundeck history"
FORMAT = 2
CHUNK = 16384
PLAIN = ("title", "unconverged_steps", "warnings", "statistics", "figures", "extras")  # of a result, as they are


class HistoryWriter:
    """Writes block by block. The file counts as a history only once it is sealed."""

    @uninterrupted()
    def __init__(self, path: Path, units: Mapping[str, str], timeline: Timeline) -> None:
        self.timeline = timeline
        self.identity = secrets.token_hex(8)
        self.count = 0
        self._closing = ExitStack()
        self.file, self._check = self._closing.enter_context(writing(path, rdcc_nbytes=2 * 8 * CHUNK))
        self._epoch = np.datetime64(f"{timeline.dates[0, 0]:04}-01-01")
        self._time = self._growing("time", f"seconds since {self._epoch}")
        self._time.make_scale("time")
        self._time.attrs["long_name"] = "start of the step, in local standard time"
        self._series = {name: self._growing(name, unit) for name, unit in units.items()}
        for dataset in self._series.values():
            dataset.dims[0].attach_scale(self._time)

    def _growing(self, name: str, unit: str) -> h5py.Dataset:
        dataset = self.file.create_dataset(name, (0,), "f8", maxshape=(None,), chunks=(CHUNK,), **PACKING)
        dataset.attrs["units"] = unit
        return dataset

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *details: Any) -> None:
        self._closing.__exit__(*details)

    @uninterrupted()
    def append(self, block: Array) -> None:
        times = (self.timeline.stamps(self.count, block.shape[1]) - self._epoch) / np.timedelta64(1, "s")
        for dataset, values in zip((self._time, *self._series.values()), (times, *block), strict=True):
            dataset.resize((self.count + len(values),))
            dataset[self.count :] = values
        self.count += block.shape[1]
        self._check()

    def recording(self) -> Recording:
        """The series written so far, for as long as the file is open."""
        units = {name: dataset.attrs["units"] for name, dataset in self._series.items()}
        return _OpenHistory(self.file, units, self.timeline)

    def seal(self, result: Result) -> None:
        setup, timeline = result.setup, self.timeline
        run = self.file.create_group("run")
        run["deck"] = setup.deck
        run["dates"], run["seconds"] = result.days.dates, result.days.seconds
        for name, daily in result.days.values.items():
            run.create_dataset(f"daily/{name}", data=daily)
        run["summary"] = json.dumps(
            {
                "setup": {name: value for name, value in asdict(setup).items() if name != "tables"} | {"deck": None},
                "tables": setup.tables,
                "timeline": [timeline.start, timeline.step, timeline.first_day],
                "series": list(self._series),
                "reports": [asdict(report) for report in result.reports],
                "seasons": result.season_dates,
                "constants": result.constants,
                "histograms": [
                    [asdict(h.report), h.edge_unit, h.edges.tolist(), h.amounts.tolist()] for h in result.binned
                ],
                "audit": asdict(result.audit),
                "error_estimates": result.error_estimates,
                **{name: getattr(result, name) for name in PLAIN},
            }
        )
        self._write_report(result)
        if result.find_end_state:
            _write_state(run.create_group("end_state"), result.end_state)
        weather = setup.weather or {}
        self.file.attrs.update(
            format=KIND,
            format_version=FORMAT,
            sundeck_version=VERSION,
            identity=self.identity,
            title=result.title.replace("\0", ""),
            weather=weather.get("name", ""),
            weather_digest=weather.get("digest", ""),
            **result.checks,
        )

    def _write_report(self, result: Result) -> None:
        """The totals and months again, for readers other than Sundeck."""
        months, units = result.rows("month"), result.units
        self.file.create_group("total").attrs.update(result.total)
        group = self.file.create_group("monthly", track_order=True)
        scale = group.create_dataset("month", data=list(months), dtype=h5py.string_dtype())
        scale.make_scale("month")
        for name in (report.name for report in result.reports if report.name != "month"):
            dataset = group.create_dataset(name, data=[row[name] for row in months.values()])
            dataset.attrs["units"] = units[name]
            dataset.dims[0].attach_scale(scale)


def _write_state(group: h5py.Group, state: EndState) -> None:
    """All values are one array, since a deck may have thousands."""
    sizes = {name: len(values) for name, values in state.values.items()}
    group["summary"] = json.dumps(vars(state) | {"values": sizes})
    group["values"] = np.concatenate([np.empty(0), *state.values.values()])


def _read_state(group: h5py.Group) -> EndState:
    summary = json.loads(group["summary"][()])
    values = np.split(group["values"][()], np.cumsum(list(summary["values"].values()), dtype=int))
    return EndState(**summary | {"values": dict(zip(summary["values"], values, strict=False))})


class _OpenHistory(Recording):
    def __init__(self, file: h5py.File, units: Mapping[str, str], timeline: Timeline) -> None:
        super().__init__(units, timeline)
        self.file = file

    def series(self, name: str) -> Array:
        return self.file[name][()]


class HistoryInFile(Recording):
    """Series that are read when they are asked for."""

    def __init__(self, path: Path, identity: str, units: Mapping[str, str], timeline: Timeline) -> None:
        super().__init__(units, timeline)
        self.path = path
        self.identity = identity

    def series(self, name: str) -> Array:
        with reading(self.path, KIND, FORMAT) as file:
            if file.attrs["identity"] != self.identity:
                raise InputError(Fault("has been replaced by another run's history; open it again", str(self.path)))
            return file[name][()]


def open_history(path: str | Path) -> Result:
    """A saved result. This runs no code from the file or its deck."""
    path = Path(path)
    with reading(path, KIND, FORMAT) as file:
        run = file["run"]
        summary = json.loads(run["summary"][()])
        setup = Setup(**summary["setup"] | {"deck": run["deck"][()].decode(), "tables": summary.get("tables", [])})
        days = Days(
            run["dates"][()], run["seconds"][()], {name: daily[()] for name, daily in run.get("daily", {}).items()}
        )
        start, step, first_day = summary["timeline"]
        units = {name: file[name].attrs["units"] for name in summary["series"]}
        plain: dict[str, Any] = {name: summary[name] for name in PLAIN}
        plain["figures"] = {name: tuple(figure) for name, figure in plain["figures"].items()}
        return Result(
            reports=[Report(**report) for report in summary["reports"]],
            days=days,
            season_dates={name: (first, last) for name, (first, last) in summary["seasons"].items()},
            constants={
                name: Quantity(value, Dimension(*powers), unit)
                for name, (value, powers, unit) in summary["constants"].items()
            },
            binned=[Histogram(Report(**r), unit, np.array(e), np.array(a)) for r, unit, e, a in summary["histograms"]],
            audit=Audit(**summary["audit"] | {"flows": [EnergyFlow(*flow) for flow in summary["audit"]["flows"]]}),
            recording=HistoryInFile(
                path.resolve(), file.attrs["identity"], units, Timeline(start, step, first_day, days.dates)
            ),
            describe=lambda: setup,
            error_estimates=summary.get("error_estimates", {}),
            find_end_state=partial(copy.copy, _read_state(run["end_state"])) if "end_state" in run else None,
            **plain,
        )


def save(result: Result, path: Path) -> None:
    recording = result.recording
    with replacing(path) as draft, HistoryWriter(draft, recording.units, recording.timeline) as writer:
        if recording.units:
            writer.append(np.array([recording.series(name) for name in recording.units]))
        writer.seal(result)
    if isinstance(recording, HistoryInFile) and recording.path == path.resolve():
        recording.identity = writer.identity
