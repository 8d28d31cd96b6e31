"""Gives each kind of study its report."""

from sundeck.analysis.comparison.result import Comparison, Comparisons
from sundeck.analysis.optimization.result import Optimum
from sundeck.analysis.report.comparisons import comparison_page, comparisons_page
from sundeck.analysis.report.optimum import optimum_page
from sundeck.analysis.report.page import Page
from sundeck.analysis.report.sensitivity import sensitivity_page
from sundeck.analysis.report.sweeps import sweep_page
from sundeck.analysis.report.units import Units
from sundeck.analysis.sweeps.result import Sweep
from sundeck.analysis.uncertainty.result import Sensitivity
from sundeck.engine.faults import InputError


def study_page(study: object, units: Units) -> Page:
    if isinstance(study, Sweep):
        study = Optimum.of(study) or study
    match study:
        case Sweep():
            return sweep_page(study, units)
        case Optimum():
            return optimum_page(study, units)
        case Sensitivity():
            return sensitivity_page(study, units)
        case Comparison():
            return comparison_page(study, units)
        case Comparisons():
            return comparisons_page(study, units)
    name = type(study).__name__
    hint = "; sundeck.run_sweep gives a sweep that can be reported" if name == "DataFrame" else ""
    raise InputError(f"a report is made of a run, a study or the file of one, and not of a {name}{hint}")
