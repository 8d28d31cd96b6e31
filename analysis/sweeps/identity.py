"""Hashes that tell whether stored rows belong to a study. They come from its snapshots, as its rows do."""

from sundeck.analysis.sweeps.cases import Cases
from sundeck.analysis.sweeps.study import Study
from sundeck.engine.deck.snapshot import digest_of
from sundeck.engine.version import VERSION

COMMAND = "the list of cases, the step or a value that is set"


def identify(study: Study, cases: Cases) -> dict[str, str]:
    """A hash for each thing that results depend on, under the words for it. Comments in a deck do not count."""
    columns = [(column.name, column.given) for column in cases.columns]
    snapshots = [plan.snapshot for plan in study.plans.values()]
    identity = {
        COMMAND: digest_of((columns, cases.shape, study.step, sorted(study.fixed.items()))),
        "the deck": digest_of([snapshot.tables() for snapshot in snapshots]),
        "the weather": digest_of([weather.digest for weather in study.all_weather().values()]),
        "the version of Sundeck": VERSION,
    }
    if order := [names for snapshot in snapshots for names in snapshot.ordered_parts()]:
        identity["the order of a component's parts"] = digest_of(order)
    if code := [digest for snapshot in snapshots for digest in snapshot.code()]:
        identity["the code of a component"] = digest_of(code)
    for (_, name), file in study.files.items():
        if file.exists:  # or else the cases that read it will say what is wrong
            key = f'the file "{name}"'
            identity[key] = digest_of((identity.get(key), file.digest))
    return identity


def differences(stored: dict[str, str], identity: dict[str, str]) -> list[str]:
    return [name for name, value in identity.items() if stored.get(name, value) != value]
