from sundeck.cli.options import DeckArgument, JsonOption, SetOption, StepOption, WeatherOption, assignments
from sundeck.cli.terminal import show, show_json, show_reading, warn


def check(
    deck: DeckArgument,
    weather: WeatherOption = None,
    step: StepOption = None,
    set_: SetOption = None,
    json: JsonOption = False,
) -> None:
    """List every fault in a deck, without running it, and show how its files were understood."""
    import sundeck
    from sundeck.checking import examine

    try:
        notes = examine(deck, weather, step, assignments(set_))
    except sundeck.InputError as error:
        if json:
            show_json({"ok": False, "faults": [vars(fault) for fault in error.faults], "warnings": []})
        raise
    warnings, tables = notes.warnings, [table.to_dict() for table in notes.tables]
    warn(warnings)
    if json:
        show_json({"ok": True, "faults": [], "warnings": warnings, "tables": tables})
    else:
        for table in tables:
            show_reading(table)
        show(f"{deck}: no faults")
