from tests.validation.targets import missed
from validation import trnsys_decks


def test_the_real_decks_meet_their_targets(shared):
    assert missed(trnsys_decks.pump()) == missed(trnsys_decks.water_heater()) == []
