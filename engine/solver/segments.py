"""Runs the stages of a segment."""

from sundeck.engine.chains import call
from sundeck.engine.solver.machine import Callback, Machine
from sundeck.engine.solver.records import EXCEPTION


class CallbackError(ArithmeticError):
    """A stage in plain Python raised an exception, which `call` does not pass on."""


def call_back(callback: Callback, dt: float) -> None:
    """The compiled stage that stands in a chain for one that is plain Python."""
    if call(callback.chain.code, callback.chain.table, dt):
        raise CallbackError


def run_segment(machine: Machine, segment: int, dt: float) -> None:
    """Run each stage once. An exception in one ends the pass, and is noted as the machine's failure."""
    chain, failure = machine.chains[segment], machine.failure
    if chain.code:
        machine.counts.calls += machine.segments[segment].stage_count
        stage = call(chain.code, chain.table, dt)
        if stage and not failure.kind:
            failure.kind, failure.stage = EXCEPTION, stage
