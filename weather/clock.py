"""Corrections of a file's clock that the user asks for."""

from dataclasses import replace
from typing import Any

import numpy as np

from sundeck.reading.dates import seconds_at
from sundeck.reading.times import COMMON_YEAR, skipped_hour
from sundeck.reading.zones import Zone, to_standard_time
from sundeck.weather.records import Records


def on_clock_of(records: Records, zone: Zone) -> Records:
    """For a known format, whose rows keep the time of this zone in spite of what the format says."""
    year = np.full(len(records.lines), COMMON_YEAR)
    if (
        records.year is not None
        and np.ptp(np.diff(records.year, prepend=records.year[0])) <= 1
        and records.year[0] > 1900
    ):
        year = np.clip(records.year, 1900, 2200).astype(np.int64)
    month, day = (np.clip(part, 1, 31).astype(np.int64) for part in (records.month, records.day))
    standard = to_standard_time(seconds_at(year, month, day) + np.rint(records.second).astype(np.int64), zone)
    corrected = replace(records, second=records.second - standard.ahead, zone=standard.zone, whole_days=False)
    if standard.exists.all():
        return corrected
    rows: dict[str, Any] = {
        name: value[standard.exists] for name, value in vars(corrected).items() if isinstance(value, np.ndarray)
    }
    columns = {name: values[standard.exists] for name, values in records.columns.items()}
    return replace(corrected, columns=columns, warnings=[*records.warnings, f"the file {skipped_hour(zone)}"], **rows)
