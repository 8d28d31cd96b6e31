"""The result of an optimisation."""

from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import Any

from sundeck.analysis.sweeps.result import Sweep
from sundeck.engine.results.result import defined


@dataclass(eq=False, repr=False)
class Optimum:
    """The values of variables are plain numbers in the deck's unit, or texts. `units` covers them and every figure.

    `goals` says "maximize" or "minimize" for each goal, and `objective` is the first one's value at `best`.
    `total` has every figure of that design, the goals too. `bounds` are each variable's ends, or its words, and
    `on_bound` says "lower" or "upper" for those that ended on one. `binding` are the `constraints` that keep out
    a better design. `band` has the lowest and highest value of each variable, or its words, for which the goal is
    within `margin` (in its own unit) of the best while the other variables stay. With two goals there is no band:
    `front` lists designs, each with its "set" and "total", and `best` is the compromise among them.
    `notes` say in words what the reader should know, and `tried` has every design that was run.
    `error_estimates` has the estimated error of each figure in `total`.
    """

    title: str
    goals: dict[str, str]
    best: dict[str, Any]
    objective: float
    total: dict[str, float]
    units: dict[str, str]
    bounds: dict[str, list[Any]]
    on_bound: dict[str, str]
    build_nothing: bool
    constraints: list[str]
    binding: list[str]
    margin: float | None
    band: dict[str, list[Any]]
    front: list[dict[str, dict[str, Any]]]
    notes: list[str]
    tried: Sweep
    error_estimates: dict[str, float] = field(default_factory=dict)

    def __repr__(self) -> str:
        return f"<Optimum of {self.title}: {self.best} gives {next(iter(self.goals))} = {self.objective:.6g}>"

    def _plain(self) -> dict[str, Any]:
        return {one.name: getattr(self, one.name) for one in fields(self) if one.name != "tried"}

    def to_dict(self) -> dict[str, Any]:
        """What `--json` prints. An undefined figure is None."""
        return defined(self._plain() | {"cases_run": len(self.tried)})

    def save(self, path: str | Path) -> None:
        """Write the designs that were tried as a sweep file, from which `Optimum.of` makes this again."""
        self.tried.about["optimum"] = self._plain()
        self.tried.save(path)

    @classmethod
    def of(cls, sweep: Sweep) -> "Optimum | None":
        """The optimum that a sweep file holds, if it was saved from one."""
        return cls(**sweep.about["optimum"], tried=sweep) if "optimum" in sweep.about else None
