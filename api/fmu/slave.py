"""What runs inside an exported FMU: a simulation behind the interface of PythonFMU."""

import ctypes
import json
import math
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element, SubElement

from pythonfmu import DefaultExperiment, Fmi2Causality, Fmi2Slave, Fmi2Variability, Real
from pythonfmu.enums import Fmi2Status

from sundeck.engine import InputError, SundeckError
from sundeck.running import load
from sundeck.simulation import Simulation

FOLDER, DECK, ABOUT = "sundeck-deck", "deck.toml", "about.json"
ROUNDING = 1e-6  # s


class DeckSlave(Fmi2Slave):
    """Its time is 0 at the start of the deck's run. `about` has the names of the inputs and outputs in the deck."""

    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        folder = Path(self.resources) / FOLDER
        self.about = json.loads((folder / ABOUT).read_text(encoding="utf-8"))
        self.modelName, self.guid, self.description = (self.about[key] for key in ("name", "guid", "title"))
        self.deck, self.given, self.start_time = load(folder / DECK), dict[str, float](), 0.0
        self.simulation = simulation = self._new_simulation(None)
        self.default_experiment = DefaultExperiment(0.0, simulation.steps_left * simulation.step, simulation.step)
        self._first: dict[str, float] | None = None
        for name in self.about["inputs"]:
            getter, setter = partial(self._input, name), partial(self._give, name)
            self._register(name, Fmi2Causality.input, getter=getter, setter=setter)
        for name in self.about["outputs"]:
            self._register(name, Fmi2Causality.output, getter=partial(self._output, name))

    def _register(self, name: str, causality: Fmi2Causality, **access: Any) -> None:
        self.register_variable(Real(name, causality=causality, variability=Fmi2Variability.continuous, **access), False)

    def _new_simulation(self, step: str | None) -> Simulation:
        inputs = list(self.about["inputs"].values())
        outputs = self.about["outputs"] | {f" {name}": own for name, own in self.about["inputs"].items()}
        return Simulation(self.deck, step=step, inputs=inputs, outputs=outputs, record=False)

    def _give(self, name: str, value: float) -> None:
        with self._telling_errors():
            own = self.about["inputs"][name]
            self.given[own] = self.simulation.number_for(own, value)

    def _input(self, name: str) -> float:
        own = self.about["inputs"][name]
        value = self.given.get(own, self.simulation.inputs[own])
        return self._output(f" {name}") if value is None else value

    def _output(self, name: str) -> float:
        """Before the first step, what is no state has its mean over a trial of that step. What is undefined is 0."""
        value = self.simulation.outputs[name]
        if math.isnan(value) and not self.simulation.steps_done:
            if self._first is None:
                with self._telling_errors():
                    trial = self.simulation.copy()
                    self._first = trial.advance(dict.fromkeys(trial.required, 0.0) | self.given)
            value = self._first[name]
        return 0.0 if math.isnan(value) else value

    def setup_experiment(self, start_time: float, *_: Any) -> None:
        self.start_time = start_time

    def exit_initialization_mode(self) -> None:
        """The deck's own controls run the system up to a later start."""
        self._first = None
        if self.start_time:
            self._advance(self.start_time, {name: self.given.get(name, 0.0) for name in self.simulation.required})

    def do_step(self, current_time: float, step_size: float) -> bool:
        if step_size:
            self._advance(step_size, dict.fromkeys(self.simulation.required, 0.0) | self.given)
        return True

    def _advance(self, seconds: float, inputs: dict[str, float]) -> None:
        with self._telling_errors():
            may_change = not (self.simulation.steps_done or self.about["holds"]) and _divides(1, seconds)
            if may_change and not _divides(self.simulation.step, seconds):
                self.simulation = self._new_simulation(f"{math.gcd(round(seconds), round(self.simulation.step))} s")
            if not _divides(step := self.simulation.step, seconds):
                problem = f"{seconds:g} s is not a whole number of the simulation's steps of {step:g} s"
                raise InputError(f"{problem}; change the communication step, or export the deck with another --step")
            self.simulation.advance(inputs, round(seconds / step))

    @contextmanager
    def _telling_errors(self) -> Iterator[None]:
        try:
            yield
        except SundeckError as error:
            self._tell(str(error), Fmi2Status.error)
            # PythonFMU drops these after an exception, and again if the importing program then frees the FMU.
            for one in (self, type(self), self.log_queue):
                ctypes.pythonapi.Py_IncRef(ctypes.py_object(one))
            raise

    def terminate(self) -> None:
        for warning in self.simulation.result().warnings if self.simulation.steps_done else ():
            self._tell(warning, Fmi2Status.warning)

    def _tell(self, message: str, status: Fmi2Status) -> None:
        """The log reaches the importing program only if that has turned it on."""
        self.log(message.replace("%", "%%"), status)
        print(f"{self.modelName}: {message}", file=sys.stderr)

    def _get_fmu_state(self) -> dict[str, Any]:
        return {"simulation": self.simulation, "state": self.simulation.save_state(), "given": dict(self.given)}

    def _set_fmu_state(self, state: dict[str, Any]) -> None:
        self.simulation, self.given = state["simulation"], dict(state["given"])
        self.simulation.restore_state(state["state"])

    def to_xml(self, model_options: Any = None) -> Element:
        """PythonFMU leaves out the units, and the outputs' part in initialisation, which the standard asks for."""
        root = super().to_xml({"canGetAndSetFMUstate": True})
        root.set("variableNamingConvention", "flat")
        own_names = self.about["inputs"] | {name: name for name in self.about["outputs"]}
        units = {name: self.simulation.units[own] for name, own in own_names.items() if self.simulation.units[own]}
        for variable in root.iter("ScalarVariable"):
            if unit := units.get(variable.attrib["name"]):
                variable[0].set("unit", unit)
        if units:
            root.insert(1, defined := Element("UnitDefinitions"))
            for unit in sorted(set(units.values())):
                SubElement(defined, "Unit", name=unit)
        structure = root.find("ModelStructure")
        assert structure is not None
        unknowns = list(structure.iter("Unknown"))
        initial = SubElement(structure, "InitialUnknowns")
        for unknown in unknowns:
            SubElement(initial, "Unknown", unknown.attrib)
            unknown.set("dependencies", "")  # an input acts on the outputs only through a step
        return root


def _divides(step: float, seconds: float) -> bool:
    return seconds > 0 and round(seconds / step) > 0 and abs(seconds - step * round(seconds / step)) < ROUNDING
