"""A user's own method: a function of `Inputs`."""

import inspect
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np

from sundeck.analysis.comparison.heating import Heating, load_in_words
from sundeck.analysis.comparison.inputs import Inputs
from sundeck.analysis.comparison.method import Answer, Method
from sundeck.analysis.comparison.system import System, Unfit
from sundeck.analysis.methods import Estimate
from sundeck.analysis.methods.estimate import month_names
from sundeck.engine import Fault, InputError
from sundeck.engine.contract.python_files import code_fault, load_python
from sundeck.reading import suggest
from sundeck.weather.arrays import Floats

Function = Callable[[Inputs], Any]


def load_function(text: str) -> Function:
    """The function that "file.py:function" names. This runs the file."""
    file, _, name = text.rpartition(":")
    if not file.endswith(".py") or not name:
        raise InputError(Fault(f'"{text}" names no function; write it as file.py:function', key="method"))
    path = Path(file).expanduser()
    module = load_python(path).module
    if not callable(function := vars(module).get(name)):
        own = [key for key, one in vars(module).items() if getattr(one, "__module__", "") == module.__name__]
        raise InputError(Fault(f'no function "{name}"{suggest(name, own)}', file))
    return function


def own_method(function: Function) -> Method:
    name = getattr(function, "__name__", type(function).__name__)
    file = inspect.getfile(function) if inspect.isfunction(function) else ""

    def answer(inputs: Inputs) -> Answer:
        load = inputs.load.copy()  # the function may change what it is given
        try:
            given = function(inputs)
        except (Unfit, InputError):
            raise
        except Exception as error:
            raise InputError(code_fault(error, file, name)) from error
        losses = inputs.losses
        try:
            estimate = _estimate(given, load, losses)
        except (TypeError, ValueError):
            message = (
                "must return an Estimate, or F for each of the twelve months, with a number wherever there is a load"
            )
            raise InputError(Fault(f"{message}; it gave {given!r:.60}", file, 0, name)) from None
        heating, readings = inputs.heating, inputs.readings
        bought = heating.space_backup(readings) + heating.water_backup(readings) + heating.work(readings)
        about = load_in_words(bool(heating.houses or heating.emitters), bool(heating.taps))
        return Answer(about, estimate, load, bought)

    return Method(name, _check, answer)


def _check(system: System, heating: Heating) -> None:
    if not (heating.houses or heating.emitters or heating.taps or {"load", "bought"} <= system.given.keys()):
        raise Unfit("it has no house and no hot water; for another load, give load and bought in [methods]")


def _estimate(given: Any, load: Floats, losses: Floats) -> Estimate:
    """A plain F is the share of the load and the losses together."""
    if not isinstance(given, Estimate):
        given = Estimate(load, np.where(load > 0, (1 - _twelve(given)) * (load + losses), 0))
    own_load, bought = _twelve(given.load), _twelve(given.bought)
    if not np.isfinite(own_load + bought).all():
        raise ValueError
    details = {str(name): _twelve(values) for name, values in given.details.items()}
    warnings = [str(text) for text in given.warnings]
    if (bought < 0).any():
        warnings.append(f"the method's F is above 1 in {month_names(bought < 0)}; it is a share, not a percentage")
    return Estimate(own_load, bought, {}, details, tuple(warnings))


def _twelve(values: Any) -> Floats:
    return np.broadcast_to(np.asarray(values, dtype=float), 12)
