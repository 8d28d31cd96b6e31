"""Weather: files and built-in climates, the sun, and radiation on tilted planes."""

from sundeck.reading.errors import FileError
from sundeck.weather.data import Weather
from sundeck.weather.errors import WeatherError
from sundeck.weather.mounts import TRACKING
from sundeck.weather.planes import Plane
from sundeck.weather.radiation import complete_radiation
from sundeck.weather.reading import built_in_names, read_weather
from sundeck.weather.sample import Sample
from sundeck.weather.site import Site
from sundeck.weather.skies import SKIES
from sundeck.weather.splits import SPLITS
from sundeck.weather.sun import Sun

__all__ = [
    "SKIES",
    "SPLITS",
    "TRACKING",
    "FileError",
    "Plane",
    "Sample",
    "Site",
    "Sun",
    "Weather",
    "WeatherError",
    "built_in_names",
    "complete_radiation",
    "read_weather",
]
