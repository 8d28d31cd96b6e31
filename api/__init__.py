"""Sundeck simulates solar, heat pump and storage systems.

>>> import sundeck
>>> result = sundeck.run(sundeck.load("hot-water"), set={"area": "4 m2"})
>>> result.total["F"], result.monthly, result.history
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from sundeck.analysis.economics import reprice as reprice
    from sundeck.analysis.report import report as report
    from sundeck.analysis.result import Result as Result
    from sundeck.checking import check as check
    from sundeck.engine import Component as Component
    from sundeck.engine import InputError as InputError
    from sundeck.engine import OutputError as OutputError
    from sundeck.engine import SimulationError as SimulationError
    from sundeck.engine import SundeckError as SundeckError
    from sundeck.engine.run.deck import Deck as Deck
    from sundeck.environment import Environment as Environment
    from sundeck.fmu.export import export_fmu as export_fmu
    from sundeck.running import load as load
    from sundeck.running import open as open
    from sundeck.running import run as run
    from sundeck.simulation import Simulation as Simulation
    from sundeck.studies import Comparison as Comparison
    from sundeck.studies import Comparisons as Comparisons
    from sundeck.studies import Optimum as Optimum
    from sundeck.studies import Sensitivity as Sensitivity
    from sundeck.studies import Sweep as Sweep
    from sundeck.studies import compare as compare
    from sundeck.studies import open_sweep as open_sweep
    from sundeck.studies import optimize as optimize
    from sundeck.studies import run_sweep as run_sweep
    from sundeck.studies import sensitivity as sensitivity
    from sundeck.studies import sweep as sweep
    from sundeck.weather import Weather as Weather
    from sundeck.weather import WeatherError as WeatherError
    from sundeck.weather import read_weather as read_weather

# Imported on first use, so that `import sundeck` and `sundeck --help` are quick.
_HOMES = {
    "sundeck.analysis.economics": "reprice",
    "sundeck.analysis.report": "report",
    "sundeck.checking": "check",
    "sundeck.engine": "Component InputError OutputError SimulationError SundeckError",
    "sundeck.engine.run.deck": "Deck",
    "sundeck.analysis.result": "Result",
    "sundeck.running": "load open run",
    "sundeck.simulation": "Simulation",
    "sundeck.environment": "Environment",
    "sundeck.fmu.export": "export_fmu",
    "sundeck.weather": "Weather WeatherError read_weather",
    "sundeck.studies": "Comparison Comparisons Optimum Sensitivity Sweep "
    "compare open_sweep optimize run_sweep sensitivity sweep",
}
__all__ = [name for names in _HOMES.values() for name in names.split()]


def __getattr__(name: str) -> Any:
    if name == "__version__":
        return import_module("sundeck.engine.version").VERSION
    for home, names in _HOMES.items():
        if name in names.split():
            globals()[name] = getattr(import_module(home), name)
            return globals()[name]
    raise AttributeError(f"module 'sundeck' has no attribute '{name}'")


def __dir__() -> list[str]:
    return sorted(__all__)
