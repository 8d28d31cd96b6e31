"""The base classes of components and their parts."""

import re
from collections.abc import Callable
from typing import Any, ClassVar, NamedTuple, TypeVar, overload

from sundeck.engine.contract.parameters import Declaration

F = TypeVar("F", bound=Callable[..., None])


def stage(method: F) -> F:
    """Mark a method as a further piece of `step`, which the solver orders by what it reads and sets."""
    method.is_stage = True  # type: ignore[attr-defined]
    return method


@overload
def sampled(method: F, /) -> F: ...
@overload
def sampled(*, every: float | str) -> Callable[[F], F]: ...
def sampled(method: Any = None, /, *, every: float | str | None = None) -> Any:
    """Mark a method that is called once at the start of each interval, and whose outputs then hold through it.

    Its class is plain Python, as if it had `compiled = False`.

    Parameters
    ----------
    every
        The interval: seconds, a text such as "15 min", or the name of a parameter. By default, or if that parameter
        is NaN, it is the step of the history.
    """

    def mark(method: F) -> F:
        method.sampled_every = every  # type: ignore[attr-defined]
        return method

    return mark(method) if method else mark


def type_name(cls: type) -> str:
    """FlatPlate is flat_plate, and PVArray is pv_array."""
    return re.sub(r"(?<=[a-z0-9])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])", "_", cls.__name__).lower()


class DatedRows(NamedTuple):
    """The time that a file with dates covers, in seconds since 1970 on its own clock.

    `zone` is that clock's hours ahead of UTC, if it is known.
    """

    begin: float
    end: float
    zone: float | None = None


class Part:
    """A group of declarations, of which a component may have any number. See `Parts`."""

    declarations: ClassVar[dict[str, Declaration[Any]]] = {}
    name: str

    def __init_subclass__(cls) -> None:
        members = {name: member for base in reversed(cls.__mro__) for name, member in vars(base).items()}
        cls.declarations = {name: member for name, member in members.items() if isinstance(member, Declaration)}


class Component(Part):
    """A piece of equipment. A subclass declares its variables, and has any of these methods.

    Compiled: `step(self, dt)` and other `@stage` methods, or `derivatives(self)`; `watch(self)`; `commit(self, dt)`.
    Plain Python: `prepare`, `stored`, `series`, `resolution` and `dated_rows`, below.

    With `compiled = False`, all methods are plain Python, and the object may have any attributes. A saved state has
    copies of them, except of those that `unsaved` names.
    """

    citation: ClassVar[str] = ""
    implicit: ClassVar[bool] = False  # a deck may use it by its type's name without declaring it
    compiled: ClassVar[bool] = True
    unsaved: ClassVar[tuple[str, ...]] = ()

    def prepare(self) -> None:
        """Check the parameters together, and set internals and initial states. Runs once, before the first step."""

    def stored(self) -> float:
        """The energy held, in J from any fixed datum, worked out from the states' `value`. For the audit."""
        return 0.0

    def series(self, block: Any) -> Any:
        """A mapping or an object that has, for each `Series`, an array of its means over the block's steps."""
        raise NotImplementedError(f"{type(self).__name__} declares a Series, so it needs a series method")

    def resolution(self) -> int:
        """The longest step, in seconds, on whose edges all the jumps of this component's series fall."""
        return 3600

    def dated_rows(self) -> DatedRows | None:
        """Of a component that reads a file with dates. A run that has no other year takes its calendar from them."""
        return None
