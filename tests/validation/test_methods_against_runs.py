"""The simplified methods against detailed runs, beside what their sources found."""

from tests.validation.targets import missed
from validation import methods_against_runs as study


def test_the_parallel_procedure(shared):
    assert missed(study.parallel_procedure()) == []


def test_f_chart_is_close_in_madison_and_low_in_hamburg(shared):
    assert missed(study.f_chart()) == []
