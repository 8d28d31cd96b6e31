"""Fibonacci hashing, for the tables that the solver keeps by the modes of the switches."""

MULTIPLIER = 2654435761  # 2^32 over the golden ratio, which spreads similar keys far apart


def scattered(key: int) -> int:
    """A number whose lowest bits give the key's place in a table."""
    return (key * MULTIPLIER) >> 16
