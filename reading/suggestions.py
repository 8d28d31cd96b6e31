"""Suggests what a user may have meant by an unknown name."""

import re
from collections.abc import Iterable
from difflib import get_close_matches

from sundeck.reading.errors import quote

SIMILARITY = 0.7  # difflib's ratio, from which a name counts as near
SHORT_NAME_SIMILARITY = 0.6  # one missing letter in a name of two gives a ratio of 0.67
LONGEST_COMPARED = 200  # characters, since the comparison takes quadratic time


def near_names(name: str, known: Iterable[str], count: int = 1) -> list[str]:
    """Up to `count` of the `known` names that are spelt like `name`, the nearest first. Letter case is ignored."""
    by_lower = {candidate.lower(): candidate for candidate in sorted(known)}
    cutoff = SIMILARITY if len(name) > 2 else SHORT_NAME_SIMILARITY
    return [by_lower[near] for near in get_close_matches(name.lower()[:LONGEST_COMPARED], by_lower, count, cutoff)]


def suggest(name: str, known: Iterable[str], limit: int = 12) -> str:
    """The end of a message about an unknown name, starting with a semicolon.

    Parameters
    ----------
    name
        What the user wrote.
    known
        The names that are allowed.
    limit
        How many of them to list if none is near. With 0, only a near name is offered.

    Returns
    -------
    '; did you mean "pump"?', or "; choose from ...", or an empty text if there is nothing to offer.
    """
    names = sorted(set(known))
    if near := near_names(name, names):
        return f"; did you mean {quote(near[0])}?"
    listed = [one if re.fullmatch(r"[\w./\[\]-]{1,60}", one) else quote(one) for one in names[:limit]]
    return f"; choose from {', '.join(listed)}{', ...' if len(names) > limit else ''}" if listed else ""
