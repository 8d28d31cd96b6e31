from sundeck.engine import Component, Input, Passage, Split, clip


class DivertingValve(Component):
    """A three-way valve that sends a stream two ways: `pump -> valve.a -> ...` and `pump -> valve.b -> ...`."""

    citation = "Mass balance"

    signal = Input("", cut_to=(0, 1), help="Share of the flow that takes a: 1 for all of it")
    a = Passage("Open at a signal of 1")
    b = Passage("Open at a signal of 0")
    share = Split("a", "b", help="Of the flow that takes a")

    def step(self) -> None:
        self.share = clip(self.signal, 0.0, 1.0)
