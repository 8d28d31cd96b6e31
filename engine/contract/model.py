"""A component class as it was at one moment: its layout, its stages, and a hash of them."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

from sundeck.engine.contract.code import Function, package_of
from sundeck.engine.contract.component import Component, Part
from sundeck.engine.contract.fingerprint import Fingerprint, code_key
from sundeck.engine.contract.layout import Layout, layout_of
from sundeck.engine.contract.parameters import Link, Parts
from sundeck.engine.contract.stages import Stage, is_compiled, stage_methods, stages_of


@dataclass(frozen=True)
class Model:
    """`version` changes with the declarations of a class, its compiled methods, and any value that they read.

    It is empty for Sundeck's own classes, which do not change while a process runs.
    """

    cls: type[Component]
    version: tuple[str, ...]
    layout: Layout = field(compare=False)

    @property
    def is_built_in(self) -> bool:
        return not self.version

    @cached_property
    def is_compiled(self) -> bool:
        return is_compiled(self.cls)

    @cached_property
    def stages(self) -> tuple[Stage, ...]:
        """Raises an `InputError` if the class breaks the contract."""
        return stages_of(self.cls)

    @cached_property
    def functions(self) -> list[Function]:
        return [stage.function for stage in self.stages]

    @cached_property
    def code_key(self) -> str:
        return self.version[0] if self.version else code_key(self.layout, self.functions)[0]

    @property
    def lasting_key(self) -> str:
        """The part of `code_key` that is the same in other processes."""
        return self.code_key.partition("-")[0]


def model_of(cls: type[Component]) -> Model:
    """The same object for as long as the class stays the same."""
    if package_of(cls.__module__) == "sundeck":
        return _kept_model(cls, ())
    if not is_compiled(cls):
        return _kept_model(cls, (source_digest([cls]),))
    layout, declared = layout_of(cls), Fingerprint(users_only=True)
    declared.add(declarations_of(cls))
    return _kept_model(cls, (code_key(layout, stage_methods(layout).values())[0], declared.hexdigest()))


def _model(cls: type[Component], version: tuple[str, ...]) -> Model:
    return Model(cls, version, layout_of(cls))


_kept_model: Callable[..., Model] = lru_cache(maxsize=512)(_model)


def source_digest(classes: Iterable[type[Part]]) -> str:
    """A hash of some classes with all their methods, compiled or not, and the values that these read."""
    found = Fingerprint(users_only=True)
    for cls in classes:
        found.add((cls, declarations_of(cls), kinds_in(cls)))
    return found.hexdigest()


def kinds_in(cls: type[Part]) -> list[type[Part]]:
    """The classes of its parts, at any depth."""
    kinds = [one.kind for one in cls.declarations.values() if isinstance(one, Parts)]
    return kinds + [inner for kind in kinds for inner in kinds_in(kind)]


def declarations_of(cls: type[Part]) -> list[tuple[object, ...]]:
    """What a class declares, with its parts, as plain values."""
    described: list[tuple[object, ...]] = []
    for one in cls.declarations.values():
        settings = {name: value for name, value in vars(one).items() if name != "kind"}
        inner = declarations_of(one.kind) if isinstance(one, Parts | Link) else None
        described.append((type(one).__name__, settings, inner))
    return described
