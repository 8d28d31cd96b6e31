"""What the comparison needs of a method."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field

from sundeck.analysis.comparison.heating import Heating
from sundeck.analysis.comparison.inputs import Inputs
from sundeck.analysis.comparison.system import System
from sundeck.analysis.methods import Estimate
from sundeck.weather.arrays import Floats

Shown = dict[str, tuple[float | str, str]]


@dataclass(frozen=True)
class Answer:
    """`load` and `bought` are the detailed run's, and `parts` has further energies as (simplified, detailed).

    `about` names the compared load, and `inputs` are those that the method was given, each with its unit.
    """

    about: str
    estimate: Estimate
    load: Floats
    bought: Floats
    parts: Mapping[str, tuple[Floats, Floats]] = field(default_factory=dict)
    inputs: Shown = field(default_factory=dict)
    warnings: tuple[str, ...] = ()


@dataclass(frozen=True)
class Method:
    """`check` raises `Unfit`, before anything is run. `probes` gives further powers for the run to sum, by name."""

    name: str
    check: Callable[[System, Heating], object]
    answer: Callable[[Inputs], Answer]
    probes: Callable[[System], dict[str, str]] = lambda system: {}
