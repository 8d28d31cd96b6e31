"""One column of temperatures, as people and their programs may write it."""

import datetime

UNITS = {
    "degC": (["°C", "degC", "C", "deg C", "Celsius", "ºC"], lambda t: t),
    "degF": (["°F", "degF", "F", "Fahrenheit"], lambda t: t * 1.8 + 32),
    "K": (["K", "kelvin"], lambda t: t + 273.15),
}
POWERS = {"W": (["W", "w", "watts"], 1), "kW": (["kW", "KW", "kw"], 1e-3), "Btu/h": (["Btu/h", "BTU/hr"], 3.412141633)}


def numeral(value, decimal, group):
    return f"{value:,.6f}".replace(",", "\0").replace(".", decimal).replace("\0", group)


def write(random, folder, name, columns):
    """`columns` has, by header, the texts of a unit and the values. The first is of times, and has no unit."""
    kind = random.choice(["csv"] * 4 + ["xlsx", "ods"])
    separator = random.choice([",", ";", "\t"])
    decimal = "." if separator == "," else random.choice(".,")
    group = random.choice(["", "", " ", "'", "." if decimal == "," else ","])
    place = random.choice(["square", "round", "row", "suffix", "cells"])
    headers, units, cells = [], [], []
    for header, (texts, values) in columns.items():
        unit = random.choice(texts) if texts else ""
        forms = {"square": f"{header} [{unit}]", "round": f"{header} ({unit})", "suffix": f"{header}_{unit}"}
        header = forms.get(place, header) if unit else header
        headers.append(random.choice([str.upper, str.capitalize])(header[:1]) + header[1:])
        units.append(unit)
        if unit and place == "cells" and " " not in unit:
            values = [f"{numeral(value, decimal, group)} {unit}" for value in values]
        elif unit and place == "cells":
            headers[-1] += f" [{unit}]"
        if kind == "csv":
            values = [numeral(v, decimal, group) if isinstance(v, float) else str(v) for v in values]
        cells.append(values)
    rows = [headers, *[units] * (place == "row"), *map(list, zip(*cells, strict=True))]
    rows = [["Measured in spring"], []] * (random.random() < 0.3) + rows
    path = folder / f"{name}.{kind}"
    if kind == "csv":
        lines = [separator.join(f'"{cell}"' if separator in cell else cell for cell in row) for row in rows]
        text = random.choice(["\n", "\r\n"]).join([*lines, ""])
        path.write_bytes(text.encode(random.choice(["utf-8", "utf-8-sig", "utf-16", "cp1252"])))
    else:
        write_workbook(path, {"Notes": [["Nothing here"]], "Data": rows})
    return path


def write_workbook(path, sheets):
    import pandas as pd

    with pd.ExcelWriter(path) as book:
        for name, rows in sheets.items():
            pd.DataFrame(map(dict, map(enumerate, rows)), dtype=object).to_excel(
                book, sheet_name=name, header=False, index=False
            )


def hours(count):
    return [datetime.datetime(2023, 1, 1) + datetime.timedelta(hours=k) for k in range(count)]
