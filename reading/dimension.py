"""Physical dimensions, and their names for messages."""

from typing import NamedTuple


class Dimension(NamedTuple):
    """Powers of the base units. `level` is 1 for a temperature and 0 for a difference; NaN where either will do."""

    m: float = 0
    kg: float = 0
    s: float = 0
    kelvin: float = 0
    rad: float = 0
    level: float = 0

    def times(self, other: "Dimension", power: float = 1) -> "Dimension":
        return Dimension(*(round(a + b * power, 9) for a, b in zip(self[:5], other[:5], strict=True)))

    def at_level(self, level: float) -> "Dimension":
        return self._replace(level=level)

    def same_powers(self, other: "Dimension") -> bool:
        return self[:5] == other[:5]

    def matches(self, other: "Dimension") -> bool:
        return self.same_powers(other) and not abs(self.level - other.level) > 1e-9

    def si_unit(self) -> str:
        if self.at_level(0) == DIFFERENCE:
            return "degC" if self.level == 1 else "K"
        if self in NAMES:
            return NAMES[self][1]
        powers = dict(zip(("m", "kg", "s", "K", "rad"), self[:5], strict=True))
        above = "*".join(name + (f"^{power:g}" if power != 1 else "") for name, power in powers.items() if power > 0)
        below = "*".join(name + (f"^{-power:g}" if power != -1 else "") for name, power in powers.items() if power < 0)
        return f"{above or 1}/({below})" if below else above

    def describe(self) -> str:
        if self in NAMES:
            return NAMES[self][0]
        if self.same_powers(DIFFERENCE):
            return "a sum or multiple of temperatures" if self.level == self.level else "a temperature"
        return f"a quantity in {self.si_unit()}"


NUMBER = Dimension()
TIME = Dimension(s=1)
ANGLE = Dimension(rad=1)
DIFFERENCE = Dimension(kelvin=1)
TEMPERATURE = Dimension(kelvin=1, level=1)
DENSITY = Dimension(m=-3, kg=1)
ENERGY = Dimension(2, 1, -2)
POWER = Dimension(2, 1, -3)
IRRADIANCE = Dimension(0, 1, -3)

NAMES = {
    NUMBER: ("a plain number", ""),
    TIME: ("a time", "s"),
    ANGLE: ("an angle", "rad"),
    DIFFERENCE: ("a temperature difference", "K"),
    TEMPERATURE: ("a temperature", "degC"),
    DENSITY: ("a density", "kg/m3"),
    ENERGY: ("an energy", "J"),
    POWER: ("a power", "W"),
    Dimension(m=1): ("a length", "m"),
    Dimension(m=2): ("an area", "m2"),
    Dimension(m=3): ("a volume", "m3"),
    Dimension(kg=1): ("a mass", "kg"),
    Dimension(m=1, s=-1): ("a speed", "m/s"),
    Dimension(kg=1, s=-1): ("a mass flow", "kg/s"),
    Dimension(m=3, s=-1): ("a volume flow", "m3/s"),
    Dimension(-1, 1, -2): ("a pressure", "Pa"),
    Dimension(0, 1, -2): ("an energy per area", "J/m2"),
    IRRADIANCE: ("a power per area", "W/m2"),
    Dimension(2, 1, -3, -1): ("a conductance", "W/K"),
    Dimension(1, 1, -3, -1): ("a conductivity", "W/(m*K)"),
    Dimension(0, 1, -3, -1): ("a heat transfer coefficient", "W/(m2*K)"),
    Dimension(2, 1, -2, -1): ("a heat capacity", "J/K"),
    Dimension(2, 0, -2, -1): ("a specific heat", "J/(kg*K)"),
}
