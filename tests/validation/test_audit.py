"""The solar heat pump decks against Audit's thesis, on real weather."""

import pytest

from tests.validation.targets import missed
from validation import audit, audit_variants, synthetic_years


@pytest.mark.parametrize("study", [audit, audit_variants, synthetic_years], ids=lambda study: study.__name__)
def test_targets_are_met(shared, study):
    assert missed(*study.findings()) == []
