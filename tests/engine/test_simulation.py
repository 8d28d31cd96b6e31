"""A simulation gives the same result however it is advanced, saved and restored."""

import pickle

import pytest

import sundeck
from sundeck.engine.run import grid
from sundeck.engine.run.case import prepare
from sundeck.engine.run.simulation import Simulation
from tests.engine.own_components import Fragile

SPAN = {"simulation.start": "03-01", "simulation.stop": "03-12", "simulation.years": 1, "simulation.warmup": "2 d"}


@pytest.fixture(autouse=True)
def short_blocks(monkeypatch):
    monkeypatch.setattr(grid, "BLOCK_SAMPLES", 100)


def simulation_of(name, **changes):
    return Simulation(prepare(sundeck.load(name), step="30 min", set=SPAN | changes))


def whole(result):
    counts = {name: count for name, count in result.statistics.items() if name != "solver_seconds"}
    return result.to_dict(), result.audit, counts, result.history.to_numpy().tobytes()


def finished(simulation):
    simulation.advance()
    assert simulation.done
    return whole(simulation.result())


@pytest.mark.parametrize("name", ["hot-water", "combisystem", "ground-source"])
def test_pieces_and_restored_states_change_no_bit(name):
    expected, simulation, states = finished(simulation_of(name)), simulation_of(name), []
    for rows in (0, 1, 99, 37, 250):
        states.append(simulation.save_state())
        simulation.advance(rows)
    assert simulation.row == 387
    assert finished(simulation) == expected
    for state in [simulation.save_state(), *reversed(states), states[3]]:
        simulation.restore_state(state)
        assert finished(simulation) == expected

    other = simulation_of(name)
    other.restore_state(pickle.loads(pickle.dumps(states[4])))
    assert finished(other) == expected


def test_a_result_on_the_way_is_not_changed_by_going_on():
    simulation = simulation_of("hot-water")
    simulation.advance(48)
    state, early = simulation.save_state(), simulation.result()
    simulation.advance(10)
    simulation.restore_state(state)
    simulation.advance()
    day = sundeck.run("hot-water", step="30 min", set=SPAN | {"simulation.stop": "03-01"})
    assert len(early.history) == 48
    assert early.total["QU"] == pytest.approx(day.total["QU"], rel=1e-3)
    assert early.total["QLOAD"] == pytest.approx(day.total["QLOAD"], rel=1e-9)


def test_a_state_of_another_case_is_refused():
    with pytest.raises(sundeck.InputError, match="hot-water: the saved state is from a run with another deck"):
        simulation_of("hot-water", area=3).restore_state(simulation_of("hot-water").save_state())


def test_a_failed_simulation_goes_on_only_from_a_saved_state():
    deck = sundeck.Deck().simulation(stop="01-02").add("thing", Fragile, how="raise", x="time.day")
    simulation = Simulation(prepare(deck))
    state = simulation.save_state()
    for attempt in (simulation.advance, simulation.advance, simulation.save_state):
        with pytest.raises(sundeck.SimulationError):
            attempt()
    simulation.restore_state(state)
    simulation.advance(24)
    assert simulation.result().warnings == []
