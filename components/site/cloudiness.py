from sundeck.engine import Component, Input, Internal, Output
from sundeck.weather.air import cloud_cover

DUSK = 30.0  # W/m2, below which the light says little about the clouds


class Cloudiness(Component):
    """The cloud cover that goes with the diffuse share of wired-in sunlight. Through the night it stays as at dusk.

    For the run's own weather, `weather.cloud_cover` has it already.
    """

    citation = "Kasten and Czeplak (1980): the diffuse share is 0.3 + 0.7 cover²"

    beam = Input("W/m2", help="On the horizontal")
    diffuse = Input("W/m2", help="On the horizontal")
    cover = Output("", minimum=0, maximum=1, help="From 0 for a clear sky to 1")
    last = Internal()

    def prepare(self) -> None:
        self.last = 0.5

    def step(self) -> None:
        total = self.beam + self.diffuse
        self.cover = cloud_cover(self.diffuse / total) if total > DUSK else self.last

    def commit(self) -> None:
        self.last = self.cover
