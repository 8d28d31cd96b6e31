"""A deck as an environment of Gymnasium."""

import subprocess
import sys
import warnings

import numpy as np
import pytest
from pytest import approx

import sundeck

gymnasium = pytest.importorskip("gymnasium")
WATER = {"actions": {"pump.signal": (0, 1)}, "observations": ["tank.t_top", "roof.total"], "reward": "-tap.shortfall"}


@pytest.mark.parametrize(
    "more",
    [
        {},
        {"episode": "2 d", "forecasts": {"weather.t_air": 3}, "observations": {"tank.t_top": (0, 100)}},
        {"actions": {"pump.signal": {0, 1}}, "episode": 5},
        {"actions": {"pump.signal": {0, 1}, "set_point": {"120 degF", 60}}, "reward": lambda seen: seen["tank.t_top"]},
    ],
)
def test_gymnasiums_own_check(more):
    from gymnasium.utils.env_checker import check_env

    env = gymnasium.make("sundeck.environment:Sundeck-v0", deck="hot-water", **WATER | more)
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        check_env(env.unwrapped)


def test_the_rewards_of_an_episode_are_the_runs_energy():
    actions = {"pump.signal": (0, 1), "tank_pump.signal": (0, 1)}
    env = sundeck.Environment("hot-water", set={"simulation.stop": "01-03"}, **WATER | {"actions": actions})
    assert env.reset()[0] == approx([20, 0])
    steps = [env.step([-3, 0]) for _ in range(72)]
    assert [step[3] for step in steps] == [False] * 71 + [True]
    off = sundeck.run("hot-water", set={"simulation.stop": "01-03", "pump.signal": 0, "tank_pump.signal": 0})
    assert -sum(step[1] for step in steps) / 1000 == approx(off.total["QAUX"], rel=1e-3)
    with pytest.raises(sundeck.InputError, match="call reset"):
        env.step([0, 0])


def test_a_random_start_follows_the_seed_and_has_the_plain_runs_state():
    env = sundeck.Environment("hot-water", episode="1 d", **WATER)
    found = [env.reset(seed=seed) for seed in (1, 2, 3, 1)]
    assert len({about["start"] for _, about in found}) == 3 and (found[0][0] == found[3][0]).all()
    plain = sundeck.Simulation("hot-water", outputs=["tank.t_top"])
    assert found[1][0][0] == approx(plain.advance(steps=found[1][1]["start"])["tank.t_top"])


@pytest.mark.parametrize("processes", [False, True])
def test_vectorised_environments_equal_single_ones(processes):
    many = sundeck.Environment.vector(2, "hot-water", episode="3 h", processes=processes, **WATER)
    one = sundeck.Environment("hot-water", episode="3 h", **WATER)
    assert (many.reset(seed=7)[0][1] == one.reset(seed=8)[0]).all()
    for _ in range(3):
        seen, rewards, _, ended, _ = many.step(np.array([[0.0], [1.0]]))
        expected = one.step([1.0])
        assert (seen[1].tolist(), rewards[1], ended[1]) == (expected[0].tolist(), expected[1], expected[3])
    many.close()


@pytest.mark.parametrize(
    ("more", "words"),
    [
        ({"actions": ["pump.signal"]}, "inputs and their bounds"),
        ({"actions": {"pump.signal": (1, 0)}}, "lower bound"),
        ({"actions": {"set_point": ("1 kW", "2 kW")}}, "set_point: .*power"),
        ({"episode": "400 d"}, "whole run of 8760 h"),
        ({"reward": "-tap.shortfal"}, 'did you mean "tap.shortfall"'),
    ],
)
def test_mistakes(more, words):
    with pytest.raises(sundeck.InputError, match=words):
        sundeck.Environment("hot-water", **WATER | more)


def test_a_bad_action_leaves_the_episode_usable():
    env = sundeck.Environment("hot-water", **WATER)
    env.reset()
    for action in ([np.nan], [1, 2]):
        with pytest.raises(sundeck.InputError, match=r"pump\.signal"):
            env.step(action)
    assert env.step([1])[1] < 0 and env.simulation.steps_done == 1


def test_without_gymnasium_the_message_says_what_to_install():
    code = f"import sys; sys.modules['gymnasium'] = None; from sundeck import *; Environment('hot-water', **{WATER})"
    assert "sundeck[gymnasium]" in subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stderr
