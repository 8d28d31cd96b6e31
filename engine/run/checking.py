"""Finds the faults of a case that would otherwise show only once it runs."""

import numpy as np

from sundeck.engine.faults import Faults
from sundeck.engine.run.case import Case
from sundeck.engine.run.compiled import stage_kernel
from sundeck.engine.run.samplers import sample_periods
from sundeck.engine.run.sources import Sources


def check_equations(case: Case) -> list[str]:
    """Compute a few steps of the series, and compile the user's classes. Gives the warnings about the input."""
    faults, sources = Faults(), Sources(case)
    with faults.gather():
        sources.fill(np.empty((len(case.program.series), 4)), case.settings.start, case.settings.step)
    with faults.gather():
        sample_periods(case)
    for model in case.plan.wiring.outline.models.values():
        with faults.gather():
            if not model.is_built_in and model.stages and model.is_compiled:
                stage_kernel(model)
    faults.raise_any()
    return sources.warnings
