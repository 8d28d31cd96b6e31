"""Errors that say where the fault is and how to mend it."""

import difflib
from collections.abc import Iterable
from dataclasses import dataclass


@dataclass(frozen=True)
class Fault:
    """One thing wrong with the input."""

    message: str
    file: str = ""
    line: int = 0
    key: str = ""

    def __str__(self) -> str:
        place = f"{self.file}:{self.line}" if self.line else self.file
        return ": ".join(part for part in (place, self.key, self.message) if part)


class SundeckError(Exception):
    """An error whose text is meant for the user."""


class InputError(SundeckError, ValueError):
    """Bad input. `faults` lists everything that was found wrong."""

    def __init__(self, *faults: Fault | str) -> None:
        super().__init__(*faults)
        self.faults = [Fault(fault) if isinstance(fault, str) else fault for fault in faults]

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))


class SimulationError(SundeckError, RuntimeError):
    """A run that could not go on."""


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


def suggest(name: str, known: Iterable[str], limit: int = 12) -> str:
    """The end of a message about an unknown name: the nearest known name, or else a list of them."""
    by_lower = {candidate.lower(): candidate for candidate in sorted(known)}
    near = difflib.get_close_matches(name.lower()[:200], by_lower, n=1, cutoff=0.7)
    if near:
        return f'; did you mean "{by_lower[near[0]]}"?'
    if not by_lower:
        return ""
    names = list(by_lower.values())
    return "; choose from " + ", ".join(names[:limit]) + (", ..." if len(names) > limit else "")
