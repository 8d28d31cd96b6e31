"""Files as they were at one moment, so that a later edit cannot reach what was made from them."""

import hashlib
import os
import stat
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Self

from sundeck.reading.errors import FileError
from sundeck.reading.text import MAX_BYTES, decode_text, read_bytes

ABSENT, FOLDER = "absent", "folder"


class FileChangedError(FileError):
    def __init__(self, message: str = "", file: str | Path = "", line: int = 0) -> None:
        super().__init__(message or "changed while the run was reading it; run again", file, line)


@dataclass(frozen=True)
class FrozenFile:
    """`content` is None for all but a readable, ordinary file within the limit of size. `stamp` then describes it."""

    path: Path
    content: bytes | None = field(repr=False)
    stamp: str = ""

    @classmethod
    def read(cls, path: Path) -> Self:
        """This raises no error. Asking for the text does."""
        try:
            about = os.stat(path)  # noqa: PTH116 (it is called in every run, and pathlib's is slower)
            if stat.S_ISDIR(about.st_mode):
                return cls(path, None, FOLDER)
            if stat.S_ISREG(about.st_mode) and about.st_size <= MAX_BYTES:
                return cls(path, path.read_bytes())
        except PermissionError:
            return cls(path, None, "unreadable")
        except (OSError, ValueError):
            return cls(path, None, ABSENT)
        return cls(path, None, f"{about.st_size} {about.st_mtime_ns}" if stat.S_ISREG(about.st_mode) else "stream")

    @property
    def exists(self) -> bool:
        return self.stamp not in (ABSENT, FOLDER)

    @cached_property
    def digest(self) -> str:
        return self.stamp if self.content is None else hashlib.sha256(self.content).hexdigest()

    def is_unchanged(self) -> bool:
        """Whether the file on disk is still the same. The bytes are compared, as times of change are too coarse."""
        return self.read(self.path) == self

    def data(self) -> bytes:
        if self.content is not None:
            return self.content
        if not self.is_unchanged():
            raise FileChangedError(file=self.path)
        return read_bytes(self.path)

    def text(self) -> str:
        """As `read_text` gives it."""
        return decode_text(self.data(), self.path)
