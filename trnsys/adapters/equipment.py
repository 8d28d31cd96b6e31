"""The collector, the battery and its regulator, and the one-node building."""

from sundeck.trnsys.adapters.adapter import Adapter
from sundeck.trnsys.values import DEGREES, FLUX, KG_H, KJ_H, C, Signal, U, factor, quantity
from sundeck.weather.air import AIR_CP


class Type1(Adapter):
    kind = "collector"

    def outputs(self) -> list[Signal | None]:
        return [*self.outlet(1), self.out("gain", KJ_H)]

    def build(self) -> None:
        self.add(
            "wired_collector",
            area=self.parameter(2, "m2"),
            in_series=self.parameter(1),
            rated_on=self.mode(4, "the efficiency mode", {1: "inlet", 2: "mean", 3: "outlet"}),
            test_flow=self.parameter(5, "kg/(h*m2)"),
            eta0=self.parameter(6),
            a1=self.parameter(7, U),
            a2=self.parameter(8, "kJ/(h*m2*K2)"),
            t_air=self.input(3, C),
            fluid=self.stream(1, cp=3),
            **self.optics() if self.mode(9, "the optical mode", {1: False, 2: True}) else {"beam": self.input(4, FLUX)},
        )

    def optics(self) -> dict[str, str]:
        """The diffuse light is taken as even, and the rest as beam. With the sun behind it, it takes none."""
        total, horizontal, diffuse = (factor(self.input(index, FLUX)) for index in (4, 5, 6))
        incidence, tilt = self.input(8, DEGREES), self.input(9, DEGREES)
        lit = self.define("lit", f"{incidence} < 90 deg and {total} > 0")
        sky = self.define("sky", f"{lit} * {diffuse} * (1 + cos({tilt})) / 2")
        ground = self.define("ground", f"{lit} * {factor(self.input(7))} * {horizontal} * (1 - cos({tilt})) / 2")
        return {
            "b0": self.parameter(10),
            "b1": self.parameter(11) if len(self.unit.parameters) > 10 else "0",
            "beam": f"{lit} * {total} - {sky} - {ground}",
            "sky_diffuse": sky,
            "ground_reflected": ground,
            "incidence": incidence,
            "tilt": tilt,
        }


class Type47(Adapter):
    kind = "battery"

    def outputs(self) -> list[Signal | None]:
        self.mode(1, "mode", {1: None})
        self.cells, cell = f"{self.parameter(3)} * {self.parameter(4)}", self.derivative(1)
        return [
            self.out("cell_charge", "", f"@.charge * {self.parameter(2)}", first=cell),
            self.out("charge", first=f"{cell} / {self.parameter(2)}"),
            self.out("supply", KJ_H),
            self.out("loss", KJ_H),
            self.out("excess", KJ_H, "@.power"),
            self.out("energy", "Wh", "@.charge * @.capacity", first=f"{cell} * {self.cells}"),
        ]

    def build(self) -> None:
        self.add(
            "battery",
            capacity=quantity(f"{self.parameter(2)} * {self.cells}", "Wh"),
            charge_efficiency=self.parameter(5),
            discharge_efficiency="1",
            initial_charge=f"({self.derivative(1)} / ({self.parameter(2)}))",
            supply=self.input(1, KJ_H),
        )


class Type48(Adapter):
    kind = "regulator"

    def outputs(self) -> list[Signal | None]:
        self.mode(1, "mode", {1: None})
        inverter = self.part("inverter")
        return [
            self.out("supply", KJ_H),
            self.out("to_battery", KJ_H),
            self.out("to_load", KJ_H, f"{inverter}.power"),
            self.out("dumped", KJ_H),
            self.out("from_grid", KJ_H, f"{inverter}.demand - {inverter}.power"),
            self.out("loss", KJ_H, f"@.loss + {inverter}.loss"),
        ]

    def build(self) -> None:
        inverter = self.part("inverter")
        self.add(
            "charge_regulator",
            efficiency=self.parameter(2),
            max_charge=self.parameter(4),
            min_charge=self.parameter(5),
            regain=self.parameter(6),
            supply=self.input(1, KJ_H),
            demand=f"{inverter}.dc_demand",
            charge=self.input(3),
        )
        self.add(
            "inverter",
            inverter,
            efficiency=self.parameter(3),
            capacity=self.parameter(7, KJ_H),
            supply=f"{self.name}.power",
            demand=self.input(2, KJ_H),
        )


class Type88(Adapter):
    kind = "house"

    def outputs(self) -> list[Signal | None]:
        humidity = self.out("humidity_ratio", "", f"{self.part('air')}.humidity_ratio", first=self.parameter(9))
        return [self.out("temperature", C, first=self.parameter(8)), humidity]

    def build(self) -> None:
        # The house has a cp of its own for air, so the flows are scaled to carry the deck's heat.
        scale = f"{self.parameter(3)} / {AIR_CP / 1000}"
        self.add(
            "house",
            ua=quantity(f"{self.parameter(1)} * {self.parameter(5)}", "kJ/(h*K)"),
            capacity=self.parameter(2, "kJ/K"),
            t_initial=self.parameter(8, C),
            t_air=self.input(4, C),
            t_ventilation=self.input(1, C),
            ventilation=f"{scale} * {factor(self.input(3, KG_H))}",
            infiltration=f"{scale} * {factor(self.input(6, KG_H))}",
            gains=" + ".join(self.input(index, KJ_H) for index in (7, 8, 9)),
        )
        self.add(
            "room_humidity",
            self.part("air"),
            air_mass=quantity(" * ".join(map(self.parameter, (4, 6, 7))), "kg"),
            initial=self.parameter(9),
            latent_heat=self.parameter(10, "kJ/kg"),
            ventilation_ratio=self.input(2),
            ventilation=self.input(3, KG_H),
            outdoor_ratio=self.input(5),
            infiltration=self.input(6, KG_H),
            moisture=self.input(10, KG_H),
        )
