"""Weather: files and built-in climates, the sun, and radiation on tilted planes."""

from sundeck.reading.errors import FileError
from sundeck.weather.data import Weather
from sundeck.weather.errors import WeatherError
from sundeck.weather.planes import Plane
from sundeck.weather.reading import built_in_names, read_weather
from sundeck.weather.sample import Sample
from sundeck.weather.site import Site

__all__ = ["FileError", "Plane", "Sample", "Site", "Weather", "WeatherError", "built_in_names", "read_weather"]
