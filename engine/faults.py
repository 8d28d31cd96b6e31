"""The errors of a run, and a collector for the faults in its input."""

from sundeck.reading.errors import Fault as Fault
from sundeck.reading.errors import InputError as InputError
from sundeck.reading.errors import SundeckError as SundeckError


class SimulationError(SundeckError, RuntimeError):
    """A run that could not go on."""


class ComponentError(SimulationError):
    """A run that was stopped by an exception in plain Python, which is its `__cause__`."""


class OutputError(SundeckError, RuntimeError):
    """A file that could not be written."""


class ParameterError(ValueError):
    """Raised by a component's `prepare`. The engine adds the deck's file and line for the parameter."""

    def __init__(self, parameter: str, message: str) -> None:
        super().__init__(parameter, message)
        self.parameter = parameter
        self.message = message

    def __str__(self) -> str:
        return f"{self.parameter}: {self.message}"


class Faults:
    """Gathers faults, so that the user sees them all at once."""

    def __init__(self) -> None:
        self.found: list[Fault] = []

    def add(self, *faults: Fault) -> None:
        self.found.extend(fault for fault in faults if fault not in self.found)

    def gather(self) -> "Faults":
        """For a `with` block: note an `InputError` from it, and go on."""
        return self

    def __enter__(self) -> None:
        pass

    def __exit__(self, kind: object, error: BaseException | None, trace: object) -> bool:
        if not isinstance(error, InputError):
            return False
        self.add(*error.faults)
        return True

    def raise_any(self) -> None:
        if self.found:
            raise InputError(*sorted(self.found, key=lambda fault: (fault.file, fault.line)))
