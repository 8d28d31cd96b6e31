"""HTML and SVG from plain calls. Every string is escaped unless it is `Html` already."""

import re
from collections.abc import Iterable, Mapping, Sequence
from html import escape

UNPRINTABLE = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")  # XML has no way to write these
TEXT_ONLY = range(0)  # the `figures` of a table that has none


class Html(str):
    """Text that is markup."""


def text(value: object) -> Html:
    return value if isinstance(value, Html) else Html(escape(UNPRINTABLE.sub("?", str(value))))


def join(parts: Iterable[object]) -> Html:
    return Html("".join(text(part) for part in parts if part is not None))


def tag(name: str, /, *children: object, **attributes: object) -> Html:
    """`tag("td.number", 5, data_name="F")`: classes follow the name, and _ in an attribute stands for -."""
    name, *classes = name.split(".")
    given = {"class": " ".join(classes) or None} | attributes
    written = "".join(f' {key.replace("_", "-")}="{text(value)}"' for key, value in given.items() if value is not None)
    return Html(f"<{name}{written}>{join(children)}</{name}>")


def note(*children: object) -> Html:
    return tag("p.note", *children)


def folded(summary: str, *children: object) -> Html:
    return tag("details", tag("summary", summary), *children)


def heading(name: str, unit: str) -> Html:
    """The head of a column of figures."""
    return join([name, Html("<br>"), tag("small", unit or "\xa0")])


def table(
    header: Sequence[object],
    *groups: Iterable[Sequence[object]],
    figures: range | None = None,
    id: str | None = None,
) -> Html:
    """Rows in groups with a rule between them. `figures` are the columns of numbers; by default all but the first."""
    numeric = range(1, len(header)) if figures is None else figures

    def row(cell: str, values: Sequence[object]) -> Html:
        return tag("tr", *(tag(f"{cell}.figure" if k in numeric else cell, value) for k, value in enumerate(values)))

    bodies = [tag("tbody", *rows) for group in groups if (rows := [row("td", values) for values in group])]
    return tag("div.scroll", tag("table", tag("thead", row("th", header)), *bodies, id=id))


def facts(values: Mapping[str, object]) -> Html:
    """Names with their values. Empty ones are left out."""
    return tag("dl.facts", *(join([tag("dt", name), tag("dd", value)]) for name, value in values.items() if value))


def warnings(texts: Sequence[str]) -> Html | None:
    return tag("ul.warnings", *(tag("li", one) for one in texts)) if texts else None
