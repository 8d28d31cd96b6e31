"""A released import path for what is in `sundeck.reading`."""

from sundeck.reading import Table, read_table

__all__ = ["Table", "read_table"]
