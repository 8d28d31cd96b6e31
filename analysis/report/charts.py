"""Charts as Plotly's plain dicts, in one style."""

from collections.abc import Sequence
from html import escape
from typing import Any

Chart = dict[str, Any]
Trace = dict[str, Any]

# The first seven are told apart with the common kinds of colour blindness too.
COLOURS = (
    *("#1f6fb2", "#e8890c", "#1b9e77", "#c8442f", "#7b5fb5", "#56b4e9", "#8c6d46"),
    *("#d670ad", "#7f9c28", "#5b6b7a", "#0e4a6e", "#b8a000"),
)
INK, GREY, RULE, SUN = "#1d2733", "#64707d", "#e6e9ed", "#f2b134"
FONT = '-apple-system, "Segoe UI", Roboto, Arial, sans-serif'
HEAT = [[0, "#fffaf0"], [0.25, "#fcd98a"], [0.5, "#f29a38"], [0.75, "#c8442f"], [1, "#5c1a33"]]
COLD_TO_HOT = [[0, "#1f5a96"], [0.25, "#8cbfdf"], [0.5, "#f8f3e6"], [0.75, "#f0a050"], [1, "#a82820"]]
DIGITS = ",.5~r"


def colour(index: int) -> str:
    return COLOURS[index % len(COLOURS)]


def literal(text: object) -> str:
    """Plotly reads tags in its labels, and %{...} in its templates; this keeps a user's text as it is."""
    return escape(str(text), quote=False).replace("%{", "&#37;{")


def titled(name: str, unit: str) -> str:
    return f"{name} ({unit or '–'})"


def suffix(panel: int) -> str:
    """Plotly's axes are y, y2, y3 and so on."""
    return str(panel + 1) if panel else ""


def axis(title: str = "", **more: Any) -> dict[str, Any]:
    style = {"gridcolor": RULE, "zerolinecolor": "#b9c0c8", "linecolor": "#b9c0c8", "automargin": True}
    return (
        {"title": {"text": literal(title), "standoff": 8}, "hoverformat": DIGITS, "exponentformat": "none"}
        | style
        | more
    )


def categories(title: str = "", **more: Any) -> dict[str, Any]:
    return axis(title, type="category", showgrid=False, autotickangles=[0, -45, -90], **more)


def colour_bar(title: str) -> dict[str, Any]:
    return {
        "title": {"text": literal(title), "side": "right"},
        "thickness": 12,
        "outlinewidth": 0,
        "exponentformat": "none",
    }


def bars(name: str, x: Sequence[Any], y: Any, shade: str, **more: Any) -> Trace:
    return {"type": "bar", "name": literal(name), "x": x, "y": y, "marker": {"color": shade}} | more


def line(name: str, x: Any, y: Any, shade: str, **more: Any) -> Trace:
    style = {"mode": "lines+markers", "line": {"color": shade, "width": 2}, "marker": {"color": shade, "size": 6}}
    return {"type": "scatter", "name": literal(name), "x": x, "y": y} | style | more


def chart(traces: Sequence[Trace], height: int = 360, *, least_width: int = 0, **layout: Any) -> Chart:
    """On a screen narrower than `least_width` the chart scrolls sideways."""
    style = {
        "meta": {"least_width": least_width},
        "height": height,
        "font": {"family": FONT, "size": 12, "color": INK},
        "margin": {"l": 56, "r": 12, "t": 28, "b": 36},
        "paper_bgcolor": "white",
        "plot_bgcolor": "white",
        "legend": {"orientation": "h", "x": 0, "y": 1.02, "yanchor": "bottom", "traceorder": "normal"},
        "hovermode": "x unified",
        "hoverlabel": {"namelength": -1},
    }
    return {"data": list(traces), "layout": style | layout}


def star(name: str, x: Any, y: Any, **more: Any) -> Trace:
    mark = {"symbol": "star", "size": 17, "color": SUN, "line": {"color": INK, "width": 1.2}}
    return line(name, [x], [y], SUN, mode="markers", marker=mark, cliponaxis=False, **more)


def ranking(traces: Sequence[Trace], names: Sequence[str], title: str, **layout: Any) -> Chart:
    """Lying bars, one row for each name from the top."""
    rows = [literal(name) for name in names]
    return chart(
        [trace | {"y": rows, "orientation": "h"} for trace in traces],
        height=130 + 38 * len(names),
        xaxis=axis(title, fixedrange=True),
        yaxis=categories(autorange="reversed", fixedrange=True, ticklabelstandoff=6),
        hovermode="closest",
        bargap=0.35,
        **layout,
    )
