"""The state in which a run leaves its system, from which another run can start."""

from collections import deque
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from sundeck.engine.contract.parameters import Array


@dataclass(frozen=True, eq=False, repr=False)
class EndState:
    """It is plain data, and holds nothing of the solver, so it serves for any period, step, accuracy and weather.

    Attributes
    ----------
    deck, moment
        The name of the deck, and the day and time at which its run ended, such as "1 Feb 00:00".
    types
        Of the components, by their names.
    values
        In SI, by names such as "tank.t_node": the states, the switches, and what components remember.
    parameters
        In SI, those that the components had.
    guesses
        The last solution of each algebraic loop.
    attributes
        By a plain Python component's name, those that its run changed, as `encoded` gives them.
    left_out
        Their attributes that are not plain data.
    """

    deck: str
    moment: str
    types: dict[str, str]
    values: dict[str, Array]
    parameters: dict[str, float] = field(default_factory=dict)
    guesses: dict[str, float] = field(default_factory=dict)
    attributes: dict[str, dict[str, Any]] = field(default_factory=dict)
    left_out: list[str] = field(default_factory=list)

    def __repr__(self) -> str:
        return f"<EndState of {self.deck} on {self.moment}>"


def encoded(value: Any) -> Any:
    """Numbers, texts, arrays and the usual containers of them as JSON can hold them. Anything else is a `TypeError`."""
    kind = type(value)
    if value is None or kind in (bool, int, float, str):
        return value
    if isinstance(value, np.generic) and value.dtype.kind in "biuf":
        return value.item()
    if kind is np.ndarray and value.dtype.kind in "biuf":
        return {"array": value.tolist(), "dtype": value.dtype.str, "shape": list(value.shape)}
    if kind is list:
        return list(map(encoded, value))
    if kind is dict:
        return {"dict": [[encoded(key), encoded(item)] for key, item in value.items()]}
    if kind in (tuple, deque):
        return {kind.__name__: list(map(encoded, value)), "maxlen": getattr(value, "maxlen", None)}
    raise TypeError(kind.__name__)


def decoded(value: Any) -> Any:
    if not isinstance(value, dict):
        return list(map(decoded, value)) if isinstance(value, list) else value
    if "array" in value:
        return np.array(value["array"], value["dtype"]).reshape(value["shape"])
    if "dict" in value:
        return dict(decoded(value["dict"]))
    return tuple(decoded(value["tuple"])) if "tuple" in value else deque(decoded(value["deque"]), value["maxlen"])
