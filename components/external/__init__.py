"""Models that other programs have made."""
