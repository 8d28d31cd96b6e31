"""The kinds of compiled code: a component class, a deck's arithmetic, the solver, and the integrator."""

from sundeck.engine.contract.catalog import LIBRARY
from sundeck.engine.contract.component import Component
from sundeck.engine.contract.memo import memo
from sundeck.engine.contract.stages import stages_of
from sundeck.engine.language.operations import work_out
from sundeck.engine.native.arrays import layout_of_arrays
from sundeck.engine.native.jit import Kernel, kernel
from sundeck.engine.native.layout import FORMULA, layout_of
from sundeck.engine.native.sources import Function
from sundeck.engine.solver.anderson import anderson
from sundeck.engine.solver.driver import advance
from sundeck.engine.solver.integrator import integrate
from sundeck.engine.solver.machine import Integration, Machine
from sundeck.engine.solver.newton import newton
from sundeck.engine.solver.trial import trial


@memo
def component_kernel(cls: type[Component]) -> Kernel:
    """A user's equations get bounds checks, so that a wrong index is a message and not a crash."""
    functions = [stage.function for stage in stages_of(cls)]
    checked = not all(function.__module__.startswith(f"{LIBRARY}.") for function in functions)
    return kernel(layout_of(cls), functions, checked=checked)


@memo
def formula_kernel() -> Kernel:
    return kernel(FORMULA, [work_out])


@memo
def solver_kernel(part: str) -> Kernel:
    """The "driver", or one of the parts that it calls: "trial", "anderson" or "newton"."""
    functions: dict[str, Function] = {"driver": advance, "trial": trial, "anderson": anderson, "newton": newton}
    return kernel(layout_of_arrays(Machine), [functions[part]])


@memo
def integrator_kernel() -> Kernel:
    return kernel(layout_of_arrays(Integration), [integrate])
