"""Turns plain Python equations into cached machine code.

Only this package imports numba and llvmlite. It uses numba's internals, so it runs only on versions that were tested.
The rest of the engine needs nothing from it but `kernel`, and does not import numba until that is called.
"""

from sundeck.engine.native.kernel import Kernel, kernel

__all__ = ["Kernel", "kernel"]
