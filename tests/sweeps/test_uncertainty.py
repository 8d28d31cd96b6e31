"""Sensitivities of formulas whose answers are known."""

import math

import pytest
from scipy import stats

import sundeck
from sundeck.analysis.uncertainty import sensitivity


@pytest.fixture(scope="module")
def plane(formulas):
    return formulas({"a": 10, "b": 20, "t": "50 degC"}, Y="3 * a - b", T={"formula": "t", "unit": "degC"})


def test_one_at_a_time(plane):
    found = sensitivity(plane, {"b": "+-10%", "a": (9, 12), "t": "±9 degF"})
    assert found.statistics["Y"] == {"base": 10}
    assert list(found.effects["Y"]) == ["a", "b", "t"]
    assert found.effects["Y"]["a"] == pytest.approx({"swing": 9, "at_low": 7, "at_high": 16, "elasticity": 3})
    assert found.table("Y").loc["b"].tolist() == pytest.approx([4, 12, 8, -2])
    assert found.ranges == {"b": [18, 22], "a": [9, 12], "t": [45, 55]}


def test_monte_carlo_gives_the_percentiles_of_a_sum_of_normals(plane):
    found = sensitivity(plane, {"a": "normal(10, 1)", "b": stats.norm(20, 4)}, method="monte-carlo", samples=1000)
    spread = found.statistics["Y"]
    assert spread["mean"] == pytest.approx(10, abs=0.02)
    assert spread["deviation"] == pytest.approx(5, abs=0.25)
    assert (spread["p5"], spread["p95"]) == pytest.approx((10 - 1.645 * 5, 10 + 1.645 * 5), abs=0.7)
    # For normal variables, Spearman's coefficient is (6 / pi) asin(r / 2).
    assert found.effects["Y"]["b"]["rank_correlation"] == pytest.approx(6 / math.pi * math.asin(-0.4), abs=0.04)
    assert math.isnan(found.effects["T"]["a"]["rank_correlation"])


@pytest.mark.parametrize(
    ("text", "mean", "deviation"),
    [("lognormal(10, 2)", 10, 2), ("triangular(0, 3, 12)", 5, math.sqrt(6.5)), ("uniform(0, 12)", 6, math.sqrt(12))],
)
def test_distributions_have_the_moments_that_they_are_given(plane, text, mean, deviation):
    drawn = sensitivity(plane, {"a": text}, method="monte-carlo", samples=100).cases.inputs["a"]
    assert (drawn.mean(), drawn.std()) == pytest.approx((mean, deviation), rel=0.05)


def test_sobol_indices_of_a_product(formulas):
    """For a * b on [0, 1], each alone explains 3/7 of the variance, and 4/7 with the other."""
    pytest.importorskip("SALib")
    deck = formulas({"a": 0, "b": 0, "c": 0}, Y="a * b + 0 * c")
    effects = sensitivity(deck, dict.fromkeys("abc", (0, 1)), method="sobol", samples=256).effects["Y"]
    for name, expected in (("a", (3 / 7, 4 / 7)), ("b", (3 / 7, 4 / 7)), ("c", (0, 0))):
        assert (effects[name]["first_order"], effects[name]["total_order"]) == pytest.approx(expected, abs=0.04)


@pytest.mark.parametrize(
    ("vary", "options", "message"),
    [
        ({"t": "+-10%"}, {}, "is a temperature"),
        ({"a": "normal(1)"}, {}, r"normal\(mean, deviation\)"),
        ({"a": "normal(1, 0)"}, {}, "more than 0"),
        ({"a": (1, 2)}, {"outputs": "y"}, 'did you mean "Y"'),
        ({"a": (1, 2)}, {"method": "montecarlo"}, 'did you mean "monte-carlo"'),
        ({"a": (1, 2)}, {"method": "sobol", "samples": 100}, "power of two, such as 128"),
        ({"a": (1, 2)}, {"samples": 100}, "draws no samples"),
    ],
)
def test_bad_input_is_refused(plane, vary, options, message):
    with pytest.raises(sundeck.InputError, match=message):
        sensitivity(plane, vary, **options)


def test_the_command(plane, command, tmp_path):
    plane.save(tmp_path / "plane.toml")
    done = command("sensitivity", "plane.toml", "--vary", "a=9:12", "--output", "Y")
    assert done.returncode == 0, done.stderr
    assert ["a", "9", "to", "12", "9.000", "7.000", "16.00", "3.000"] in map(str.split, done.stdout.splitlines())


def test_the_command_on_a_deck_with_no_reports(command, tmp_path):
    (tmp_path / "bare.toml").write_text('simulation.stop = "1 h"\nvariables.a = 1\ncomponents.t.type = "time"\n')
    done = command("sensitivity", "bare.toml", "--vary", "a=1:2")
    assert done.returncode == 0, done.stderr
    assert "3 cases" in done.stdout
