"""Random settings for any component, drawn from its own declarations."""

import math

from sundeck.engine import Choice, Count, File, Flag, Input, Link, Parameter, Parts, Passage, Table, Text, UnitName

# Ordinary sizes, for a declaration whose limits are open. Any other unit has those of its default, or of 1.
SIZES = {
    "degC": (-25, 95),
    "K": (0.1, 20),
    "W": (10, 1e5),
    "W/K": (0.1, 1e4),
    "W/m2": (1, 1200),
    "m2": (0.1, 1e3),
    "m3": (0.01, 100),
    "kg/s": (1e-3, 10),
    "J/K": (1e4, 1e9),
    "Pa": (6e4, 1.1e5),
    "s": (10, 1e4),
    "h": (0.25, 24),
    "kg": (10, 1e4),
    "kg/day": (1, 1e4),
    "kg/(s*m2)": (0.005, 0.05),
    "kg/m3": (500, 2500),
    "J/(kg*K)": (800, 4300),
    "deg": (0, 90),
}
RATING = {"source_temperatures": [-15, 0, 20], "capacity": [4000, 6000, 9000], "cop": [2, 3, 5]}
COOLING = {"cooling_capacity": 5000, "cooling_cop": 3}
ANGLES = {"angles": [0, 30, 60, 80]}
# What chance would seldom get right: tables, names, and numbers that must fit together.
EXAMPLES = {
    "heat_pump": [RATING | COOLING, RATING | COOLING | {"dual_source": True, "defrost_loss": [0.05, 0.15, 0]}],
    "air_conditioner": [RATING],
    "exhaust_air_heat_pump": [RATING],
    "boiler": [{}, {"return_temperatures": [30, 60], "efficiencies": [1.02, 0.92]}],
    "certified_heat_pump": [{"model": "i-SHWAK V4 06"}],
    "evacuated_tube": [ANGLES | {"longitudinal": [1, 1, 0.9, 0.4], "transversal": [1, 1.1, 1.4, 0.6]}],
    "pv_module": [{"module": "Canadian Solar Inc. CS6K-300MS"}],
    "pv_thermal": [{"fr_tau_alpha": 0.6, "efficiency": 0.15, "fr": 0.9}],
    "schedule": [{"values": [1, 5, 2]}],
    "data_file": [{"file": "load.csv", "columns": {"load": {"unit": "kW"}}, "interval": 3600, "repeat": True}],
    "number_file": [{"file": "numbers.txt", "column": 1, "skip": 0, "width": 0}],
    "file_plane": [{"first": "numbers", "second": "numbers"}],
    "wall": [{"layers": {"brick": {"thickness": 0.2, "conductivity": 0.8, "density": 1800}}}],
    "pipe": [{"ua": 20}, {"length": 10, "diameter": 0.02, "insulation": 0.02}],
    "duct": [{"ua": 20}, {"length": 10, "diameter": 0.2, "insulation": 0.05}],
    "borehole_field": [{"depth": 100, "rows": 1, "columns": 1, "buried": 2, "radius": 0.075}],
    "helical_coil": [{"inner_diameter": 0.02, "outer_diameter": 0.022, "coil_diameter": 0.4}],
    "heating_curve": [{"t_design_supply": 55}],
    "moist_air": [{"from_relative_humidity": 0.5}, {"from_dew_point": -30}, {"from_humidity_ratio": 0.0001}],
}
NEIGHBOURS = {
    "roof": {"type": "plane", "tilt": 40},
    "numbers": {"type": "number_file", "file": "numbers.txt", "first_time": 1},
}
FILES = {"load.csv": "load [kW]\n1\n3\n2\n", "numbers.txt": "0\n100\n300\n50\n"}
CHANGED = 0.3  # the chance that a value with a default is set


def number(random, declaration):
    """Within its limits, and now and then on one."""
    low, high = max(declaration.minimum, declaration.above), declaration.maximum
    ends = [end for end in (declaration.minimum, high) if math.isfinite(end)]
    if isinstance(declaration, Count):
        return random.randint(int(low), int(min(high, low + 11)))
    if ends and random.random() < 0.15:
        return random.choice(ends)
    if math.isfinite(low) and math.isfinite(high):
        return random.uniform(low, high)
    default = declaration.default if isinstance(declaration.default, int | float) else 0
    size = abs(default) if math.isfinite(default) and default else 1.0
    unit = declaration.unit.replace("{unit}", "degC").replace("{unit_difference}", "K")
    least, most = SIZES.get(unit, (size / 5, size * 5))
    value = random.uniform(least, most) if least <= 0 else least * (most / least) ** random.random()
    return min(max(value, low + 1e-6), high)


def signal(random, declaration):
    """A constant, or something that moves through the day."""
    if declaration.cut_to:
        return random.choice([0, 1, random.uniform(-0.5, 1.5), "0.5 + 0.8 * sin(time.hour * 30 deg)"])
    one, other = number(random, declaration), number(random, declaration)
    if random.random() < 0.6 or "{" in declaration.unit:
        return one
    step = "K" if declaration.unit == "degC" else declaration.unit
    return f"{one!r} {declaration.unit} + {other - one!r} {step} * time.hour / 24"


def feed(random, drives):
    flow = {} if drives else {"flow": random.choice([0, 1e-6, 0.01, 0.1, 0.3, 5])}
    return flow | {"t_in": random.uniform(2, 95)}


def settings(random, cls, drives=False):
    """`drives` says that the component sets the flow of its passage."""
    found = {}
    for name, declaration in cls.declarations.items():
        is_set = declaration.default is None or random.random() < CHANGED
        if isinstance(declaration, Passage):
            if declaration.end != "supply" and not (declaration.optional and random.random() < 0.3):
                found[name] = feed(random, drives)
        elif isinstance(declaration, Parts):
            names = [*declaration.default, *(f"{name[:3]}{k}" for k in range(random.choice([0, 1, 1, 2])))]
            found[name] = {part: settings(random, declaration.kind) for part in names}
        elif isinstance(declaration, Link):
            found[name] = "roof"
        elif not is_set or isinstance(declaration, Table | Text | File | UnitName):
            continue
        elif isinstance(declaration, Input):
            found[name] = signal(random, declaration)
        elif isinstance(declaration, Parameter | Count):
            found[name] = number(random, declaration)
        elif isinstance(declaration, Flag):
            found[name] = random.random() < 0.5
        elif isinstance(declaration, Choice):
            found[name] = random.choice(declaration.options)
    return found
