"""Shares weather samples and series between the runs of a sweep.

A series is kept under the values that its method read, so that a collector's light serves every area. To learn these,
the method runs on a stand-in for its component, which notes the name of each attribute that is asked for.
"""

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

import numpy as np

from sundeck.engine.contract.component import Part
from sundeck.engine.deck.member import Member
from sundeck.engine.run.case import Case

T = TypeVar("T")
LARGEST_IN_A_KEY = 8192  # bytes of an array


class SourceCache:
    """What several runs have in common. It keeps the last used, up to `megabytes`."""

    def __init__(self, megabytes: float = 24) -> None:
        self._room = megabytes * 1e6
        self._kept: OrderedDict[Hashable, tuple[Any, int]] = OrderedDict()
        self._reads: dict[type, _Reads] = {}
        self._lock = threading.Lock()

    def get(self, key: Hashable, size: int, make: Callable[[], T]) -> T:
        """`size` is in bytes."""
        return self._find(key) or self._keep(key, size, make())

    def get_by_reads(self, key: Hashable, size: int, make: Callable[[Any], T], case: Case, member: Member) -> T:
        """What `make` gives for a member's object, or gave for one that is the same in all that it read."""
        reads = self._reads.get(member.cls) or self._reads.setdefault(member.cls, _Reads(member.cls))
        instance = case.instances[member]
        if found := self._find((key, reads.key(vars(instance), case, member))):
            return found
        attributes = dict(vars(instance))  # as they are before `make` can set any
        made = make(reads.stand_in(instance))
        return self._keep((key, reads.key(attributes, case, member)), size, made)

    def _find(self, key: Hashable) -> Any:
        with self._lock:
            if found := self._kept.get(key):
                self._kept.move_to_end(key)
        return found and found[0]

    def _keep(self, key: Hashable, size: int, made: T) -> T:
        with self._lock:
            if key not in self._kept:
                self._kept[key] = (made, size)
                self._room -= size
            while self._room < 0:
                self._room += self._kept.popitem(last=False)[1][1]
        return made


class _Reads:
    """The attributes that have been read so far, on any object of a class and by any branch of its code."""

    def __init__(self, cls: Any) -> None:
        self._names = names = set[str]()

        def note(instance: Any, name: str) -> Any:
            names.add(name)
            return cls.__getattribute__(instance, name)

        self._noting = type(cls.__name__, (cls,), {"__module__": cls.__module__, "__getattribute__": note})
        if hasattr(cls, "__slots__"):  # a stand-in would lack their values
            self._noting = cls
            names.add("__dict__")

    def stand_in(self, instance: Any) -> Any:
        """It shares the object's attributes, but not its identity, under which a method's result may be cached."""
        if type(instance) is self._noting:
            return instance
        noting: Any = object.__new__(self._noting)
        object.__setattr__(noting, "__dict__", vars(instance))
        return noting

    def key(self, attributes: dict[str, Any], case: Case, member: Member) -> Hashable:
        """Equal for two objects in which these attributes are."""
        names = sorted(self._names)  # at one go, as another thread may add to them
        described: list[object] = [member.cls, len(names)]
        for name in names:
            value = attributes.get(name, ...)  # a method, for one, is not among them
            if value is None or value is ... or isinstance(value, (float, int, str)):
                described.append(repr(value))
            elif isinstance(value, np.ndarray) and value.dtype.kind in "bif" and value.nbytes <= LARGEST_IN_A_KEY:
                described.append((value.dtype, value.shape, value.tobytes()))
            elif isinstance(value, Part) and (other := case.plan.wiring.outline.members.get(value.name)):
                described.append(_whole(other, case))
            else:  # it cannot be compared, as a file's table cannot, and may rest on any setting
                return _whole(member, case)
        return _whole(member, case) if "__dict__" in names else tuple(described)


def _whole(member: Member, case: Case) -> Hashable:
    return member.name, case.signature(member.component)
