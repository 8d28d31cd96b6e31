"""Notes which constants a reading rests on, so that it need not be redone while they stay the same."""

from collections.abc import Iterator, Mapping

from sundeck.engine.language.units import Quantity


class NotedConstants(Mapping[str, Quantity]):
    """`used` has those that were looked up."""

    def __init__(self, constants: Mapping[str, Quantity]) -> None:
        self.all = constants
        self.used: dict[str, Quantity] = {}

    def __getitem__(self, name: str) -> Quantity:
        self.used[name] = self.all[name]
        return self.used[name]

    def __iter__(self) -> Iterator[str]:
        return iter(self.all)

    def __len__(self) -> int:
        return len(self.all)


def unchanged(used: Mapping[str, Quantity], constants: Mapping[str, Quantity]) -> bool:
    return used.items() <= constants.items()
