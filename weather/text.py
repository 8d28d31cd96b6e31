"""A released import path for what is in `sundeck.reading`."""

from sundeck.reading.text import MAX_BYTES, FileError, read_text

__all__ = ["MAX_BYTES", "FileError", "read_text"]
