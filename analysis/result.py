"""The result that users get: the engine's, which can also save and show itself."""

from pathlib import Path
from typing import Any, Self

from sundeck.engine.results import result


class Result(result.Result):
    __doc__ = result.Result.__doc__

    @classmethod
    def of(cls, plain: result.Result) -> Self:
        shown = object.__new__(cls)
        vars(shown).update(vars(plain))
        return shown

    def save(self, path: str | Path) -> None:
        """Write the history file."""
        from sundeck.engine.results.hdf5 import save

        save(self, Path(path))

    def _repr_html_(self) -> str:
        from sundeck.analysis.report.notebook import as_html

        return as_html(self)

    def plot(self, units: str | None = None) -> dict[str, Any]:
        """The report's charts as Plotly figures, by name. `units` is "si" or "us"; by default the deck's."""
        from sundeck.analysis.report.notebook import plot

        return plot(self, units)


def open_result(path: str | Path) -> Result:
    """The result in a history file. Opening it runs no code."""
    from sundeck.engine.results.hdf5 import open_history

    return Result.of(open_history(path))
