"""Packs a study's snapshots and its user's classes, for a machine that shares no disk with this one."""

import hashlib
import inspect
import io
import linecache
import marshal
import pickle
import sys
import types
from contextlib import suppress
from typing import Any

import cloudpickle

from sundeck.analysis.sweeps.runner import Runner
from sundeck.analysis.sweeps.study import Study
from sundeck.engine import InputError
from sundeck.engine.contract.code import is_users


class _Packer(cloudpickle.Pickler):
    """Sends whole the classes and functions of modules that are not installed, and notes their source."""

    def __init__(self, file: io.BytesIO) -> None:
        super().__init__(file)
        self.sources: dict[str, list[str]] = {}
        self.modules: list[types.ModuleType] = []

    def reducer_override(self, item: Any) -> Any:
        if isinstance(item, types.CodeType):
            return marshal.loads, (marshal.dumps(item),)  # cloudpickle would drop the name of its file
        if isinstance(item, type | types.FunctionType | types.ModuleType):
            name = item.__name__ if isinstance(item, types.ModuleType) else item.__module__
            if name in sys.modules and is_users(name) and name not in cloudpickle.list_registry_pickle_by_value():
                cloudpickle.register_pickle_by_value(sys.modules[name])
                self.modules.append(sys.modules[name])
            if isinstance(item, types.FunctionType) and is_users(name):
                with suppress(OSError):  # the engine reads a component's equations from their text
                    self.sources[item.__code__.co_filename] = inspect.findsource(item)[0]
        return super().reducer_override(item)


def pack(study: Study, sharing: bool) -> bytes:
    stream = io.BytesIO()
    packer = _Packer(stream)
    try:
        packer.dump((study, sharing))
    except (pickle.PicklingError, TypeError) as error:
        raise InputError(f"the deck holds something that cannot be sent to the workers: {error}") from None
    finally:
        for module in packer.modules:
            cloudpickle.unregister_pickle_by_value(module)
    return pickle.dumps((packer.sources, stream.getvalue()))


def parcel_key(study: Study, parcel: bytes) -> str:
    """A hash of a parcel, and of the values that its Python files hold once they have run."""
    code = [plan.snapshot.code() for plan in study.plans.values()]
    return hashlib.sha256(parcel + repr(code).encode()).hexdigest()[:32]


def unpack(parcel: bytes) -> Runner:
    """On a worker. This runs the study's Python files."""
    sources, packed = pickle.loads(parcel)
    for file, lines in sources.items():
        linecache.cache[file] = (sum(map(len, lines)), None, lines, file)
    return Runner(*pickle.loads(packed))
