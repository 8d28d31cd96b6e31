import hashlib
import io
import math
import re
import zipfile
from collections.abc import Sequence
from typing import Any

from sundeck.components.external._instance import Instance, Steps
from sundeck.engine import (
    Block,
    Component,
    File,
    Input,
    InputError,
    Output,
    Parameter,
    ParameterError,
    Part,
    Parts,
    Series,
    Text,
    UnitName,
    read_unit,
    sampled,
)
from sundeck.reading import suggest

USUAL_STEPS = 500  # into which Modelica tools divide an experiment that names no step
MOST_STEPS = 50_000  # in one interval, unless the deck asks for more
NOT_NUMBERS = ("String", "Binary", "Clock")


class Variable(Part):
    """A variable of the FMU."""

    variable = Text(default="", help="Its name in the FMU, if that is not the name given it here")
    unit = UnitName(help='In which the deck has it, such as "degC"; if left out, a plain number in the FMU\'s unit')

    def unit_in(self, found: Any) -> Any:
        """The unit that turns the FMU's numbers into SI. An FMU that names none has the deck's."""
        own, text = read_unit(self.unit), found.unit or getattr(found.declaredType, "unit", None)
        if not (self.unit and text):
            return own
        try:
            theirs = read_unit("" if text == "1" else re.sub(r"(?<=[\w)])\.(?=[A-Za-z(])", "*", text))
        except InputError:
            problem = f'the FMU has it in "{text}", which is no known unit'
        else:
            if theirs.dimension.same_powers(own.dimension):
                return theirs.read_as(own.dimension)
            problem = f'"{self.unit}" is {own.dimension.describe()}, but the FMU has it in "{text}"'
        raise self.fault("unit", f"{problem}; leave the unit out to pass plain numbers")

    def fault(self, key: str, message: str) -> ParameterError:
        return ParameterError(f"{self.name.rpartition('.')[2]}.{key}", message)


class FmuInput(Variable):
    """An input of the FMU."""

    value = Input("{unit}", help="Is taken at the start of each interval, and held through it")


class FmuOutput(Variable):
    """An output, or any other variable that is to be read."""

    value = Output("{unit}", help="As it is at the end of the interval, held through that interval")


class FmuParameter(Variable):
    """A parameter, or a start value."""

    value = Parameter("{unit}", help="Is set before the FMU is initialised")


