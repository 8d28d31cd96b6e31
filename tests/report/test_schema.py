import json
import re
import tomllib
from pathlib import Path

import pytest
from jsonschema import Draft7Validator

from sundeck.cli.schema import schema, schema_for
from sundeck.engine import InputError
from sundeck.engine.deck.files import shipped_folder

DOCS = Path(__file__).resolve().parents[2] / "docs"
OWN = """
from sundeck.engine import Component, Parameter

class Gadget(Component):
    size = Parameter("m", minimum=0, help="How large it is")
"""


@pytest.fixture(scope="module")
def validator():
    return Draft7Validator(schema_for(None))


def test_it_is_a_schema_with_the_declarations_help(validator):
    Draft7Validator.check_schema(validator.schema)
    assert "(m3; >= 0; required)" in validator.schema["definitions"]["type.tank"]["properties"]["volume"]["description"]


def test_every_shipped_deck_and_the_manuals_examples_are_valid(validator):
    texts = {file: file.read_text(encoding="utf-8") for file in shipped_folder().rglob("*.toml")}
    texts |= dict(enumerate(re.findall(r"```toml\n(.*?)```", (DOCS / "decks.md").read_text(encoding="utf-8"), re.S)))
    assert len(texts) > 20
    assert [name for name, text in texts.items() if not validator.is_valid(tomllib.loads(text))] == []


@pytest.mark.parametrize(
    ("template", "right", "wrong"),
    [
        ('@ = "a"', "title", "titel"),
        ('simulation.@ = "1 h"', "step", "stpe"),
        ('simulation.weather.@ = "madison"', "climate", "climat"),
        ('components.a.type = "@"', "pump", "pmup"),
        ('components.a = { type = "pump", @ = 1 }', "flow", "volume"),
        ('components.a = { type = "heat_exchanger", effectiveness = @ }', "0.8", "80"),
        ('components.a = { type = "heat_exchanger", hot.@ = 60 }', "t_in", "tin"),
        ('components.a = { type = "tank", ports.b.@ = 1 }', "inlet", "inlte"),
        ('components.a = { type = "tank", nodes = @ }', "2", "2.5"),
        ('components.a = { type = "plane", sky = "@" }', "perez", "peres"),
        ('components.a = { type = "draw", profile.@ = [1] }', "values", "value"),
        ('components.a = { type = "tank", u = @ }', "false", "true"),
        ('methods.@ = "monthly"', "radiation", "radaition"),
        ("components.a = @", "false", "true"),
        ('circuits.a.fluid = "@"', "water", "watre"),
        ('report.Q.@ = "a.b"', "integral", "integal"),
        ('subsystems.s.components.a = { type = "pump", @ = 1 }', "flow", "flwo"),
        ("economics.@ = 0.05", "discount", "discont"),
        ("economics.fuels.gas.@ = 0.1", "price", "prize"),
        ("economics.reference.equipment.boiler.@ = 15", "life", "live"),
        ('printers.p.columns = [{ @ = "a.b" }]', "value", "valeu"),
    ],
)
def test_a_slip_is_rejected(validator, template, right, wrong):
    assert validator.is_valid(tomllib.loads(template.replace("@", right)))
    assert not validator.is_valid(tomllib.loads(template.replace("@", wrong)))


def test_a_deck_adds_its_own_and_its_inherited_components(validator, command, tmp_path):
    (tmp_path / "own.py").write_text(OWN)
    (tmp_path / "own.toml").write_text('extends = "hot-water"\npython = ["own.py"]\ncomponents.g.type = "gadget"\n')
    assert command("schema", "own.toml", "--out", "own.json").returncode == 0
    own = Draft7Validator(json.loads((tmp_path / "own.json").read_text()))
    gadget = {"components": {"g": {"type": "gadget", "size": 2}}}
    assert own.is_valid(gadget)
    assert Draft7Validator(schema_for(str(tmp_path / "own.py"))).is_valid(gadget)
    assert not validator.is_valid(gadget)
    assert own.is_valid({"components": {"tank": {"nodes": 3}, "pump": False}})
    assert not own.is_valid({"components": {"tank": {"nodez": 3}}})


@pytest.mark.parametrize("name", ["mine.toml", "old.dck", "OLD.TRD"])
def test_a_schema_does_not_replace_a_deck(tmp_path, name):
    (tmp_path / name).write_text("kept")
    with pytest.raises(InputError, match="is no name for a schema"):
        schema(out=tmp_path / name)
    assert (tmp_path / name).read_text() == "kept"
