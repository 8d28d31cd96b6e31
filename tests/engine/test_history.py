import shutil
import signal

import h5py
import numpy as np
import pandas as pd
import pytest
import xarray

import sundeck

SPRING = {"simulation.start": "03-20", "simulation.stop": "04-10", "area": 4}


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    path = tmp_path_factory.mktemp("history") / "run ü.h5"
    deck = sundeck.load("hot-water").report("bins", histogram="weather.t_air", bins=[-10, 10, 40])
    sundeck.run(deck, step="1 min", set=SPRING, out=path)
    return path, sundeck.run(deck, step="1 min", set=SPRING)


def test_a_history_opens_as_the_result_that_made_it(saved, tmp_path):
    path, result = saved
    result.save(tmp_path / "saved.h5")
    sundeck.open(path).save(tmp_path / "copy.h5")
    for file in (path, tmp_path / "saved.h5", tmp_path / "copy.h5"):
        opened = sundeck.open(file)
        assert opened.to_dict() == result.to_dict()
        assert opened.audit == result.audit
        pd.testing.assert_frame_equal(opened.history, result.history)


def test_the_deck_in_a_history_runs_again(saved):
    opened = sundeck.open(saved[0])
    assert sundeck.run(sundeck.Deck.from_toml(opened.setup.deck)).total == opened.total


def test_xarray_reads_it(saved):
    path, result = saved
    with xarray.open_dataset(path) as history, xarray.open_dataset(path, group="monthly") as monthly:
        assert history["tank.t_top"].attrs["units"] == "degC"
        assert history["time"][1] == np.datetime64("2001-03-20T00:01")
        assert float(history["collector.gain"].sum()) / 60e3 == pytest.approx(result.total["QU"])
        assert float(monthly["QU"].sel(month="Apr")) == result.monthly.loc["Apr", "QU"]


def test_files_that_are_not_whole_histories_are_refused_by_name(saved, tmp_path):
    whole = saved[0].read_bytes()
    (tmp_path / "cut.h5").write_bytes(whole[: len(whole) // 2])
    (tmp_path / "text.h5").write_text("hello")
    h5py.File(tmp_path / "foreign.h5", "w").close()
    with h5py.File(shutil.copy(saved[0], tmp_path / "later.h5"), "r+") as file:
        file.attrs["format_version"] = 3
    refusals = {
        "cut": "cut off",
        "text": "no HDF5",
        "foreign": "not a sundeck history",
        "later": "version 3",
        "absent": "no such",
    }
    for name, message in refusals.items():
        with pytest.raises(sundeck.InputError, match=f"{name}.h5: .*{message}"):
            sundeck.open(tmp_path / f"{name}.h5")


def test_a_failure_in_november_keeps_the_old_file_and_the_history_so_far(tmp_path):
    out = tmp_path / "run.h5"
    out.write_bytes(b"older")
    with pytest.raises(sundeck.SimulationError, match=r"on 1 Nov 00:00(.|\n)*run.failed.h5"):
        sundeck.run("hot-water", set={"tap.signal": "sqrt(10 - time.month)"}, out=out)
    assert out.read_bytes() == b"older"
    kept = sundeck.open(tmp_path / "run.failed.h5")
    assert str(kept.history.index[-1]) == "2001-10-31 23:00:00"
    assert "the run failed" in kept.warnings[-1]
    assert sorted(path.name for path in tmp_path.iterdir()) == ["run.failed.h5", "run.h5"]


def test_ctrl_c_inside_a_finaliser_still_stops_the_writing(tmp_path, monkeypatch):
    class Interrupting:
        def __del__(self):
            signal.raise_signal(signal.SIGINT)

    resize = h5py.Dataset.resize
    monkeypatch.setattr(h5py.Dataset, "resize", lambda dataset, size: (Interrupting(), resize(dataset, size)))
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            sundeck.run("hot-water", set=SPRING, out=tmp_path / "run.h5")
    finally:
        signal.signal(signal.SIGINT, before)
    assert not list(tmp_path.iterdir())


def test_opening_a_history_runs_no_code(tmp_path):
    (tmp_path / "mine.py").write_text(f"open({str(tmp_path / 'ran')!r}, 'w').close()")
    (tmp_path / "deck.toml").write_text('extends = "hot-water"\npython = ["mine.py"]\nsimulation.stop = "01-01"')
    sundeck.run(tmp_path / "deck.toml", out=tmp_path / "run.h5")
    (tmp_path / "ran").unlink()
    (tmp_path / "mine.py").write_text((tmp_path / "mine.py").read_text() + "  # changed, so that it would run again")
    opened = sundeck.open(tmp_path / "run.h5")
    assert opened.to_dict()["total"] and len(opened.history) == 24
    assert not (tmp_path / "ran").exists()


def test_a_history_may_not_replace_its_own_deck(tmp_path):
    (tmp_path / "deck.toml").write_text('extends = "hot-water"')
    with pytest.raises(sundeck.InputError, match="is read by this run"):
        sundeck.run(tmp_path / "deck.toml", out=tmp_path / "deck.toml")
