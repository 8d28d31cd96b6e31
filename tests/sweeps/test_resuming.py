"""A sweep that is stopped loses and repeats no row, and never mixes in rows of other inputs."""

import signal
import sys

import pytest

import sundeck
from sundeck.analysis.sweeps import run_sweep
from sundeck.engine import Component, Parameter, Part, Parts, Series

LEVELS = list(range(20))


def stop_half_way(deck, out, vary=None, **options):
    def interrupt(share):
        if share >= 0.5:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        run_sweep(deck, vary or {"level": LEVELS}, out=out, progress=interrupt, **options)
    return out.with_name(f"{out.name}.journal")


@pytest.mark.skipif(sys.platform == "win32", reason="needs signals")
@pytest.mark.parametrize("how", ["SIGKILL", "SIGINT"])
def test_the_same_command_finishes_only_the_missing_cases(gauged, started, command, wait_for, tmp_path, how):
    line = ("sweep", gauged.deck, "--vary", "level=0:19:1", "--out", "s.h5", "--jobs", "2")
    journal = tmp_path / "s.h5.journal"
    gauged.gate.touch()
    first = started(*line, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler))
    wait_for(lambda: len(gauged.runs()) == 12 and len(journal.read_bytes().splitlines()) == 11)
    with pytest.raises(sundeck.InputError, match="another sweep is writing it"):
        run_sweep(gauged.deck, {"level": LEVELS}, out=tmp_path / "s.h5")
    first.send_signal(getattr(signal, how))
    _, said = first.communicate(timeout=60)
    assert how == "SIGKILL" or (first.returncode, said.splitlines()[-1][:8]) == (130, "Stopped.")
    assert not (tmp_path / "s.h5").exists()

    gauged.gate.unlink()
    second = command(*line)
    assert "10 of 20 cases are done already" in second.stderr
    assert sorted(level for level, process in gauged.runs() if process != first.pid) == LEVELS[10:]
    assert sundeck.open_sweep(tmp_path / "s.h5").total["E"].tolist() == [48 * level for level in LEVELS]
    assert not journal.exists()


def test_a_torn_or_damaged_line_is_run_again(gauged, tmp_path):
    journal = stop_half_way(gauged.deck, tmp_path / "s.h5", jobs=1)
    lines = journal.read_bytes().splitlines(keepends=True)
    lines[3] = lines[3].replace(b"[2,", b"[5,")
    journal.write_bytes(b"".join(lines)[:-20])
    (tmp_path / "log").unlink()
    sweep = run_sweep(gauged.deck, {"level": LEVELS}, out=tmp_path / "s.h5")
    assert gauged.levels() == [2, *LEVELS[9:]]
    assert sweep.total["E"].tolist() == [48 * level for level in LEVELS]


def test_a_finished_sweep_is_not_run_again(gauged, tmp_path):
    tables = [sundeck.sweep(gauged.deck, {"level": [-1, 1, 2]}, out=tmp_path / "s.h5") for _ in range(2)]
    assert gauged.levels() == [1, 2]
    assert tables[0].equals(tables[1])
    assert sundeck.sweep(gauged.deck, {"level": [3]}, out=tmp_path / "s.h5")["E"].tolist() == [144]


@pytest.mark.parametrize("finished", [False, True])
@pytest.mark.parametrize(
    ("file", "old", "new", "named"),
    [
        ("gauged.toml", "24 h", "48 h", "the deck"),
        ("gauge.py", "self.level *", "2 * self.level *", "gauge.py"),
        ("factor.txt", "2", "4", "factor.txt"),
    ],
)
def test_rows_from_before_a_change_are_refused(gauged, tmp_path, finished, file, old, new, named):
    out, vary = tmp_path / "s.h5", {"level": [1, 2]}
    kept = run_sweep(gauged.deck, vary, out=out) and out if finished else stop_half_way(gauged.deck, out, vary)
    before = kept.read_bytes()
    (gauged.folder / file).write_text((gauged.folder / file).read_text().replace(old, new))
    with pytest.raises(sundeck.InputError, match=f"{named}.* changed.*--restart"):
        run_sweep(gauged.deck, vary, out=out)
    assert kept.read_bytes() == before
    assert run_sweep(gauged.deck, vary, out=out, restart=True).total["E"].tolist() == [96, 192]


def test_changed_weather_or_cases_are_refused_but_a_new_comment_is_not(gauged, tmp_path):
    out = tmp_path / "s.h5"
    stop_half_way(gauged.deck, out, weather="miami")
    with pytest.raises(sundeck.InputError, match="the weather changed"):
        run_sweep(gauged.deck, {"level": LEVELS}, "greensboro", out=out)
    with pytest.raises(sundeck.InputError, match="the list of cases"):
        run_sweep(gauged.deck, {"level": LEVELS[::-1]}, "miami", out=out)
    gauged.deck.write_text(f"# a remark\n{gauged.deck.read_text()}")
    assert len(run_sweep(gauged.deck, {"level": LEVELS}, "miami", out=out)) == 20


def test_a_changed_class_given_in_python_is_refused(tmp_path):
    def deck(factor):
        class Scaled(Component):
            level = Parameter("W")
            reading = Series("W")

            def series(self, block):
                return {"reading": factor * self.level}

        return sundeck.Deck().simulation(stop="1 h").add("a", Scaled, level=1).report("P", mean="a.reading")

    stop_half_way(deck(2), tmp_path / "s.h5", {"a.level": [1, 2]})
    with pytest.raises(sundeck.InputError, match="the deck changed"):
        run_sweep(deck(3), {"a.level": [1, 2]}, out=tmp_path / "s.h5")
    assert run_sweep(deck(2), {"a.level": [1, 2]}, out=tmp_path / "s.h5").total["P"].tolist() == [2, 4]


def test_layers_in_another_order_are_refused(tmp_path):
    class Layer(Part):
        thickness = Parameter("m", default=1)

    class Stack(Component):
        level = Parameter("W")
        layers = Parts(Layer, ordered=True)

    def deck(*layers):
        return sundeck.Deck().simulation(stop="1 h").add("a", Stack, level=1, layers={name: {} for name in layers})

    stop_half_way(deck("brick", "wool"), tmp_path / "s.h5", {"a.level": [1, 2]})
    with pytest.raises(sundeck.InputError, match="the order of a component's parts changed"):
        run_sweep(deck("wool", "brick"), {"a.level": [1, 2]}, out=tmp_path / "s.h5")


def test_an_input_is_never_overwritten(gauged, tmp_path):
    cases = tmp_path / "cases.csv"
    cases.write_text("level\n1\n")
    for file in (gauged.deck, gauged.folder / "factor.txt", cases):
        with pytest.raises(sundeck.InputError, match="is read by this study"):
            run_sweep(gauged.deck, cases=cases, out=file)
