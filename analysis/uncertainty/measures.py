"""What each method of sensitivity analysis makes of its cases. The first figure of an effect is the one to rank by."""

import math
from collections.abc import Mapping
from typing import Literal

import numpy as np

from sundeck.analysis.sweeps.result import Sweep
from sundeck.analysis.uncertainty.designs import unit_problem
from sundeck.analysis.uncertainty.result import Figures
from sundeck.engine import Array
from sundeck.reading.dimension import TEMPERATURE
from sundeck.reading.units import unit

PERCENTILES = (5, 25, 50, 75, 95)
INDICES = {
    "total_order": "ST",
    "total_order_confidence": "ST_conf",
    "first_order": "S1",
    "first_order_confidence": "S1_conf",
}
ROUNDING = 1e-12


def swings(sweep: Sweep, output: Array, rows: Mapping[str, range]) -> dict[str, Figures]:
    """The elasticity is the percentage by which the output changes for 1 % of the input, between the two ends."""
    effects = {}
    with np.errstate(all="ignore"):
        for name, own in rows.items():
            values, low, high = sweep.inputs[name], own[0], own[-1]
            elasticity = math.nan
            if values.dtype != object and unit(sweep.units[name]).dimension != TEMPERATURE and values[0]:
                elasticity = (output[high] - output[low]) / output[0] * values[0] / (values[high] - values[low])
            effects[name] = {
                "swing": float(np.ptp(output[[0, *own]])),
                "at_low": float(output[low]),
                "at_high": float(output[high]),
                "elasticity": float(elasticity) if math.isfinite(elasticity) else math.nan,
            }
    return effects


def statistics(output: Array) -> Figures:
    """Over the cases for which it is defined. A payback that never comes counts as the longest."""
    values = output[~np.isnan(output)]
    values = values if values.size > 1 else np.full(2, np.nan)
    method: Literal["linear", "nearest"] = "linear" if np.isfinite(values).all() else "nearest"
    with np.errstate(invalid="ignore"):
        moments = {"mean": float(values.mean()), "deviation": float(values.std(ddof=1))}
    return moments | {f"p{share}": float(np.percentile(values, share, method=method)) for share in PERCENTILES}


def rank_correlations(sweep: Sweep, output: Array) -> dict[str, Figures]:
    """Spearman's. Words have no order, and so none."""
    from scipy.stats import spearmanr

    known, effects = ~np.isnan(output), {}
    for name, values in sweep.inputs.items():
        ranked = values.dtype != object and _varies(values[known]) and _varies(output[known])
        effects[name] = {"rank_correlation": float(spearmanr(values[known], output[known])[0]) if ranked else math.nan}
    return effects


def sobol_indices(sweep: Sweep, output: Array, seed: int) -> dict[str, Figures]:
    """A sample with a failed or undefined case is left out whole, since its cases count only together."""
    from SALib.analyze.sobol import analyze

    names = list(sweep.inputs)
    samples = output.reshape(-1, len(names) + 2)
    samples = samples[np.isfinite(samples).all(axis=1)]
    if len(samples) < 2 or not _varies(samples[:, [0, -1]]):
        return {name: dict.fromkeys(INDICES, math.nan) for name in names}
    # SALib takes a seed of 0 for none.
    found = analyze(unit_problem(len(names)), samples.ravel(), calc_second_order=False, seed=seed + 1)
    return {name: {index: float(found[key][k]) for index, key in INDICES.items()} for k, name in enumerate(names)}


def _varies(values: Array) -> bool:
    return values.size > 1 and not math.isclose(values.min(), values.max(), rel_tol=ROUNDING)