class Fmu(Component):
    """A co-simulation FMU of FMI 2 or 3: `outputs.y = {}` is then `name.y.value`. It needs the extra `sundeck[fmu]`.

    An FMU is code, and runs with your rights. It exchanges numbers with the deck once in each interval, so the error
    of the coupling is of first order in that interval. The energy inside it is no part of the audit.
    """

    citation = "Modelica Association, Functional Mock-up Interface Specification 2.0 and 3.0; run by FMPy"
    unsaved = ("instance", "units")

    file = File(help="The .fmu file")
    interval = Parameter("s", default=math.nan, minimum=1, help="Between two exchanges; by default the history's step")
    max_step = Parameter(
        "s", default=math.nan, above=0, help="Of the FMU within an interval; by default the step that it suggests"
    )
    start_time = Parameter(
        "s", default=math.nan, help="The FMU's time when the run begins; by default the time since 1 January 00:00"
    )
    inputs = Parts(FmuInput, help="What the FMU is given. An input that is not listed keeps its start value")
    outputs = Parts(FmuOutput, help="What is read from it")
    parameters = Parts(FmuParameter, help="What is set before it starts")
    clock = Series("s", smooth=False, help="Since 1 January 00:00, at the start of the solver's present interval")

    def prepare(self) -> None:
        try:
            content = self.file.read_bytes()
        except OSError as error:
            raise ParameterError("file", f'"{self.file.name}" cannot be read: {error.strerror}') from None
        description = _description_of(content, self.file.name)
        variables = {one.name: one for one in description.modelVariables}
        settable = {
            name: one for name, one in variables.items() if one.variability != "constant" and one.start is not None
        }
        inputs = _found(
            self.inputs, {name: one for name, one in variables.items() if one.causality == "input"}, "input"
        )
        outputs, parameters = (
            _found(self.outputs, variables, "variable"),
            _found(self.parameters, settable, "parameter"),
        )
        parts = [*self.inputs, *self.outputs, *self.parameters]
        found = [*inputs, *outputs, *parameters]
        self.units = {part.name: part.unit_in(one) for part, one in zip(parts, found, strict=True)}
        values = [self.units[part.name].from_si(part.value) for part in self.parameters]
        max_step = _suggested_step(description) if math.isnan(self.max_step) else self.max_step
        settings = list(zip(parameters, values, strict=True))
        self.instance = Instance(content, description, inputs, outputs, settings, max_step)
        self.steps: Steps = []
        self.setup = [hashlib.sha256(content).hexdigest(), max_step, *values]
        self.started_with: list[Any] = []

    def series(self, block: Block) -> dict[str, object]:
        return {"clock": block.edges[:-1]}

    @sampled(every="interval")
    def exchange(self, dt: float) -> None:
        values = [self.units[part.name].from_si(part.value) for part in self.inputs]
        if not math.isfinite(sum(values)):
            raise ValueError("an input of the FMU is not a number")
        if math.isnan(self.max_step) and dt > MOST_STEPS * self.instance.max_step:
            problem = f"the FMU suggests steps of {self.instance.max_step:g} s, and so many would take very long"
            raise ValueError(f"{problem}; give max_step, as long as its own solver allows")
        if self.steps and self.started_with != self.setup:
            advice = "restart it with the same ones, or make what changes an input"
            raise ValueError(f"an FMU cannot go on with another file, max_step or parameters; {advice}")
        self.started_with = self.setup
        first = self.clock if math.isnan(self.start_time) else self.start_time
        self.steps.append((self.steps[-1][0] + self.steps[-1][1] if self.steps else first, dt, *values))
        for output, value in zip(self.outputs, self.instance.outputs_after(self.steps), strict=True):
            output.value = self.units[output.name].to_si(value)


def _description_of(content: bytes, name: str) -> Any:
    try:
        import fmpy
    except ImportError:
        raise ParameterError("file", 'needs the FMPy package; install it with pip install "sundeck[fmu]"') from None
    try:
        files = zipfile.ZipFile(io.BytesIO(content)).namelist()
        description = fmpy.read_model_description(io.BytesIO(content), validate=False)
    except Exception as error:
        raise ParameterError("file", f'"{name}" is no FMU, or is damaged ({error}); export it again') from None
    if description.coSimulation is None or description.fmiVersion == "1.0":
        raise ParameterError("file", f'"{name}" is not for co-simulation under FMI 2 or 3; export it as that')
    own = fmpy.platform if description.fmiVersion == "2.0" else fmpy.platform_tuple
    platforms = sorted({file.split("/")[1] for file in files if re.match(r"binaries/[^/]+/.", file)})
    if own not in platforms:
        has = f"binaries only for {', '.join(platforms)}" if platforms else "no binaries"
        raise ParameterError("file", f'"{name}" has {has}; export it for {own}')
    return description


def _suggested_step(description: Any) -> float:
    """Some FMUs take one explicit step of whatever length they are given, and blow up. One with no states cannot."""
    experiment = description.defaultExperiment
    if not (experiment and description.derivatives):
        return math.inf
    span = float(experiment.stopTime or 0) - float(experiment.startTime or 0)
    step = float(experiment.stepSize or 0) or span / USUAL_STEPS
    return step if step > 0 else math.inf


def _found(parts: Sequence[Variable], variables: dict[str, Any], kind: str) -> list[Any]:
    found = []
    for part in parts:
        name = part.variable or part.name.rpartition(".")[2]
        if name not in variables:
            raise part.fault("variable", f'the FMU has no {kind} "{name}"{suggest(name, variables)}')
        if variables[name].type in NOT_NUMBERS or variables[name].dimensions:
            raise part.fault("variable", f'"{name}" is not a single number, and only those can be exchanged')
        found.append(variables[name])
    return found
