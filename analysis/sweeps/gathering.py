"""Gathers the rows of a study's cases into a `Sweep`."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from sundeck.analysis.sweeps.cases import Cases
from sundeck.analysis.sweeps.result import ERROR, Sweep
from sundeck.analysis.sweeps.runner import Layout, Row
from sundeck.analysis.sweeps.study import Study
from sundeck.engine import Array, InputError
from sundeck.engine.results.result import about_weather
from sundeck.engine.version import VERSION
from sundeck.reading.units import recast, unit


def gather(study: Study, cases: Cases, rows: Sequence[Row]) -> Sweep:
    """Cases may differ in their reports and months, as those of different decks do."""
    by_layout: dict[Layout, list[int]] = {}
    for k, row in enumerate(rows):
        if not row.error:
            by_layout.setdefault(row.layout, []).append(k)
    of_list = tuple(cases.notes.warnings)
    sweep = Sweep(
        title="; ".join(dict.fromkeys(plan.snapshot.deck.title for plan in study.plans.values())),
        axes={axis: {column.name: column.shown for column in columns} for axis, columns in cases.axes.items()},
        units={column.name: column.unit for column in cases.columns},
        total={},
        months=list(dict.fromkeys(month for layout in by_layout for month in layout.months)),
        monthly={},
        checks={},
        errors={k: row.error for k, row in enumerate(rows) if row.error},
        warnings={
            k: of_list + row.warnings for k, row in enumerate(rows) if (of_list or row.warnings) and not row.error
        },
        about=_about(study) | {"simulations": sum(not (row.shared or row.error) for row in rows)},
    )
    for layout, members in by_layout.items():
        _place(sweep, layout, members, np.array([rows[k].numbers for k in members]))
    return sweep


def _place(sweep: Sweep, layout: Layout, members: list[int], numbers: Array) -> None:
    def column(table: dict[str, Array], name: str, *more: int) -> Array:
        if name not in table:
            table[name] = np.full((len(sweep), *more), np.nan)
        return table[name]

    first_month = len(layout.names) + len(layout.checks)
    by_month = numbers[:, first_month:].reshape(len(members), len(layout.months), layout.reports)
    places = np.ix_(members, [sweep.months.index(month) for month in layout.months])
    taken = {ERROR, *layout.checks, *(name for columns in sweep.axes.values() for name in columns)}
    for k, (name, own) in enumerate(zip(layout.names, layout.units, strict=True)):
        name = f"{name}.total" if name in taken else name
        if not _alike(own, sweep.units.get(name, own)):
            name = f"{name} [{own}]"
        shown = sweep.units.setdefault(name, own)
        column(sweep.total, name)[members] = recast(numbers[:, k], own, shown)
        if k < layout.reports:
            column(sweep.monthly, name, len(sweep.months))[places] = recast(by_month[:, :, k], own, shown)
    for k, name in enumerate(layout.checks, len(layout.names)):
        column(sweep.checks, name)[members] = numbers[:, k]


def _alike(one: str, other: str) -> bool:
    """Whether one unit converts to the other. Currencies have no dimension, and do not."""
    with suppress(InputError):
        measured = any(unit(one).dimension) or "%" in (one, other)
        return one == other or (measured and unit(one).dimension == unit(other).dimension)
    return one == other


def _about(study: Study) -> dict[str, Any]:
    return {
        "sundeck_version": VERSION,
        "decks": {label: plan.snapshot.deck.to_toml() for label, plan in study.plans.items()},
        "weather": {label: about_weather(weather) for label, weather in study.all_weather().items()},
        "step": study.step,
        "set": {name: str(value) for name, value in study.fixed.items()},
    }
