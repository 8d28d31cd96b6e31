"""Pumps, valves, pipes, exchangers and the in-line heater."""

from sundeck.trnsys.adapters.adapter import Adapter
from sundeck.trnsys.values import CP, DENSITY, KG_H, KJ_H, C, Signal, U, factor, quantity


class Type3(Adapter):
    kind = "pump"

    def outputs(self) -> list[Signal | None]:
        return [*self.outlet(1), self.out("electricity", KJ_H)]

    def pump(self, heat_share: str, signal: str, coefficients: range) -> None:
        self.add(
            "pump",
            flow=self.parameter(1, KG_H),
            power=self.parameter(3, KJ_H),
            power_curve=[self.parameter(index) for index in coefficients] or None,
            heat_share=heat_share,
            signal=signal,
            fluid={"t_in": self.input(1, C), "fluid": {"cp": self.parameter(2, CP)}},
        )

    def build(self) -> None:
        self.pump(self.parameter(4), self.input(3), range(5, len(self.unit.parameters) + 1))


class Type114(Type3):
    def outputs(self) -> list[Signal | None]:
        return [*super().outputs(), self.out("heat", KJ_H, "@.electricity - @.loss"), self.out("loss", KJ_H)]

    def heat_share(self) -> str:
        """What the pump loses warms the fluid, and so does a share of what its motor loses."""
        overall, motor, share = self.input(4), self.input(5), self.parameter(4)
        return f"max({motor} - {overall}, 0)" + (f" + {share} * (1 - {motor})" if share != "0" else "")

    def build(self) -> None:
        self.pump(self.heat_share(), self.on_from(3, 0.5), range(0))


class Type110(Type114):
    def build(self) -> None:
        self.pump(self.heat_share(), self.input(3), range(6, 6 + self.count(5, "the count of coefficients", 1)))


class Junction(Adapter):
    """Streams that part or meet. They carry no flow at the start time."""

    def mixed(self) -> list[Signal | None]:
        return [self.out("temperature", C, first=self.first(1)), self.out("flow", KG_H)]

    def mix(self, flows: list[str]) -> None:
        inlets = {f"in{k}": {"temperature": self.input(2 * k - 1, C), "flow": flow} for k, flow in enumerate(flows, 1)}
        self.add("mixer", inlets=inlets)

    def parted(self, count: int) -> list[Signal | None]:
        temperature = self.out("t_out", C, self.part("temperature"), first=self.first(1))
        flows = (self.out(f"flow{k}", KG_H, self.part(f"outlet{k}")) for k in range(1, count + 1))
        return [signal for flow in flows for signal in (temperature, flow)]

    def divide(self, shares: list[str]) -> None:
        """The last outlet gets what the others leave."""
        self.define("temperature", self.input(1, C))
        for k, share in enumerate([*shares, f"(1 - {' - '.join(shares)})" if shares else "1"], 1):
            self.define(f"outlet{k}", f"{share} * {factor(self.input(2, KG_H))}")

    def temper(self, hot: int, cold: int, set_point: int) -> None:
        hot_feed, cold_feed = ({"t_in": self.input(index, C), "flow": "0"} for index in (hot, cold))
        self.add(
            "tempering_valve", temperature=self.input(set_point, C), hot=hot_feed, cold=cold_feed, takes_cooler=True
        )


class Type11(Junction):
    kind = "valve"

    def outputs(self) -> list[Signal | None]:
        self.role = self.mode(1, "mode", {1: "tee", 2: "diverter", 3: "mixer", 4: "tempering", 5: "bypassing"})
        return self.mixed() if self.role in ("tee", "mixer") else self.parted(2)

    def build(self) -> None:
        if self.role == "tee":
            self.mix([self.input(2, KG_H), self.input(4, KG_H)])
        elif self.role == "mixer":
            second = f"clip({self.input(5)}, 0, 1)"
            self.mix([f"(1 - {second}) * {factor(self.input(2, KG_H))}", f"{second} * {factor(self.input(4, KG_H))}"])
        elif self.role == "diverter":
            self.divide([f"clip(1 - {self.input(3)}, 0, 1)"])
        else:
            self.temper(hot=3, cold=1, set_point=4)
            heats = f" * ({self.input(3, C)} >= {self.input(1, C)})" if self.role == "bypassing" else ""
            self.divide([f"{self.name}.share{heats}"])


class Type115(Junction):
    kind = "tempering"

    def outputs(self) -> list[Signal | None]:
        return [self.out("share"), self.out("bypass", "", "1 - @.share")]

    def build(self) -> None:
        self.temper(hot=2, cold=3, set_point=1)


class Type647(Junction):
    kind = "splitter"

    def outputs(self) -> list[Signal | None]:
        self.outlets = self.count(1, "the count of outlets", 1, 100)
        return self.parted(self.outlets)

    def build(self) -> None:
        self.divide([factor(self.input(2 + k)) for k in range(1, self.outlets)])


class Type649(Junction):
    kind = "mixer"

    def outputs(self) -> list[Signal | None]:
        return self.mixed()

    def build(self) -> None:
        self.mix([self.input(2 * k + 2, KG_H) for k in range(self.count(1, "the count of inlets", 1, 100))])


class Type31(Adapter):
    kind = "pipe"

    def outputs(self) -> list[Signal | None]:
        return [
            *self.outlet(1, first=self.parameter(6)),
            self.out("loss", KJ_H),
            self.out("heat", KJ_H),
            self.out("gained", "kJ", running=True),
            self.out("temperature", C, first=self.parameter(6)),
            self.out("storing", KJ_H, "@.heat - @.loss"),
        ]

    def build(self) -> None:
        self.add(
            "plug_flow_pipe",
            diameter=self.parameter(1, "m"),
            length=self.parameter(2, "m"),
            u=self.parameter(3, U),
            t_initial=self.parameter(6, C),
            t_around=self.input(3, C),
            fluid=self.stream(1, cp=5, density=self.parameter(4, DENSITY)),
        )


class Type91(Adapter):
    kind = "exchanger"

    def outputs(self) -> list[Signal | None]:
        return [*self.outlet(1, "hot"), *self.outlet(3, "cold"), self.out("heat", KJ_H), self.out("effectiveness")]

    def build(self) -> None:
        self.add("heat_exchanger", effectiveness=self.parameter(1), hot=self.stream(1, cp=2), cold=self.stream(3, cp=3))


class Type5(Type91):
    def build(self) -> None:
        self.add(
            "ua_exchanger",
            arrangement=self.mode(1, "the crossflow or shell arrangement", {1: "parallel", 2: "counterflow"}),
            ua=self.input(5, "kJ/(h*K)"),
            hot=self.stream(1, cp=2),
            cold=self.stream(3, cp=3),
        )


class Type6(Adapter):
    kind = "heater"

    def outputs(self) -> list[Signal | None]:
        heat = self.out("to_fluid", KJ_H, "@.electricity - @.loss")
        return [*self.outlet(1), self.out("electricity", KJ_H), self.out("loss", KJ_H), heat]

    def build(self) -> None:
        self.add(
            "heater",
            capacity=quantity(f"{self.parameter(1)} * {self.parameter(4)}", KJ_H),
            efficiency=self.parameter(4),
            ua=self.parameter(3, "kJ/(h*K)"),
            signal=self.on_from(3, 0.9),
            t_set=self.input(4, C),
            t_around=self.input(5, C),
            fluid=self.stream(1, cp=2),
        )
