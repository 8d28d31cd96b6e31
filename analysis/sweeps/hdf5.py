"""The sweep file. docs/sweeps.md describes its format."""

import json
from pathlib import Path
from typing import Any

import h5py
import numpy as np

from sundeck.analysis.sweeps.result import ERROR, Sweep
from sundeck.engine.output_files import replacing
from sundeck.engine.results.hdf5_files import PACKING, reading, writing
from sundeck.engine.version import VERSION

KIND = "sundeck sweep"
FORMAT = 1
MONTH, RECORD = "month", "sweep"
TABLES = {"total": "{}", "monthly": "{}_monthly", "checks": "{}"}  # and how their datasets are named


class _Writer:
    def __init__(self, file: h5py.File) -> None:
        self.file = file
        self.taken = {RECORD}

    def free(self, name: str) -> str:
        name = name.replace("/", " per ")
        while name in self.taken:
            name += "_"
        self.taken.add(name)
        return name

    def dataset(self, name: str, values: Any, unit: str = "", scales: list[h5py.Dataset] | None = None) -> h5py.Dataset:
        """With no `scales`, it is one itself."""
        values, name = np.asarray(values), self.free(name)
        if values.dtype.kind in "OU":
            texts = np.array([text.replace("\0", "") for text in values.ravel().tolist()], object)
            made = self.file.create_dataset(name, data=texts.reshape(values.shape), dtype=h5py.string_dtype())
        else:
            made = self.file.create_dataset(name, data=values, **PACKING if values.size else {})
        if unit:
            made.attrs["units"] = unit
        if scales is None:
            made.make_scale(name)
        for dimension, scale in zip(made.dims, scales or (), strict=False):
            dimension.attach_scale(scale)
        return made


def save(sweep: Sweep, path: Path) -> None:
    # Through a Python file, so that a full disk is an OSError and not an error deep in the HDF5 library.
    with replacing(path) as draft, writing(draft) as (file, _):
        writer, scales, beside = _Writer(file), [], []
        axes: dict[str, dict[str, str]] = {}
        for (axis, columns), length in zip(sweep.axes.items(), sweep.shape, strict=True):
            scale = writer.dataset(axis, columns.get(axis, np.arange(1, length + 1)), sweep.units.get(axis, ""))
            scales.append(scale)
            axes[axis] = {}
            for name, values in columns.items():
                made = scale if name == axis else writer.dataset(name, values, sweep.units[name], [scale])
                axes[axis][name] = made.name
                beside += [made.name[1:]] * (name != axis)
        months = writer.dataset(MONTH, np.array(sweep.months, object))

        tables: dict[str, dict[str, str]] = {table: {} for table in TABLES}
        for table, form in TABLES.items():
            for name, figures in getattr(sweep, table).items():
                grid = figures.reshape(*sweep.shape, *figures.shape[1:])
                made = writer.dataset(form.format(name), grid, sweep.units.get(name, ""), [*scales, months])
                tables[table][name] = made.name
        errors = np.array([sweep.errors.get(k, "") for k in range(len(sweep))], object)
        failures = writer.dataset(ERROR, errors.reshape(sweep.shape), scales=scales)

        warnings: dict[tuple[str, ...], list[int]] = {}
        for k, texts in sweep.warnings.items():
            warnings.setdefault(tuple(texts), []).append(k)
        summary = {"axes": axes, "months": months.name, "errors": failures.name, **tables}
        file[f"{RECORD}/summary"] = json.dumps(
            summary
            | {"title": sweep.title, "units": sweep.units, "warnings": [*warnings.items()], "about": sweep.about}
        )
        title = sweep.title.replace("\0", "")
        file.attrs.update(format=KIND, format_version=FORMAT, sundeck_version=VERSION, title=title)
        if beside:
            file.attrs["coordinates"] = " ".join(beside)


def read(path: Path) -> Sweep:
    with reading(path, KIND, FORMAT) as file:
        summary = json.loads(file[f"{RECORD}/summary"][()])

        def values(name: str) -> Any:
            return (file[name].asstr() if h5py.check_string_dtype(file[name].dtype) else file[name])[()]

        errors = values(summary["errors"])
        tables = {
            table: {
                name: (grid := values(place)).reshape(errors.size, *grid.shape[errors.ndim :])
                for name, place in summary[table].items()
            }
            for table in TABLES
        }
        return Sweep(
            title=summary["title"],
            axes={
                axis: {name: values(place).tolist() for name, place in columns.items()}
                for axis, columns in summary["axes"].items()
            },
            units=summary["units"],
            total=tables["total"],
            months=values(summary["months"]).tolist(),
            monthly=tables["monthly"],
            checks=tables["checks"],
            errors={k: text for k, text in enumerate(errors.ravel().tolist()) if text},
            warnings=dict(sorted((k, tuple(texts)) for texts, members in summary["warnings"] for k in members)),
            about=summary["about"],
        )
