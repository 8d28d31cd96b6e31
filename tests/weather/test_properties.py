"""What holds at any step, in any block and at any site."""

import math
import pickle
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from pytest import approx

from sundeck.weather import WeatherError, read_weather
from sundeck.weather.columns import NEEDS
from sundeck.weather.mounts import TRACKING
from sundeck.weather.skies import SKIES
from tests.weather import files
from tests.weather.files import energy, year_of

ON_PLANES = ("total", "beam", "sky", "ground", "cos_incidence", "incidence", "tilt", "transversal", "longitudinal")


def everything(sample, **options):
    plane = sample.plane(0.9, 2.0, **options)
    names = [name for name in NEEDS if name not in ("plane", "wind_direction")]
    return np.array([getattr(sample, name) for name in names] + [getattr(plane, name) for name in ON_PLANES])


def test_east_wall_at_five_minutes_has_no_spike_and_no_saw_tooth(clear):
    sample = year_of(clear, 300)
    for values in (sample.plane(math.pi / 2, math.pi / 2).beam, sample.ghi):
        for day in values.reshape(365, 288):
            peak = day.argmax()
            assert np.diff(day[: peak + 1]).min() > -1  # the file has whole watts
            assert np.diff(day[peak:]).max() < 1
    assert sample.dni.max() < 1.02 * clear.column("dni").max()


@pytest.mark.parametrize("step", [300, 450, 72])
def test_each_hour_keeps_its_energy(greensboro, step):
    sample = greensboro.sample(0, step, 1000 * 3600 // step)
    for name in ("ghi", "dhi"):
        assert getattr(sample, name).reshape(1000, -1).mean(axis=1) == approx(greensboro.column(name)[:1000], abs=1e-9)
    assert (sample.dhi >= 0).all()
    assert (sample.dhi <= sample.ghi).all()


@pytest.mark.parametrize("source", ["greensboro", "barrow"])
def test_energies_do_not_depend_on_the_step(source):
    weather = read_weather(source)
    hourly, *others = (year_of(weather, step) for step in (3600, 240, 7200, 1000))
    cases = [{"sky": "perez"}, {"split": "liu-jordan"}, *({"tracking": kind} for kind in TRACKING)]
    for sample in others:
        assert sample.t_air.mean() == approx(hourly.t_air.mean(), abs=1e-9)
        for options in cases:
            assert energy(sample, 60, 100, **options) == approx(energy(hourly, 60, 100, **options), rel=5e-4)


@pytest.mark.parametrize("step", [3600, 60, 7200, 1000, 1.5])
@pytest.mark.parametrize("options", [{}, {"sky": "perez", "split": "erbs", "tracking": "single-axis"}])
def test_values_do_not_depend_on_the_blocks(greensboro, step, options):
    start = -50_000 // step * step
    blocks = [everything(greensboro.sample(start + first * step, step, 7), **options) for first in range(0, 70, 7)]
    assert np.hstack(blocks) == approx(everything(greensboro.sample(start, step, 70), **options), abs=1e-9)


def test_whole_years_wrap(greensboro):
    first, later = (everything(greensboro.sample(years * 365 * 86400 - 86400, 3600, 48)) for years in (0, 7))
    assert later == approx(first, abs=1e-3)


@pytest.mark.parametrize("sky", SKIES)
def test_a_split_and_a_sky_keep_the_global_radiation_on_the_horizontal(greensboro, sky):
    sample = year_of(greensboro)
    level = sample.plane(0, split="liu-jordan", sky=sky).total
    assert level == approx(sample.ghi, abs=1)
    assert level.sum() == approx(sample.ghi.sum(), rel=1e-5)


def test_the_default_plane_faces_the_equator():
    sample = year_of(read_weather("sydney"))
    assert energy(sample, 35) == energy(sample, 35, 0) > 1.3 * energy(sample, 35, 180)
    assert sample.t_mains[:2000].mean() > sample.t_mains[4000:6000].mean()


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("latitude", [90, 71.3, 0, -90])
def test_polar_night_and_midnight_sun_give_no_nan(read, latitude):
    sample = year_of(read(files.epw(), latitude=latitude), 1800)
    for sky, tracking in zip(SKIES, TRACKING, strict=True):
        assert np.isfinite(everything(sample, sky=sky, tracking=tracking, split="erbs")).all()
        assert sample.plane(1.5, sky=sky, tracking=tracking).total.min() >= 0
    assert np.isfinite(everything(read_weather("barrow").sample(0, 60, 100))).all()


def test_weather_is_immutable_picklable_and_shared_between_threads(greensboro):
    copy = pickle.loads(pickle.dumps(greensboro))
    assert copy.digest == greensboro.digest != read_weather("greensboro", elevation=1).digest
    sample = year_of(copy)
    for array in (copy.column("t_air"), sample.ghi, sample.plane(1).beam):
        assert array.flags.c_contiguous
        with pytest.raises(ValueError, match="read-only"):
            array[0] = 1
    with ThreadPoolExecutor(4) as pool:
        together = list(pool.map(lambda tilt: energy(sample, tilt, sky="perez"), range(0, 90, 10)))
    assert together == [energy(year_of(greensboro), tilt, sky="perez") for tilt in range(0, 90, 10)]


def test_unknown_sky_gets_a_near_match(greensboro):
    with pytest.raises(WeatherError, match='did you mean "hay-davies"'):
        year_of(greensboro).plane(1, sky="haydavies")


def test_the_usual_path_imports_nothing_heavy():
    code = (
        "import sys; from sundeck.weather import read_weather\n"
        "for name in ('greensboro', 'madison'): read_weather(name).sample(0, 3600, 24).plane(1).total\n"
        "print([name for name in ('pandas', 'pvlib', 'scipy', 'numba', 'sundeck.engine') if name in sys.modules])"
    )
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout == "[]\n"


@pytest.mark.parametrize("step", [3600, 300, 1000])
@pytest.mark.parametrize("tracking", ["fixed", "single-axis"])
def test_leaving_out_the_night_changes_nothing(greensboro, step, tracking):
    def irradiance(plane):
        return plane.beam * plane.transversal + plane.sky * plane.tilt + plane.ground * plane.incidence

    plane = greensboro.sample(-step, step, 500).plane(1, 2, albedo=np.linspace(0, 1, 500), tracking=tracking)
    assert plane.in_daylight(irradiance) == approx(irradiance(plane), abs=1e-9)
