"""Computes the series of a run a block at a time."""

import inspect
from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any, NamedTuple, cast

import numpy as np

from sundeck.engine.contract.parameters import Array
from sundeck.engine.contract.python_files import code_fault
from sundeck.engine.contract.variables import Series
from sundeck.engine.deck.clock import Block
from sundeck.engine.deck.member import Member
from sundeck.engine.faults import Faults, InputError, ParameterError
from sundeck.engine.run.case import Case
from sundeck.engine.run.instances import frozen_files
from sundeck.engine.run.source_cache import SourceCache
from sundeck.reading.notes import Notes
from sundeck.weather import Sample
from sundeck.weather.columns import NEEDS

ARRAYS_IN_A_SAMPLE = 30  # roughly, for its share of the cache

Steps = tuple[float, float, int]  # start, step and count


class _Computed(NamedTuple):
    """A component's series, the attributes of the weather's sample that were asked for, and its warnings."""

    arrays: list[Array]
    asked: set[str]
    warnings: list[str]


class _NotingSample:
    """A sample that notes what is asked of it, so that only those columns of the weather need be sound."""

    def __init__(self, sample: Sample, asked: set[str]) -> None:
        self._sample, self._asked = sample, asked

    def __getattr__(self, name: str) -> Any:
        self._asked.add(name)
        return getattr(self._sample, name)


class Sources:
    """With a `cache`, it takes from there what other runs have computed already.

    `series` are those to compute, by component and name; by default all that the run reads.
    """

    def __init__(
        self, case: Case, cache: SourceCache | None = None, series: Sequence[tuple[Member, str]] | None = None
    ) -> None:
        self.case = case
        self.cache = cache
        self.warnings = case.warnings
        self._checked: set[str] = set()
        # By whether they are computed in parts of a step, and then by component and name.
        self._rows: dict[bool, dict[Member, dict[str, int]]] = {False: {}, True: {}}
        self._all_rows: dict[Member, dict[str, int]] = {}
        for row, (member, name) in enumerate(case.program.series if series is None else series):
            in_parts = cast(Series, member.cls.declarations[name]).in_parts
            for rows in (self._rows[in_parts], self._all_rows):
                rows.setdefault(member, {})[name] = row

    def fill(self, series: Array, start: float, step: float, parts: int = 1) -> None:
        """Set each row of `series` for steps from `start`, with `parts` columns for all but the first and last step.

        Those two are a margin, and have one column each: the part that is next to the other steps.
        """
        count, faults = series.shape[1], Faults()
        asked: set[str] = set()
        fine = start + step - step / parts if parts > 1 else start, step / parts, count
        for row, array in self._arrays(self._rows[True] if parts > 1 else self._all_rows, fine, asked, faults):
            series[row] = array
        if parts > 1:
            for row, array in self._arrays(self._rows[False], (start, step, (count - 2) // parts + 2), asked, faults):
                series[row] = np.repeat(array, parts)[parts - 1 : 1 - parts]
        if unchecked := (asked & NEEDS.keys()) - self._checked:
            with faults.gather():
                self._require(unchecked)
        faults.raise_any()

    def _arrays(
        self, wanted: dict[Member, dict[str, int]], steps: Steps, asked: set[str], faults: Faults
    ) -> list[tuple[int, Array]]:
        """Each with its row. What is asked of the weather is added to `asked`."""
        found: list[tuple[int, Array]] = []
        block = None if self.cache else self._block(steps, self._sample(steps), asked)
        for member, rows in wanted.items():
            with faults.gather():
                if block:
                    arrays, _, warnings = self._compute(member, tuple(rows), self.case.instances[member], block, asked)
                else:
                    arrays, its_own, warnings = self._share(member, tuple(rows), steps)
                    asked |= its_own
                self._warn(warnings)
                found += zip(rows.values(), arrays, strict=True)
        return found

    def _warn(self, warnings: list[str]) -> None:
        self.warnings += [text for text in dict.fromkeys(warnings) if text not in self.warnings]

    def _sample(self, steps: Steps) -> Sample | None:
        start, step, count = steps
        ahead = self.case.settings.calendar.weather_ahead(start + 0.5 * step * count)
        return self.case.weather.sample(start + ahead, step, count) if self.case.weather else None

    def _block(self, steps: Steps, sample: Sample | None, asked: set[str]) -> Block:
        noting: Any = sample and _NotingSample(sample, asked)
        return Block(*steps, noting, self.case.settings.calendar)

    def _share(self, member: Member, names: tuple[str, ...], steps: Steps) -> _Computed:
        cache, weather = self.cache, self.case.weather
        assert cache
        when, row_size = (weather and weather.digest, self.case.settings.calendar, steps), 8 * steps[2]

        def compute(instance: Any) -> _Computed:
            # A block to itself, or it could find there what another worked out from its parameters, unnoted.
            sample = cache.get(when, row_size * ARRAYS_IN_A_SAMPLE, partial(self._sample, steps))
            asked: set[str] = set()
            return self._compute(member, names, instance, self._block(steps, sample, asked), asked)

        return cache.get_by_reads((when, names), row_size * len(names), compute, self.case, member)

    def _compute(
        self, member: Member, names: tuple[str, ...], instance: Any, block: Block, asked: set[str]
    ) -> _Computed:
        notes = Notes()
        try:
            with frozen_files(self.case.plan, member, self.case.instances), member.entry.blamed(), notes.taking():
                found = instance.series(block)
                read = found.__getitem__ if isinstance(found, Mapping) else partial(getattr, found)
                arrays = [
                    a if np.shape(a) == (block.count,) else np.broadcast_to(a, block.count) for a in map(read, names)
                ]
                return _Computed(arrays, asked, notes.warnings)
        except ParameterError as error:
            raise member.setting(error.parameter).fault(error.message) from None
        except InputError:
            raise
        except Exception as error:
            file = inspect.getfile(getattr(member.cls, "series", member.cls))
            raise InputError(code_fault(error, file, f"{member.name}.series")) from error

    def _require(self, columns: set[str]) -> None:
        weather, settings = self.case.weather, self.case.settings
        assert weather
        self._checked |= columns
        span = settings.start - settings.warmup_count * settings.step, settings.stop
        with self.case.plan.simulation.get("weather").blamed():
            self._warn(
                weather.require(sorted(columns), *(time + settings.calendar.weather_ahead(time) for time in span))
            )
