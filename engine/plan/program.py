"""A deck's schedule as the driver's arrays. It holds no numbers, so one program serves every case of a sweep."""

import math
from collections.abc import Mapping
from functools import lru_cache, partial
from typing import Any

import numpy as np

from sundeck.engine.contract.parameters import Array
from sundeck.engine.contract.variables import Internal, Series, Signal, State
from sundeck.engine.deck.member import Member
from sundeck.engine.language.operations import SUBTRACT
from sundeck.engine.language.sheet import Term
from sundeck.engine.plan.binding import Binding
from sundeck.engine.plan.duties import duty_monitors
from sundeck.engine.plan.ledger import Ledger
from sundeck.engine.plan.memory_map import Inventory, MemoryMap
from sundeck.engine.plan.monitors import Kind, Monitor, range_monitors
from sundeck.engine.plan.reporting import Reporting
from sundeck.engine.plan.schedule import Schedule
from sundeck.engine.plan.wiring import Wiring
from sundeck.engine.solver import records
from sundeck.engine.solver.sizes import new_inverses
from sundeck.reading.dimension import ANGLE, IRRADIANCE, TEMPERATURE
from sundeck.reading.units import unit

FIRST_WEIGHT = 1e9  # of a tear whose scale is not known until it has had a value
MAPS_KEPT = 8
SERIES_KINDS = {IRRADIANCE: records.IRRADIANCE, ANGLE: records.ANGLE}


def _records(dtype: np.dtype[Any], rows: list[dict[str, Any]]) -> Any:
    return np.array([tuple(row.get(name, 0) for name in dtype.names or ()) for row in rows], dtype)


