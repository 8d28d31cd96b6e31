"""`check` lists the faults of every table at once, and none that only follows from another."""

import pytest

import sundeck

IN_OTHER_TABLES = {
    "economics.inflation = 3": "economics.inflation",
    'economics.grant = "aera"': "economics.grant",
    'economics.running_cost = "pipe.loss"': "economics.running_cost",
    "methods.fr_tau_alpha = 2": "methods.fr_tau_alpha",
    "sweep.vary.aera = [1, 2]": "sweep.vary.aera",
    'sweep.vary.daily = "3:1:1"': "sweep.vary.daily",
    "sweep.seed = -1": "sweep.seed",
}
SOUND_BY_THEMSELVES = """
methods = { area = "collector.area", storage = "volume", plane = "roof", incidence = "cos(site.latitude)" }
sweep = { samples = 4, vary = { area = "+-10%", tilt = "10:50", "tank.nodes" = "1:4" } }
"""
IN_THE_SYSTEM = {
    'variables.area = "6 blorps"': "variables.area",
    'variables.volume = "1 L / 0"': "variables.volume",
    "components.collector.area = -1": "components.collector.area",
    'components.tank.volume = "3 kg"': "components.tank.volume",
    'components.tank.type = "tnak"': "components.tank.type",
    'components.roof.type = "plain"': "components.roof.type",
    'components.roof.sky = "perz"': "components.roof.sky",
    'report.QAUX.integral = "tap.shortfal"': "report.QAUX.integral",
    'simulation.weather = "nowhere"': "simulation.weather",
    'simulation.step = "7 min"': "simulation.step",
}


def keys_at_fault(*lines):
    with pytest.raises(sundeck.InputError) as raised:
        sundeck.check(sundeck.Deck.from_toml("\n".join(['extends = "hot-water"', *lines])))
    return {fault.key for fault in raised.value.faults}


def of_other_tables(keys):
    return {key for key in keys if key.startswith(("economics", "methods", "sweep"))}


@pytest.mark.parametrize(("line", "key"), IN_THE_SYSTEM.items())
def test_the_other_tables_are_checked_though_the_system_has_a_fault(line, key):
    found = keys_at_fault(line, *IN_OTHER_TABLES)
    assert key in found
    assert of_other_tables(found) == set(IN_OTHER_TABLES.values())


@pytest.mark.parametrize(("line", "key"), IN_THE_SYSTEM.items())
def test_what_names_something_at_fault_is_not_blamed_for_it(line, key):
    found = keys_at_fault(line, SOUND_BY_THEMSELVES)
    assert key in found
    assert not of_other_tables(found)


def test_a_fault_in_the_economics_does_not_hide_one_in_a_series():
    deck = sundeck.Deck({"economics": {"inflation": 3}}).add("roof", "plane", tilt=30).report("H", mean="roof.total")
    with pytest.raises(sundeck.InputError) as raised:
        sundeck.check(deck)
    assert {fault.key for fault in raised.value.faults} == {"economics.inflation", "components.roof"}


def test_the_values_of_a_sweep_are_tried():
    lines = ['sweep.vary.roof.sky = ["isotropic", "perz"]', 'sweep.vary.area = "2,4 kg"']
    assert keys_at_fault(*lines) == {"sweep.vary.roof.sky", "sweep.vary.area"}
