"""The files of a run or a study, each of which is read from disk only once."""

import copy
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any, Self

from sundeck.engine.cache import temporary_folder
from sundeck.engine.output_files import replacing
from sundeck.reading.frozen import ABSENT, FileChangedError, FrozenFile

_copying = threading.Lock()


class FileStore:
    """Whoever asks for a file gets it as it was when it was first asked for.

    `folder` is the working folder at the time when the store was made. `modules` holds the Python files that have been
    run, under their content, so it may be shared with other stores.
    """

    def __init__(self, modules: dict[Any, Any] | None = None) -> None:
        self.folder = Path.cwd()
        self.modules = {} if modules is None else modules
        self._files: dict[Path, FrozenFile] = {}
        self._copies: dict[Path, Path] = {}

    def __getstate__(self) -> dict[str, Any]:
        return vars(self) | {"modules": {}, "_copies": {}}

    def __getitem__(self, path: Path) -> FrozenFile:
        return self._files.get(path) or self._files.setdefault(path, FrozenFile.read(path))

    def copy(self) -> Self:
        """A store with the same files, which may go on to read others."""
        twin = copy.copy(self)
        twin.modules, twin._files = self.modules, dict(self._files)
        return twin

    def is_unchanged(self) -> bool:
        return all(file.is_unchanged() for file in list(self._files.values()))

    def on_disk(self, path: Path) -> Path:
        """Where code that opens files itself finds this one's content: in the file, or if that differs, in a copy."""
        file = self[path]
        if path not in self._copies and not file.is_unchanged():
            if file.content is None and file.stamp != ABSENT:
                raise FileChangedError(file=path)
            self._copies[path] = _write_copy(file)
        return self._copies.get(path, path)

    @contextmanager
    def reading(self, paths: Sequence[Path]) -> Iterator[None]:
        """For code that opens what `on_disk` gave. Raises a `FileChangedError` if one of them changes meanwhile."""
        try:
            yield
        except Exception:
            self._check(paths)  # a file that is half written may be the cause
            raise
        self._check(paths)

    def _check(self, paths: Sequence[Path]) -> None:
        for path in paths:
            if path in self._files and (path in self._copies or not self[path].is_unchanged()):
                self.on_disk(path)  # so that the next attempt reads a copy
                raise FileChangedError(file=path)

    @property
    def copies_made(self) -> int:
        return len(self._copies)

    def as_named(self, message: str) -> str:
        """A message with the names of the originals in place of those of copies."""
        for original, stand_in in list(self._copies.items()):
            message = message.replace(str(stand_in), str(original))
        return message


def _write_copy(file: FrozenFile) -> Path:
    folder = temporary_folder() / file.digest[:32]
    path = folder / file.path.name
    with _copying:
        if file.content is not None and not path.exists():
            folder.mkdir(exist_ok=True)
            with replacing(path) as draft:
                draft.write_bytes(file.content)
    return path
