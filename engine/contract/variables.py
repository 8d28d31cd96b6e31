"""Declarations of what changes during a run."""

import math
from dataclasses import dataclass
from typing import Any, Generic, Literal, NamedTuple, TypeVar

from sundeck.engine.contract.parameters import Array, Declaration, Measured

Direction = Literal["in", "out"]
T = TypeVar("T")
FLIPS = 5.0  # of a switch in one step, where a deck holds its switches for whole steps


class Signal(Measured[float]):
    """A number that changes. `energy` marks a power that enters or leaves the component, for the audit.

    One that `is_duty` is the share of the time for which the component is on. The run warns if what follows from it
    feeds something that is not linear, such as a meter.
    """

    def __init__(
        self,
        unit: str = "",
        *,
        default: float | str | None = None,
        minimum: float = -math.inf,
        maximum: float = math.inf,
        energy: Direction | None = None,
        is_duty: bool = False,
        help: str = "",
    ) -> None:
        super().__init__(unit, default=default, minimum=minimum, maximum=maximum, help=help)
        self.energy = energy
        self.is_duty = is_duty


class Input(Signal):
    """A constant, another component's output or an expression. So may its default be: `"weather.t_air"`.

    A constant outside `minimum` and `maximum` is refused, and any other value outside them gives a warning.

    Parameters
    ----------
    cut_to
        The range to which the equations cut it. A value outside is accepted, with a warning.
    nonlinear_while
        The name of another input or an internal. While that is not 0, the equations are not linear in this one.
    from_supply
        The name of a passage. If its circuit starts at a supply, the default is that supply's temperature.
    """

    def __init__(
        self,
        unit: str = "",
        *,
        cut_to: tuple[float, float] | None = None,
        nonlinear_while: str = "",
        from_supply: str = "",
        **options: Any,
    ) -> None:
        super().__init__(unit, **options)
        self.cut_to = cut_to
        self.nonlinear_while = nonlinear_while
        self.from_supply = from_supply


class Output(Signal):
    """A result, as its mean over the step."""


class Series(Output):
    """An output that depends on time alone, which `series` computes as an array.

    A smooth one slopes within a step that the solver splits, and is computed for a few parts of each step. Any other is
    held; with `in_parts`, only through each of those parts. A clock moves `rate` a second.
    """

    def __init__(
        self,
        unit: str = "",
        *,
        smooth: bool = True,
        in_parts: bool = False,
        rate: float = 0.0,
        energy: Direction | None = None,
        help: str = "",
    ) -> None:
        super().__init__(unit, energy=energy, help=help)
        self.rate = math.nan if smooth and not rate else rate
        self.in_parts = in_parts or self.rate != 0


class Alarm(Output):
    """Set to 1 while something is amiss. The run counts the hours, and warns: "<component> <help> for 12 h".

    Advice may follow a semicolon in the help, and then comes after the hours.
    """

    def __init__(self, help: str) -> None:
        super().__init__("", minimum=0, maximum=1, help=help)


class Split(Output):
    """The share of two passages' joint flow that takes the first. It makes a component a three-way valve."""

    def __init__(self, first: str, second: str, *, help: str = "") -> None:
        super().__init__("", minimum=0, maximum=1, help=help)
        self.first = first
        self.second = second


class Limits(NamedTuple):
    """A range in SI, and a word for what it is the range of, such as "water"."""

    low: float = -math.inf
    high: float = math.inf
    subject: str = "value"


NO_LIMITS = Limits()


class ValidRange(Declaration[Limits]):
    """The range in which the model holds for some of the component's variables, which are given by their names.

    `prepare` sets it to `Limits`. The run reports the hours outside them, and the extreme.
    """

    def __init__(self, *variables: str, help: str = "") -> None:
        super().__init__(help)
        self.variables = variables


class Internal(Declaration[float]):
    """A number of the component's own, in SI: from `prepare`, or handed from one stage to another."""


class InternalArray(Declaration[Array]):
    """An array of the component's own, which `prepare` makes."""

    def __init__(self, help: str = "", *, ndim: int = 1) -> None:
        super().__init__(help)
        self.ndim = ndim


@dataclass(slots=True)
class Level(Generic[T]):
    """A state over one step. `value` is where it starts; the equations give `end` and `mean`, or only `rate`."""

    value: T
    end: T
    mean: T
    rate: T


class State(Declaration[Level[float]]):
    """A number that is carried from step to step. Decks read it like an output.

    `initial` is a number in `unit` or the name of a parameter; `prepare` may set `value` instead.
    The solver shortens a step in which the state would move by more than `max_change`, in SI.
    """

    def __init__(
        self, unit: str = "", *, initial: float | str = 0.0, max_change: float = math.inf, help: str = ""
    ) -> None:
        super().__init__(help)
        self.unit = unit
        self.initial = initial
        self.max_change = max_change


class StateArray(Declaration[Level[Array]]):
    """A row of states, such as a tank's nodes. `prepare` sets its `value`. Decks read `tank.t_node[1]` and so on."""

    def __init__(self, unit: str = "", *, help: str = "") -> None:
        super().__init__(help)
        self.unit = unit


@dataclass(slots=True)
class Stream:
    """The fluid in a passage, as means over the step.

    `prepare` may read `cp`, `density`, `connected` and `closed`, and it alone the `limits` of the fluid's temperature.
    """

    flow: float = 0.0
    t_in: float = 0.0
    t_out: float = 0.0
    cp: float = 0.0
    density: float = 0.0
    connected: bool = False
    closed: bool = False  # its circuit brings the same fluid back
    limits: Limits = NO_LIMITS

    @property
    def capacity_rate(self) -> float:
        """Flow times specific heat, W/K."""
        return self.flow * self.cp


class Passage(Declaration[Stream]):
    """A way for fluid through the component. Equations that assign its `flow` drive the circuit.

    `fluid` restricts it to liquids or to air. An optional passage may stay out of every circuit, and then has no
    flow. Fluid enters the system at a "supply", which has no inlet, and leaves at a "drain", which has no outlet.
    """

    def __init__(
        self,
        help: str = "",
        *,
        fluid: Literal["liquid", "air"] | None = None,
        optional: bool = False,
        end: Literal["supply", "drain"] | None = None,
    ) -> None:
        super().__init__(help)
        self.fluid = fluid
        self.optional = optional
        self.end = end


@dataclass(slots=True)
class Contact:
    """A switch as the equations see it: `duty` is 0 or 1, or between while it would chatter. `trip` sets the rest.

    `is_held` tells `prepare` that the deck holds its switches for whole steps, and does not locate their events.
    """

    duty: float = 0.0
    reading: float = 0.0
    on: float = 0.0
    off: float = 0.0
    flips: float = FLIPS
    is_held: bool = False


class Switch(Declaration[Contact]):
    """An on-off decision. The solver finds when it flips, from what `watch` tells it. Decks read its duty."""
