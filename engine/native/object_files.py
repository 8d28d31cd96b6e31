"""Keeps machine code on disk, under a name that covers all that it depends on."""

import hashlib
import importlib.util
import json
import os
import sys
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import NamedTuple

import numpy as np

from sundeck.engine.faults import SundeckError
from sundeck.engine.native.equations import Equations
from sundeck.engine.output_files import replacing

CHECKSUM_BYTES = hashlib.sha256().digest_size


class ObjectFile(NamedTuple):
    """Machine code, with the symbols of its stages and those that it needs from elsewhere."""

    code: bytes
    stages: list[str]
    needs: list[str]


def name_of(equations: Equations) -> str:
    """The name of their machine code, for its file and its symbols."""
    digest = hashlib.sha256(f"{equations.key} {equations.users} {_compiler_key()}".encode()).hexdigest()
    return f"{''.join(c for c in equations.layout.name if c.isascii() and c.isalnum())[:60]}_{digest[:24]}"


def read(folder: Path, name: str) -> ObjectFile | None:
    """The file of that name, if it is whole. LLVM would end the process on a damaged one."""
    try:
        data = (folder / f"{name}.kernel").read_bytes()
    except OSError:
        return None
    checksum, content = data[:CHECKSUM_BYTES], data[CHECKSUM_BYTES:]
    if checksum != _checksum(name, content):
        return None
    header, _, code = content.partition(b"\n")
    return ObjectFile(code, *json.loads(header))


def write(folder: Path, name: str, file: ObjectFile) -> None:
    content = json.dumps([file.stages, file.needs]).encode() + b"\n" + file.code
    with suppress(SundeckError, OSError), replacing(folder / f"{name}.kernel") as draft:  # a full disk costs only time
        draft.write_bytes(_checksum(name, content) + content)


def _checksum(name: str, content: bytes) -> bytes:
    return hashlib.sha256(name.encode() + content).digest()


@cache
def _compiler_key() -> str:
    """A hash of the processor, the libraries, their settings, and the code in this package."""
    import llvmlite
    from llvmlite import binding

    try:
        features = binding.get_host_cpu_features().flatten()
    except RuntimeError:  # LLVM cannot tell them on this system, so it compiles for the processor's name alone
        features = ""
    processor = (binding.get_process_triple(), binding.get_host_cpu_name(), features)
    versions = (sys.version, np.__version__, llvmlite.__version__, binding.llvm_version_info, _numba_version())
    sources = [path.read_bytes() for path in sorted(Path(__file__).parent.glob("*.py"))]
    return hashlib.sha256(repr((processor, versions, _numba_settings())).encode() + b"".join(sources)).hexdigest()


def _numba_version() -> bytes:
    """The file that states numba's version and commit, which is read far sooner than numba is imported."""
    spec = importlib.util.find_spec("numba")
    return _content(Path(spec.origin).with_name("_version.py")) if spec and spec.origin else b""


def _numba_settings() -> tuple[object, ...]:
    """Such as NUMBA_CPU_NAME. Pools of workers set those for threads, which have no effect on the code."""
    names = (name for name in os.environ if name.startswith("NUMBA_") and "THREAD" not in name and "CACHE" not in name)
    return _content(Path(".numba_config.yaml")), *((name, os.environ[name]) for name in sorted(names))


def _content(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError:
        return b""
