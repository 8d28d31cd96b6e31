"""Decks as FMUs for other programs. It needs the extra `sundeck[fmu]`."""
