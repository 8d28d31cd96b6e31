import math
from functools import cache
from typing import Any

import numpy as np

from sundeck.components.plant._compressor import HEATING, Reversible, carried, inlet
from sundeck.components.plant._demand import left_over
from sundeck.engine import Array, Internal, InternalArray, Parameter, ParameterError, Passage, Text, clip
from sundeck.reading import near_names

HEATING_POWER, HEATING_COP, COOLING_POWER, COOLING_COP = range(4)
COLUMNS = ("P_el_h", "COP", "P_el_c", "EER")
ON_AIR, REGULATED = (1, 4), (1, 2, 3)  # hplib's groups
TEST_CHANGE = 5.0  # K across the condenser
DESIGN_AIR = -7.0  # °C
LEAST_SPEED = 0.25
# In heating, °C. Air is tested from -22 to 12 °C, brine only at 0 °C and water at 10 °C, and outlets up to 55 °C.
AIR_RANGE, LIQUID_RANGE, WARMEST_OUTLET = (-25.0, 20.0), (-10.0, 15.0), 70.0
COOLING_AIR = 25.0  # °C, below which the cooling power is held


@cache
def _models() -> dict[str, dict[str, Any]]:
    try:
        from hplib import hplib
    except ImportError:
        raise ParameterError("model", 'needs the hplib package; install it with pip install "sundeck[hplib]"') from None
    # Where a model is in both lists, hplib itself simulates the short list's row.
    rows = [row for table in (hplib.load_all_heat_pumps(), hplib.load_database()) for row in table.to_dict("records")]
    return {row["Model"].strip(): row for row in rows if row["Model"] != "Generic"}


def _find(model: str) -> dict[str, Any]:
    models = _models()
    if model.strip() in models:
        return models[model.strip()]
    words, near = model.lower().split(), near_names(model, models, 3)
    near += [name for name, row in models.items() if all(w in f"{row['Manufacturer']} {name}".lower() for w in words)]
    names = ", ".join(f'"{name}"' for name in list(dict.fromkeys(near))[:6])
    mend = f"near it are {names}" if near else "give a maker's name to see some of its models"
    raise ParameterError("model", f'hplib has no heat pump "{model}"; {mend}')


def _coefficients(row: dict[str, Any], figure: str) -> list[float]:
    """NaN for those of cooling in a model that has none."""
    starts = [f"p{k}_{figure} [" for k in (1, 2, 3, 4)]
    return [next((value for name, value in row.items() if name.startswith(start)), math.nan) for start in starts]


def fitted(fit: Array, t_source: float, t_out: float, t_air: float) -> float:
    return float(fit[0] * t_source + fit[1] * t_out + fit[2] + fit[3] * t_air)


class CertifiedHeatPump(Reversible):
    """A real air, brine or water to water heat pump, by name, from hplib's fits to its Heat Pump Keymark certificate.

    It needs the extra `sundeck[hplib]`, and is controlled like `heat_pump`. On a `signal` alone an inverter model
    follows the part loads of its certificate; a `demand` or `t_set` speeds it up as far as its rated electricity.
    Rated at the inlet, the water is taken to change by 5 K, as in hplib. There is no heating rod: where the fit's COP
    is under 1 it is taken as 1. Air outside -25 to 20 °C, and brine or water outside -10 to 15 °C, count as the nearest
    of these in heating. The run reports the hours of both, and those with an outlet above 70 °C.

    The fits for brine and water have a term in the outdoor air, which stands for the part load of each test. Here it
    is held at `t_fit_air`, by default that of the test nearest to full load.
    """

    citation = "Tjaden, Hoops and Rösken (2021), hplib: heat pump library, doi:10.5281/zenodo.5521597"

    model = Text(help="Its name in hplib; part of a name, or a maker's, lists some")
    t_fit_air = Parameter(
        "degC", default=DESIGN_AIR, help="For brine or water: the outdoor air of the certificate's test that is meant"
    )
    load = Passage("The water that is heated or cooled", fluid="liquid")
    fits = InternalArray("Of the electricity in W and the COP, in heating and in cooling", ndim=2)
    rated_power = Internal("In heating, W")
    on_air = Internal("1 for an air source")
    regulated = Internal("1 for an inverter model")

    def prepare(self) -> None:
        super().prepare()
        row = _find(self.model)
        self.on_air, self.regulated = row["Group"] in ON_AIR, row["Group"] in REGULATED
        if not self.on_air and not self.source.connected:
            raise ParameterError("model", f"is a {row['Type']} heat pump; put its source side in a circuit")
        self.rated_power = row["P_el_h_ref [W]"]
        scales = np.array([[self.rated_power], [1], [row.get("P_el_c_ref [W]", math.nan)], [1]])
        self.fits = scales * np.array([_coefficients(row, figure) for figure in COLUMNS])

    def rating(self, mode: float, t_source: float, t_load: float) -> tuple[float, float, bool]:
        t_out = t_load + mode * TEST_CHANGE if self.rated_at == "inlet" else t_load
        is_outside = False
        if mode == HEATING:
            low, high = AIR_RANGE if self.on_air else LIQUID_RANGE
            is_outside = not low <= t_source <= high or t_out > WARMEST_OUTLET
            t_source = clip(t_source, low, high)
        t_air = t_source if self.on_air else self.t_fit_air
        if mode == HEATING:
            cop = fitted(self.fits[HEATING_COP], t_source, t_out, t_air)
            power = self.heating_power(t_source, t_out, t_air)
        else:
            cop = fitted(self.fits[COOLING_COP], t_source, t_out, t_air)
            power = fitted(self.fits[COOLING_POWER], max(t_source, COOLING_AIR), t_out, max(t_air, COOLING_AIR))
            if math.isnan(cop + power):
                raise ValueError("it is asked to cool, but hplib has no cooling data for this model")
        return max(power, 0.0) * max(cop, 1.0), max(cop, 1.0), is_outside or cop < 1

    def heating_power(self, t_source: float, t_out: float, t_air: float) -> float:
        power = fitted(self.fits[HEATING_POWER], t_source, t_out, t_air)
        if not self.regulated:
            return power
        design = fitted(self.fits[HEATING_POWER], DESIGN_AIR if self.on_air else t_source, t_out, DESIGN_AIR)
        driven = not (math.isnan(self.demand) and math.isnan(self.t_set))
        return max(power, LEAST_SPEED * design, self.rated_power if driven else 0.0)

    def step(self) -> None:
        t_source, limit = inlet(self.source, self.t_air), carried(self.source)
        share = min(self.signal, 1.0) * self.in_range()
        self.heat, work, heating, outside = self.run(
            HEATING, share, self.demand, self.load_limit(HEATING, self.t_set), t_source, limit, 0.0
        )
        cooling, cooling_outside = self.cool(heating, t_source, limit)
        self.unmet = left_over(self.demand, self.heat)
        self.running, self.outside_table = heating + cooling, outside + cooling_outside
        self.exchange_with_source(self.heat - self.cooling, work + self.cooling_electricity)
