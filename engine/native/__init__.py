"""Turns plain Python equations into cached machine code.

Only this package imports numba and llvmlite. It uses numba's internals, so it runs only on versions that were tested.
The rest of the engine needs nothing from it but `kernel` and `kernels`, which import numba only if they must.
"""

from sundeck.engine.native.equations import Equations
from sundeck.engine.native.kernel import CALLBACK, Kernel, kernel, kernels

__all__ = ["CALLBACK", "Equations", "Kernel", "kernel", "kernels"]
