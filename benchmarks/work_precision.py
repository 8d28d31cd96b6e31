"""Error against time, at several accuracies, beside fixed steps and SAM."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import sundeck
from benchmarks._errors import YEAR, reference, worst_error
from benchmarks.measure import best_seconds
from benchmarks.sam import sam_model
from validation.findings import Finding, shared_file
from validation.runner import ROOT

TITLE = "Error against time"
PICTURE = "images/error-against-time.svg"
SETTINGS = {
    "error control": {text: {"accuracy": text} for text in ("1 %", "0.25 %", "0.05 %", "0.01 %")},
    "fixed steps": {
        text: {"step": text, "switching": "hold"} for text in ("1 h", "30 min", "15 min", "5 min", "1 min")
    },
}


class Point(NamedTuple):
    """`time` is in years of SAM, and `error` in percent."""

    label: str
    time: float
    error: float


def curves_of(deck: sundeck.Deck) -> dict[str, list[Point]]:
    model, right = sam_model(), reference(deck)

    def point(label: str, changes: dict[str, str]) -> Point:
        run = partial(sundeck.run, deck.copy().simulation(**changes), set=YEAR, record=False)
        error = abs(worst_error(run(), right).size)
        sam, seconds = best_seconds(model.execute, run, rounds=3)
        return Point(label, seconds / sam, error)

    return {name: [point(*one) for one in settings.items()] for name, settings in SETTINGS.items()}


def sams_point() -> Point:
    hourly, fine = sam_model(), sam_model(60)
    hourly.execute()
    fine.execute()
    names = ("annual_Q_aux", "annual_Q_deliv")
    return Point("1 h", 1, max(100 * abs(hourly.value(name) / fine.value(name) - 1) for name in names))


def draw(panels: dict[str, dict[str, list[Point]]]) -> None:
    from matplotlib import rc_context
    from matplotlib.figure import Figure
    from matplotlib.ticker import LogLocator

    figure = Figure(figsize=(11, 4), layout="constrained")
    for axes, (title, curves) in zip(figure.subplots(1, len(panels), sharey=True), panels.items(), strict=True):
        for name, points in curves.items():
            [line] = axes.loglog([one.time for one in points], [one.error for one in points], "o-", label=name)
            offset, side = ((-6, -6), "right") if name == "error control" else ((6, 2), "left")
            style = {"textcoords": "offset points", "ha": side, "size": 8, "color": line.get_color()}
            for one in points:
                axes.annotate(one.label, (one.time, one.error), offset, **style)
        axes.set(title=title, xlabel="time, in hourly years of SAM")
        axes.margins(0.2, 0.08)
        axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5)))
        axes.xaxis.set_major_formatter("{x:g}")
        axes.xaxis.set_minor_formatter("")
        axes.yaxis.set_major_formatter("{x:g}")
        axes.grid(alpha=0.3)
    figure.axes[0].set_ylabel("error, %")
    figure.axes[0].legend(loc="lower left")
    with rc_context({"svg.fonttype": "none", "svg.hashsalt": PICTURE}):
        figure.savefig(ROOT / "docs" / PICTURE, metadata={"Date": None, "Creator": None})


def findings() -> Iterator[Finding]:
    files = [shared_file(f"layouts/{name}.toml") for name in ("01-district", "03-inverter-hp")]
    decks = {"hot-water": sundeck.load("hot-water")} | {file.stem: sundeck.load(file) for file in files}
    panels = {name: curves_of(deck) for name, deck in decks.items()}
    panels["hot-water"]["SAM"] = [sam := sams_point()]
    draw(panels)
    yield Finding(
        "Three decks",
        f"![Error against time]({PICTURE})\n\n"
        'Each point is one year. Fixed steps are those of `switching = "hold"`, as TRNSYS takes them. '
        f"SAM's point is its hourly year against its own year at one minute, which differ by {sam.error:.2f} %.",
        [],
        [],
    )
