"""What is compiled in one piece."""

from collections.abc import Sequence
from typing import NamedTuple

from sundeck.engine.contract.code import Function, Translator
from sundeck.engine.contract.fingerprint import code_key
from sundeck.engine.contract.layout import Layout, layouts_in


class Equations(NamedTuple):
    """Functions that take an object and, if they need it, the length of the step.

    Attributes
    ----------
    layout
        Of the object.
    functions
        Plain Python functions. All that they call is compiled with them.
    key
        Their `code_key`.
    users
        Whether they are a user's. Indices are then checked, and code that cannot be compiled is an `InputError`.
    """

    layout: Layout
    functions: Sequence[Function]
    key: str
    users: bool = False

    @classmethod
    def of(cls, layout: Layout, functions: Sequence[Function], users: bool = False) -> "Equations":
        """The functions with the values that they read now."""
        return cls(layout, functions, code_key(layout, functions)[0], users)

    @property
    def identity(self) -> tuple[str, bool]:
        """Equal for equations whose machine code is."""
        return self.key, self.users

    @property
    def lasting(self) -> bool:
        """Whether the key holds in other processes."""
        return "-" not in self.key

    def size(self) -> int:
        """The bytes of bytecode that they may reach, which is a guide to how long they take to compile."""
        found = Translator()
        for function in (*self.functions, *(one for part in layouts_in(self.layout) for one in part.methods.values())):
            found.function(function)
        return sum(len(function.__code__.co_code) for function in found.originals)
