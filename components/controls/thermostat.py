import math

from sundeck.engine import Component, Flag, Input, Output, Parameter, ParameterError, Part, Parts, Switch, clip, trip

FAR = 1e6  # K: stands in for a set point that is not given


class Stage(Part):
    """A further stage of heating or of cooling, such as a backup heater."""

    t_heating = Input("degC", default=-math.inf, help="Set point, if the stage heats")
    t_cooling = Input("degC", default=math.inf, help="Set point, if the stage cools")
    band = Parameter("K", default=math.nan, minimum=0, help="Its dead band, if not the thermostat's")
    alone = Flag(help="Whether the stages before it stop while it runs")
    running = Switch("Closed while the temperature calls for it")
    signal = Output("", minimum=0, maximum=1, help="1 to run")


class Thermostat(Component):
    """Switches heating below one set point and cooling above another, in a room or a tank. Give either or both.

    More stages each have their own set point and signal: `stages.backup = { t_heating = "18 degC" }`.
    """

    citation = "On-off control with a dead band"

    temperature = Input("degC", help="What it measures, such as house.temperature")
    t_heating = Input("degC", default=-math.inf, help="Set point for heating")
    t_cooling = Input("degC", default=math.inf, help="Set point for cooling")
    band = Parameter("K", default=1, minimum=0, help="Dead band, from switching on to switching off")
    centred = Flag(default=True, help="Whether the band lies around the set point; if not, it stops at the set point")
    enable = Input("", default=1, cut_to=(0, 1), help="Multiplies every signal, as for a timer or a season")
    stages = Parts(Stage, ordered=True, help="After the first, in the order in which they come on")
    too_cold = Switch("Closed while the first stage should heat")
    too_warm = Switch("Closed while the first stage should cool")
    heating = Output("", minimum=0, maximum=1, help="1 to run the first stage of heating")
    cooling = Output("", minimum=0, maximum=1, help="1 to run the first stage of cooling")
    signal = Output("", minimum=0, maximum=1, help="1 while either runs")

    def prepare(self) -> None:
        if self.t_heating == -math.inf and self.t_cooling == math.inf and not self.stages:
            raise ParameterError("t_heating", "is needed, or else t_cooling: a thermostat must have a set point")
        if self.t_heating > self.t_cooling:
            raise ParameterError("t_cooling", f"may not be below t_heating, which is {self.t_heating:g} degC")
        for one in self.stages:
            if (one.t_heating == -math.inf) == (one.t_cooling == math.inf):
                name = one.name.rpartition(".")[2]
                raise ParameterError(f"{name}.t_heating", "give a stage either t_heating or t_cooling")

    def overrun(self, band: float) -> float:
        """How far past the set point it switches off."""
        return 0.5 * band if self.centred else 0.0

    def watch(self) -> None:
        off = -self.overrun(self.band)
        trip(self.too_cold, max(self.t_heating, -FAR) - self.temperature, off + self.band, off)
        trip(self.too_warm, self.temperature - min(self.t_cooling, FAR), off + self.band, off)
        for one in self.stages:
            band = self.band if math.isnan(one.band) else one.band
            need = max(one.t_heating - self.temperature, self.temperature - one.t_cooling)
            trip(one.running, need, band - self.overrun(band), -self.overrun(band))

    def step(self) -> None:
        may_heat = may_cool = clip(self.enable, 0.0, 1.0)
        for k in range(len(self.stages) - 1, -1, -1):
            one = self.stages[k]
            heats = one.t_cooling == math.inf
            one.signal = one.running.duty * (may_heat if heats else may_cool)
            if one.alone and heats:
                may_heat -= one.signal
            elif one.alone:
                may_cool -= one.signal
        self.heating = self.too_cold.duty * may_heat
        self.cooling = self.too_warm.duty * may_cool
        self.signal = min(self.heating + self.cooling, 1.0)
