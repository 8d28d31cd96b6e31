"""A running FMU, through FMPy. Few FMUs can go back in time, so this one is started again and given the same steps."""

import ctypes
import io
import math
import os
import shutil
import sys
import tempfile
import threading
import weakref
import zipfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from functools import partial
from pathlib import Path
from typing import Any

REAL_TYPES = ("Real", "Float64", "Float32")
FATAL = 4
_loading = threading.Lock()  # FMPy changes the working folder while it loads a library

Steps = list[tuple[float, ...]]  # each with its start, its length and its inputs


class Instance:
    """`inputs` and `outputs` are FMPy's descriptions of variables. `parameters` pairs such with values."""

    def __init__(
        self,
        content: bytes,
        description: Any,
        inputs: Sequence[Any],
        outputs: Sequence[Any],
        parameters: Sequence[tuple[Any, float]],
        max_step: float,
    ) -> None:
        self._content, self._description, self.max_step = content, description, max_step
        self._inputs, self._outputs, self._parameters = inputs, outputs, parameters
        self._fmu: Any = None
        self._close: Callable[[], Any] = lambda: None
        self._running: list[Any] = []  # what is to be freed
        self._steps: Steps = []
        self._done = 0  # of those steps

    def outputs_after(self, steps: Steps) -> list[float]:
        """Take whichever of these steps have not been taken yet."""
        if steps is not self._steps and steps[: self._done] != self._steps[: self._done]:
            self._fmu = None
        if self._fmu is None or self._done >= len(steps):
            self._start(steps[0])
        self._steps = steps
        try:
            for start, length, *values in steps[self._done :]:
                self._set(zip(self._inputs, values, strict=True))
                count = max(math.ceil(length / self.max_step - 1e-9), 1)
                for k in range(count):
                    ended = self._fmu.doStep(start + k * length / count, length / count)
                    if isinstance(ended, tuple) and ended[1]:
                        raise RuntimeError("it has asked to end the simulation")
            self._done = len(steps)
            return [float(self._method("get", one)([one.valueReference])[0]) for one in self._outputs]
        except Exception as error:
            raise self._failure(f"failed in the step from {steps[-1][0]:g} s", error) from None
        except BaseException:  # an interruption leaves it somewhere within the steps
            self._fmu = None
            raise

    def _failure(self, what: str, error: Exception) -> RuntimeError:
        self._fmu = None
        if getattr(error, "status", None) == FATAL:  # the standard then allows no further call, not even to free it
            self._running.clear()
        return RuntimeError(f"the FMU {what}: {error}")

    def _method(self, verb: str, variable: Any) -> Any:
        whole = "Integer" if self._description.fmiVersion == "2.0" else "Int64"
        return getattr(self._fmu, verb + (whole if variable.type == "Enumeration" else variable.type))

    def _set(self, pairs: Any) -> None:
        for variable, value in pairs:
            typed = (
                value if variable.type in REAL_TYPES else value >= 0.5 if variable.type == "Boolean" else round(value)
            )
            self._method("set", variable)([variable.valueReference], [typed])

    def _start(self, first: tuple[float, ...]) -> None:
        from fmpy import instantiate_fmu

        self._close()
        self._fmu, self._done, folder = None, 0, Path(tempfile.mkdtemp(prefix="sundeck-fmu-")).resolve()
        self._running = running = list[Any]()
        self._close = weakref.finalize(self, partial(_close, running, folder))
        try:
            zipfile.ZipFile(io.BytesIO(self._content)).extractall(folder)
            with _loading, _own_module(folder):
                self._fmu = fmu = instantiate_fmu(str(folder), self._description, "CoSimulation")
            running.append(fmu)
            if is_older := self._description.fmiVersion == "2.0":
                fmu.setupExperiment(startTime=first[0])
            self._set(self._parameters)
            fmu.enterInitializationMode(**{} if is_older else {"startTime": first[0]})
            self._set(zip(self._inputs, first[2:], strict=True))
            fmu.exitInitializationMode()
        except Exception as error:
            raise self._failure("could not be started", error) from None


@contextmanager
def _own_module(folder: Path) -> Iterator[None]:
    """An FMU made with PythonFMU imports a module into this process, by a name that another FMU may have used."""
    named = folder / "resources" / "slavemodule.txt"
    name = named.read_text(encoding="utf-8").strip() if named.is_file() else ""
    other, working = sys.modules.pop(name, None), Path.cwd()
    try:
        yield
    finally:
        os.chdir(working)  # FMPy stays in the library's folder if it cannot be loaded
        if module := sys.modules.pop(name, None):  # its loader drops a reference that it never took
            ctypes.pythonapi.Py_IncRef(ctypes.py_object(vars(module)))
        if other:
            sys.modules[name] = other


def _close(running: list[Any], folder: Path) -> None:
    for fmu in running:
        with suppress(Exception):
            fmu.terminate()
        with suppress(Exception):
            fmu.freeInstance()
    sys.path[:] = [one for one in sys.path if not one.startswith(str(folder))]
    shutil.rmtree(folder, ignore_errors=True)
