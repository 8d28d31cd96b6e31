"""Random valid systems from the library conserve energy, converge, and give one result in any deck order."""

import random

import pytest

import sundeck
from benchmarks._random_systems import random_system


def shuffled(value, chance):
    if not isinstance(value, dict):
        return value
    return {name: shuffled(value[name], chance) for name in chance.sample(sorted(value), len(value))}


@pytest.fixture(scope="module")
def weather():
    return sundeck.read_weather("greensboro")


@pytest.mark.parametrize("seed", range(60))
def test_a_random_system(seed, weather):
    chance = random.Random(seed)
    month, step = chance.randint(1, 11), chance.choice(["1 h", "1 h", "10 min"])
    deck = random_system(chance).simulation(start=f"{month}-01", stop=f"{month + 1}-10", step=step)
    result = sundeck.run(deck, weather)
    assert result.checks["unconverged_steps"] == 0, result.warnings
    assert result.checks["energy_residual"] < 1e-4
    assert sundeck.run(sundeck.Deck(shuffled(deck.root.plain(), chance)), weather).total == result.total
