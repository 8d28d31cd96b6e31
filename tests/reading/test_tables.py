"""Text and tables as editors and spreadsheets save them."""

import pickle

import numpy as np
import pytest

from sundeck.weather import FileError
from sundeck.weather.tables import read_table
from sundeck.weather.text import read_text


@pytest.fixture
def table(tmp_path):
    def table(text, **options):
        (tmp_path / "t.csv").write_text(text, encoding="utf-8")
        return read_table(tmp_path / "t.csv", **options)

    return table


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"])
@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends(tmp_path, encoding, end):
    (tmp_path / "f").write_bytes(f"5 m² at 20 °C{end}costs 3 €{end}".encode(encoding))
    assert read_text(tmp_path / "f") == "5 m² at 20 °C\ncosts 3 €\n"


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"a\nb\0\x01\x02 and more", r"f:2: this is binary"),
        (b"PK\x03\x04", "save the sheet as CSV"),
        (b"x" * 99, "limit"),
    ],
)
def test_what_is_not_text(tmp_path, data, message):
    (tmp_path / "f").write_bytes(data)
    with pytest.raises(FileError, match=message):
        read_text(tmp_path / "f", limit=50)


def test_missing_file_and_folder(tmp_path):
    (tmp_path / "pump.csv").touch()
    with pytest.raises(FileError, match=r'did you mean "pump\.csv"') as caught:
        read_text(tmp_path / "Pumpe.csv")
    assert str(pickle.loads(pickle.dumps(caught.value))) == str(caught.value)
    with pytest.raises(FileError, match="a folder"):
        read_text(tmp_path)


@pytest.mark.parametrize(
    "text",
    [
        "source [°C],heat (kW)\n-7,1.5\n2,1250\n",
        "SOURCE [°C];Heat (kW);;\n-7;1,5;;\n;;;\n2;1.250,0;;\n",
        "sep=;\nsource;heat\n°C;kW\n−7;1,5\n2;1 250\n",
        "source\theat\n[°C]\t[kW]\n-7\t1,5\n2\t1250\n",
        'Heat pump, model 7\nDate:,2024-01-31\n\n"source [°C]", "heat [kW]"\n# cold\n-7,"1,5"\n2,1.25e3\n',
        "# source [°C], heat [kW]\n-7, 1.5\n2, 1250\n",
        "source[°C]   heat[kW]\n -7   1.5\n  2  1250\n",
        'Catalogue,\nsource,heat\n(°C),(kW)\n-7,1.5\n2,"1,250"\n',
    ],
)
def test_layouts(table, text):
    read = table(text)
    assert [name.lower() for name in read.columns] == ["source", "heat"]
    assert (read.unit("source"), read.unit("HEAT")) == ("°C", "kW")
    assert (read.numbers("source").tolist(), read.numbers("heat").tolist()) == ([-7, 2], [1.5, 1250])
    assert text.split("\n")[read.lines[1] - 1].strip().startswith("2")


def test_texts_and_a_header_of_numbers(table):
    cases = table("name,weather,tank.volume\nsmall,madison,300 L\nlarge,phoenix,\n")
    assert (cases.texts("weather"), cases.texts("tank.volume")) == (["madison", "phoenix"], ["300 L", ""])
    assert table("weather\nmadison\nphoenix\n").texts("weather") == ["madison", "phoenix"]
    assert table("source,35,55\n-7,3.1,2.2\n2,3.9,2.7\n").numbers("55").tolist() == [2.2, 2.7]


@pytest.mark.parametrize(
    ("text", "line", "message"),
    [
        ("a,b\n1,2\n3,1,5\n4,5\n", 3, "1.5 for 1,5"),
        ("b\n1,5\n2,5\n", 2, "1.5 for 1,5"),
        ('a,b\n1,"1,234"\n', 2, "may be 1234 or 1.234"),
        ("a;b\n1;1.234\n", 2, "may be 1234 or 1.234"),
        ("a,b\n1,2\n\n3,2 kW\n", 4, "not a number"),
        ("a,b\n1,2\n3,1_0\n", 3, "not a number"),
        ("a,b\n1,2\n3,inf\n", 3, "not a number"),
        ("a,b\n1,2\n3,\n", 3, "no value"),
        ("a,bb\n1,2\n", 1, 'did you mean "bb"'),
        ("b,b\n1,2\n", 1, "2 columns are called"),
        ("1,2\n3,4\n", 1, "no header"),
        ("a,b\n", 1, "no rows"),
        pytest.param("a,b\n" + "1," * 30_000, 2, "longer than the limit", id="long line"),
        ("\n\n", 0, "empty"),
    ],
)
def test_refusals(table, text, line, message):
    with pytest.raises(FileError, match=message) as caught:
        table(text).numbers("b")
    assert caught.value.line == line


def test_options_settle_what_is_ambiguous(table):
    assert table("a;b\n1;1.234\n", decimal=",").numbers("b")[0] == 1234
    assert table("a;b\n1;1.234\n", decimal=".").numbers("b")[0] == 1.234
    assert np.isnan(table("a,b\n1,n/a\n").numbers("b", missing=True)[0])
    dates = table("day,x\n01/02/2024,1\n")
    assert [str(dates.times("day", day_first=first)[0])[:10] for first in (True, False)] == ["2024-02-01", "2024-01-02"]
    with pytest.raises(FileError, match="day_first"):
        dates.times("day")


@pytest.mark.parametrize(
    "cell",
    [
        "2024-03-25T14:30:00.000",
        "2024/3/25 14:30",
        "25.03.2024 14:30",
        "25/03/24 14h30",
        "3/25/2024 2:30:00 PM",
        "Mon, 25 Mar 2024 14:30",
        "March 25th, 2024 2:30 pm",
        "25. März 2024 14:30",
        "20240325:1430",
        "2024-03-25 14:30+01:00",
    ],
)
def test_spellings_of_a_time(table, cell):
    assert table(f"when;x\n{cell};1\n").times("when")[0] == np.datetime64("2024-03-25T14:30:00")


@pytest.mark.parametrize("cell", ["2023-02-29", "2024-01-01 25:00", "45321", "soon"])
def test_what_is_not_a_time(table, cell):
    with pytest.raises(FileError, match=r"t\.csv:3: .*write it as"):
        table(f"when,x\n2024-01-01,1\n{cell},1\n").times("when")
