import pint
import pytest

from sundeck.engine import InputError
from sundeck.reading.unit_names import COMMON, look_up
from sundeck.reading.units import to_si, unit


@pytest.mark.parametrize(
    ("text", "declared", "expected"),
    [
        *[(f"2 {name}", "m2", 2) for name in ("m2", "m²", "m^2", "m**2")],
        *[(f"50 {name}", "degC", 50) for name in ("degC", "°C", "C", "deg C", "ºC")],
        ("50°C", "degC", 50),
        ("122 degF", "degC", 50),
        ("-40 F", "degC", -40),
        ("323.15 K", "degC", 50),
        ("9 degF", "K", 5),
        ("5 degC", "K", 5),
        *[(f"36 {name}", "W/(m2*K)", 10) for name in ("kJ/hr-m2-K", "kJ/(h m2 K)", "kJ/h/m2/K", "kJ/hr.m^2.K")],
        *[(f"4 {name}", "W/(m2*K)", 4) for name in ("W/m2K", "W/m²·K", "W/m2 K", "W m-2 K-1", "W/m2-°C", "W/(m²°C)")],
        ("1 Btu/(h*ft2*degF)", "W/(m2*K)", 5.678263),
        ("1 Btu/hr-ft2-F", "W/(m2*K)", 5.678263),
        ("0.04 W/mK", "W/(m*K)", 0.04),
        ("4.19 kJ/kgK", "J/(kg*K)", 4190),
        ("86400 L/day", "m3/s", 1e-3),
        ("1 gpm", "m3/s", 6.309020e-5),
        ("80 gal", "m3", 0.3028329),
        ("85 %", "", 0.85),
        ("50 kg / h", "kg/s", 50 / 3600),
        ("1 mph", "m/s", 0.44704),
        ("0.36 $/kWh", "1/J", 1e-7),
        (36, "kJ/h", 10),
    ],
)
def test_units_as_people_type_them(text, declared, expected):
    assert to_si(text, declared) == pytest.approx(expected, rel=1e-6)


@pytest.mark.parametrize(
    ("text", "declared"),
    [("1,5 m", "m"), ("1,500 W", "W"), ("300 kg", "m3"), ("5 delta_degC", "degC"), ("3 MBtu", "J"), ("1 500 W", "W")],
)
def test_what_could_be_misread_is_refused(text, declared):
    with pytest.raises(InputError):
        to_si(text, declared)


def test_a_misspelt_unit_gets_a_suggestion():
    with pytest.raises(InputError, match='did you mean "litres"'):
        unit("litrs")


def test_the_listed_units_agree_with_pint():
    registry = pint.UnitRegistry()
    # What these mean to a thermal engineer is not what they mean to pint.
    own = {"$", "mK", "ton", "Wp", "kWp", "V", "yr", "gpm", "lpm", "cfm", "kwh", "KJ", "kBtu", "MMBtu", "Btuh"}
    checked = [names[0] for names in COMMON if names[0] not in own]
    for name in checked:
        expected = registry.Quantity(1, name).to_base_units()
        scale, dimension = look_up(name)
        powers = dict(expected.unit_items())
        assert scale == pytest.approx(expected.magnitude, rel=1e-6), name
        assert dimension[:5] == tuple(
            powers.get(base, 0) for base in ("meter", "kilogram", "second", "kelvin", "radian")
        )
    assert len(checked) >= 40