class Program:
    def __init__(self, wiring: Wiring, reporting: Reporting, locating: bool, outputs: Mapping[str, Term]) -> None:
        self.wiring = wiring
        self.reporting = reporting
        self.ledger = ledger = Ledger(wiring)
        names, sheet = wiring.names, wiring.sheet
        self.summed = [report for report in reporting.reports if report.kind in ("integral", "mean")]
        self.peaked = [report for report in reporting.reports if report.kind in ("minimum", "maximum", "last")]
        summed = [reporting.slots[report.name] for report in self.summed]
        peaked = [  # a minimum is kept as the maximum of its negative
            sheet.apply(SUBTRACT, sheet.zero, slot) if report.kind == "minimum" else slot
            for report in self.peaked
            for slot in [reporting.slots[report.name]]
        ]
        powers = [power.slot for power in ledger.powers]
        self.monitors = range_monitors(wiring)
        self.flows = {
            wiring.stream(stop, "flow"): stop
            for stop in wiring.fluids
            if wiring.drives(stop) or stop not in ledger.circuit_of
        }
        self.flows |= wiring.differences
        recorded = [term.slot for term in reporting.recorded.values()]
        observed = [sheet.one, *(term.slot for term in outputs.values())] * bool(outputs)
        wanted = [*summed, *peaked, *powers, *recorded, *observed, *self.flows]
        wanted += [
            *(slot for slot, _ in ledger.alarms),
            *(slot for one in self.monitors for slot in (one.value, one.active)),
        ]
        wanted += [slot for slots in ledger.streams.values() for slot in slots]
        wanted += [slot for binning in reporting.binnings for slot in (binning.value, binning.weight)]
        self.schedule = schedule = Schedule(wiring, wanted, locating)
        self.tasks = [task for group in schedule.groups for task in group.tasks]
        self.monitors += duty_monitors(schedule, reporting)
        self.failed_tests = {task: sheet.new() for task in self.tasks if task.integrated}  # set by the integrator
        self.monitors += [
            Monitor(Kind.INTEGRATOR, task.component.name, slot, sheet.one, sheet.zero, sheet.zero, Kind.INTEGRATOR)
            for task, slot in self.failed_tests.items()
            if task.component
        ]
        self._written = {slot for task in (*self.tasks, *schedule.sampled) for slot in task.writes}
        self.binding = Binding(wiring, schedule.groups, schedule.sampled)
        self.in_python = [one for one in wiring.outline.components if not one.model.is_compiled]
        self.torn = [slot for group in schedule.groups for slot in group.tears]

        self.series: list[tuple[Member, str]] = []
        sources, states, change_limits = [], [], []
        for slot, owned in sorted(names.owned.items(), key=lambda item: item[1].name):
            declaration = owned.member.cls.declarations[owned.route[0]]
            if isinstance(declaration, Series) and (slot in schedule.read or slot in schedule.ends):
                self.series.append((owned.member, owned.route[0]))
                source = {"slot": slot, "end": schedule.ends.get(slot, 0), "rate": declaration.rate}
                kind = SERIES_KINDS.get(unit(owned.unit).dimension, records.PLAIN)
                sources.append(source | {"kind": kind if declaration.in_parts else records.HELD})
            elif isinstance(declaration, State) and owned.route[1] == "value":
                states.append(
                    {"value": slot, "end": schedule.result(names.slot(owned.member, (owned.route[0], "end")))}
                )
                if declaration.max_change < math.inf:
                    change_limits.append(states[-1] | {"max_change": declaration.max_change})

        edges = np.cumsum([0, *(len(binning.edges) for binning in reporting.binnings)])
        inverses = [new_inverses(len(group.tears)) for group in schedule.groups]
        self.arrays = {
            "segments": self._segments(inverses),
            "inverses": np.concatenate(inverses),
            "tears": _records(records.TEAR, [self._tear(slot) for slot in self.torn]),
            "switches": _records(
                records.SWITCH,
                [vars(s) | {"sample_point": 1 if s.exact else 0.5, "since_event": math.inf} for s in schedule.switches],
            ),
            "sources": _records(records.SOURCE, sources),
            "states": _records(records.STATE, states),
            "change_limits": _records(records.CHANGE_LIMIT, change_limits),
            "flows": np.array([slot for slot in self.flows if slot != sheet.zero], records.SLOT),
            # The audit takes each component at its word: what it gave, not what the loop guessed that it would.
            "streams": _records(
                records.STREAM,
                [
                    {
                        "flow": flow,
                        "t_in": t_in,
                        "t_out": schedule.result(t_out),
                        "cp": sheet.zero if stop.declaration.end else wiring.stream(stop, "cp"),
                    }
                    for stop, (flow, t_in, t_out) in ledger.streams.items()
                ],
            ),
            "powers": _records(
                records.POWER,
                [{"slot": p.slot if p.is_input else schedule.result(p.slot)} for p in ledger.powers],
            ),
            "alarms": _records(records.ALARM, [{"slot": slot} for slot, _ in ledger.alarms]),
            "recorded": np.array(recorded, records.SLOT),
            "observed": _records(records.OBSERVED, [{"slot": slot} for slot in observed]),
            "summed": np.array(summed, records.SLOT),
            "peaked": np.array(
                [(slot, one.kind == "last") for slot, one in zip(peaked, self.peaked, strict=True)], records.PEAK
            ),
            "histograms": _records(
                records.HISTOGRAM,
                [
                    vars(b) | {"first_edge": edges[k], "stop_edge": edges[k + 1]}
                    for k, b in enumerate(reporting.binnings)
                ],
            ),
            "edges": np.concatenate([[], *(binning.edges for binning in reporting.binnings)]),
        }
        kept = {"states": "end", "switches": "watched", "tears": "result", "powers": "slot"}
        checked = {
            *summed,
            *peaked,
            *(slot for name, part in kept.items() for slot in self.arrays[name][part].tolist()),
        }
        moving = sorted(slot for slot in checked if not sheet.fixed[slot])
        self.arrays["checked"] = np.array(moving + [sheet.zero] * (-len(moving) % 4), records.SLOT).reshape(-1, 4)
        self.inventory = Inventory(wiring)
        # By the shapes of a case's arrays.
        self.memory_map = lru_cache(MAPS_KEPT)(partial(MemoryMap, schedule, self.binding, self.arrays, self.inventory))

    def is_steady(self, slot: int) -> bool:
        """Whether it keeps the value with which a run starts."""
        owned = self.wiring.names.owned.get(slot)
        is_internal = owned and isinstance(owned.member.cls.declarations[owned.route[0]], Internal)
        return self.wiring.sheet.fixed[slot] or (bool(is_internal) and slot not in self._written)

    def _segments(self, inverses: list[Array]) -> Any:
        rows = []
        tear = memory = 0
        for group, inverse in zip(self.schedule.groups, inverses, strict=True):
            calls = sum(task.stage is not None for task in group.tasks)
            rows.append(
                {"stage_count": calls, "first_tear": tear, "tear_count": len(group.tears), "first_inverse": memory}
            )
            tear, memory = tear + len(group.tears), memory + len(inverse)
        return _records(records.SEGMENT, rows)

    def _tear(self, slot: int) -> dict[str, Any]:
        sheet, owned = self.wiring.sheet, self.wiring.names.owned[slot]
        declared, declaration = unit(owned.unit), owned.member.cls.declarations[owned.route[0]]
        row = {"guess": slot, "result": self.schedule.result(slot), "flow": sheet.zero, "cp": sheet.zero}
        limits = (0.0 if owned.route[1:] == ("flow",) else -math.inf, math.inf)
        if isinstance(declaration, Signal):
            limits = (declared.to_si(declaration.minimum), declared.to_si(declaration.maximum))
        if stop := self.schedule.stream_of(slot):
            row |= {part: self.wiring.stream(stop, part) for part in ("flow", "cp")}
        elif slot in self.ledger.feeders:
            row |= {"flow": sheet.one, "cp": sheet.one}
        relative = not declared.dimension.same_powers(TEMPERATURE)
        return row | {
            "low": limits[0],
            "high": limits[1],
            "is_relative": relative,
            "weight": FIRST_WEIGHT if relative else 1.0,
        }
