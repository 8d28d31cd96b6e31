"""Every component, with random values from all over its declared ranges."""

import math
import os
import random
from importlib.util import find_spec

import numpy as np
import pytest

import sundeck
from sundeck.engine import Input, Output, Parts, Passage, State
from sundeck.engine.contract.catalog import built_in, component_types
from tests.components.random_settings import EXAMPLES, FILES, NEIGHBOURS, settings

RUNS = int(os.environ.get("SUNDECK_RANDOM_RUNS", 25))  # of each component
DRIVERS = ("pump", "fan", "draw")
# What a deck lacks may show only once it runs. That is a refusal too.
REFUSALS = ("nothing limits its", "it is asked to cool")


def runs(kind, folder):
    """Results with the settings that gave them. Settings that do not fit together must be refused with a message."""
    chance, done = random.Random(kind), 0
    for _ in range(200 * RUNS):
        given = settings(chance, built_in(kind), kind in DRIVERS) | chance.choice(EXAMPLES.get(kind, [{}]))
        simulation = {
            "weather": chance.choice(["sand-point", "miami"]),
            "start": (day := chance.choice(["01-15", "06-21"])),
            "stop": day,
            "step": chance.choice(["1 h", "10 min"]),
            "switching": "hold" if kind == "feedback" or chance.random() < 0.2 else "locate",
            "record": ["it.*"],
        }
        tables = {"simulation": simulation, "components": NEIGHBOURS | {"it": {"type": kind, **given}}}
        try:
            yield sundeck.run(sundeck.Deck(tables, folder=folder)), given
        except sundeck.InputError as error:
            assert error.faults and error.__cause__ is None, given
            continue
        except sundeck.SimulationError as error:
            assert any(words in str(error) for words in REFUSALS), (str(error), given)
            continue
        if (done := done + 1) == RUNS:
            return
    pytest.fail(f"only {done} random settings were accepted")


def check_limits(cls, history):
    for name, output in cls.declarations.items():
        if isinstance(output, Output) and f"it.{name}" in history:
            assert output.minimum - 1e-9 <= history[f"it.{name}"].min(), name
            assert history[f"it.{name}"].max() <= output.maximum + 1e-9, name
    for name in ("electricity", "fuel", "unmet", "running", "cooling", "charging", "discharging", "vented"):
        if isinstance(cls.declarations.get(name), Output):
            assert history[f"it.{name}"].min() >= -1e-9, name
    for name in ("running", "charge"):
        if isinstance(cls.declarations.get(name), Output | State):
            assert history[f"it.{name}"].max() <= 1 + 1e-9, name


def check_set_point(kind, cls, given, history):
    """A stream leaves no further beyond its set point than it came in."""
    passage = next((name for name in ("load", "fluid") if isinstance(cls.declarations.get(name), Passage)), None)
    if passage not in given or not isinstance(given.get("t_set"), float):
        return
    stream = "it" if f"it.{passage}.t_out" not in history else f"it.{passage}"
    t_in, t_out = (history[f"{stream}.{end}"] for end in ("t_in", "t_out"))
    if kind in ("air_conditioner", "absorption_chiller", "cooling_tower", "dry_cooler"):
        assert (t_out >= np.minimum(t_in, given["t_set"]) - 1e-6).all()
    else:
        warmest = np.maximum(t_in, history["it.t_around"]) if "it.t_around" in history else t_in
        assert (t_out <= np.maximum(warmest, given["t_set"]) + 1e-6).all()


@pytest.mark.parametrize("kind", sorted(component_types().keys() - {"fmu"}))  # whose equations are its file's
def test_outputs_are_finite_and_within_limits_and_energy_is_conserved(kind, tmp_path):
    if kind == "certified_heat_pump" and not find_spec("hplib"):
        pytest.skip("needs hplib")
    for name, text in FILES.items():
        (tmp_path / name).write_text(text)
    cls = built_in(kind)
    for result, given in runs(kind, tmp_path):
        try:
            history = result.history
            # An input that is left out reads as NaN or as infinite.
            left_out = [f".{name}" for name in history if "." in name and not math.isfinite(history[name].iloc[0])]
            outputs = history.drop(columns=[name[1:] for name in left_out if is_input(cls, name)])
            assert np.isfinite(outputs.to_numpy()).all(), outputs.columns[~np.isfinite(outputs).all()]
            assert result.checks["energy_residual"] < 1e-6
            assert result.checks["unconverged_steps"] == 0
            check_limits(cls, history)
            check_set_point(kind, cls, given, history)
        except AssertionError as error:
            error.add_note(f"with {given} and {result.setup.period}")
            raise


def is_input(cls, column):
    name = column.rpartition(".")[2]
    owners = [cls, *(one.kind for one in cls.declarations.values() if isinstance(one, Parts))]
    return any(isinstance(owner.declarations.get(name), Input) for owner in owners)
