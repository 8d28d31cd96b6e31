"""What a study hands back: tables of published beside computed figures, and the targets that they meet or miss."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path

import sundeck

SHARED = Path(__file__).resolve().parents[2] / "shared"


class MissingFile(Exception):
    """A study needs a file that belongs to others, and is not here."""


def shared_file(name: str) -> Path:
    if not (SHARED / name).is_file():
        raise MissingFile(f"needs the file ../shared/{name}")
    return SHARED / name


def weather_file(name: str) -> Path:
    return shared_file(f"weather/{name}")


@cache
def real_weather(name: str, average_day: bool = False) -> "sundeck.Weather":
    return sundeck.read_weather(weather_file(name), average_day=average_day)


@dataclass(frozen=True)
class Target:
    """A claim, the figure reached, and whether that meets it."""

    claim: str
    reached: str
    met: bool


@dataclass(frozen=True)
class Finding:
    """One comparison. `notes` give its method and assumptions, and the cause of any miss."""

    title: str
    notes: str
    header: Sequence[str]
    rows: Sequence[Sequence[str]]
    targets: Sequence[Target] = field(default_factory=tuple)

    def markdown(self) -> str:
        lines = [f"### {self.title}", "", self.notes.strip(), ""]
        if self.rows:
            lines += [f"| {' | '.join(row)} |" for row in (self.header, ["---"] * len(self.header), *self.rows)]
            lines.append("")
        lines += [f"- {'Met' if t.met else '**Missed**'}: {t.claim}. Reached: {t.reached}." for t in self.targets]
        return "\n".join(lines).strip() + "\n"


def beside(published: float, simulated: float) -> list[str]:
    return [f"{published:.3f}", f"{simulated:.3f}", f"{simulated - published:+.3f}"]


def within(what: str, limit: float, errors: list[float]) -> Target:
    worst = max(map(abs, errors))
    return Target(f"{what} within {limit}", f"{worst:.3f} at worst", worst <= limit)
