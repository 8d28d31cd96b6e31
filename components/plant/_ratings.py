"""A heat pump's capacity and COP, from tables or a polynomial."""

from sundeck.components.plant._compressor import Compressor
from sundeck.engine import Array, Choice, ParameterError, Table, clip, interpolate_grid

SLACK = 0.05  # K beyond a table's edge that raises no alarm, since a cut-out may be set on that edge
AXES = ("load_temperatures", "source_temperatures")


def look_up(table: Array, sources: Array, loads: Array, t_source: float, t_load: float) -> float:
    """A table has a row for each load temperature, or one for all; and likewise a column for each source."""
    if table.size == 1:
        return float(table[0, 0])
    # A lone row or column needs an axis of one point, and any point will do.
    rows, columns = table.shape
    return interpolate_grid(
        t_load, t_source, loads if rows > 1 else sources[:1], sources if columns > 1 else loads[:1], table
    )


def held(value: float, axis: Array) -> float:
    return clip(value, axis[0], axis[-1]) if len(axis) > 1 else value


class Rated(Compressor):
    """A machine that the deck describes: by `capacity`, and by `power`, `cop` or `cop_polynomial`."""

    source_temperatures = Table(
        "degC", default=(), increasing=True, help="Of the tables' columns; for a polynomial, the range that it holds in"
    )
    load_temperatures = Table("degC", default=(), increasing=True, help="Of the tables' rows, if they have several")
    capacity = Table(
        "W", ndim=2, axes=AXES, minimum=0, help="Full output: one value, one for each source temperature, or rows"
    )
    power = Table("W", default=(), ndim=2, axes=AXES, above=0, help="Electricity at full output, laid out likewise")
    cop = Table(default=(), ndim=2, axes=AXES, above=0, help="Output over electricity, in place of power")
    cop_polynomial = Table(default=(), help="Coefficients of the COP by rising power of a temperature in °C, instead")
    polynomial_of = Choice("source", "lift", help="That temperature: the source's, or the warm side less the cold")

    def prepare(self) -> None:
        super().prepare()
        self._check_rating("")

    def _check_rating(self, prefix: str) -> None:
        ways = [prefix + name for name in ("power", "cop", "cop_polynomial")]
        given = [name for name in ways if getattr(self, name).size]
        if not getattr(self, prefix + "capacity").size:
            raise ParameterError(prefix + "capacity", "is needed, with at least one value")
        if not given:
            raise ParameterError(prefix + "capacity", f"needs {ways[0]}, {ways[1]} or {ways[2]} beside it")
        if len(given) > 1:
            raise ParameterError(given[1], f"says what {given[0]} says already; keep one of them")
        axes = (("rows", prefix + "load_temperatures"), ("values in a row", prefix + "source_temperatures"))
        for name in (prefix + "capacity", *ways[:2]):
            for count, (things, axis) in zip(getattr(self, name).shape, axes, strict=True):
                if count > 1 and count != (needed := len(getattr(self, axis))):
                    raise ParameterError(name, f"has {count} {things}, but {axis} has {needed}; give one for each")

    def from_data(
        self, mode: float, data: tuple[Array, Array, Array, Array, Array, Array], t_source: float, t_load: float
    ) -> tuple[float, float, bool]:
        sources, loads, capacities, powers, cops, polynomial = data
        source, load = held(t_source, sources), held(t_load, loads)
        capacity = look_up(capacities, sources, loads, source, load)
        if powers.size:
            cop = capacity / look_up(powers, sources, loads, source, load)
        elif cops.size:
            cop = look_up(cops, sources, loads, source, load)
        else:
            x = mode * (load - source) if self.polynomial_of == "lift" else source
            cop = 0.0
            for k in range(len(polynomial) - 1, -1, -1):
                cop = cop * x + polynomial[k]
        return capacity, cop, max(abs(source - t_source), abs(load - t_load)) > SLACK

    def main_data(self) -> tuple[Array, Array, Array, Array, Array, Array]:
        return (
            self.source_temperatures,
            self.load_temperatures,
            self.capacity,
            self.power,
            self.cop,
            self.cop_polynomial,
        )

    def rating(self, mode: float, t_source: float, t_load: float) -> tuple[float, float, bool]:
        return self.from_data(mode, self.main_data(), t_source, t_load)
