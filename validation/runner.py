"""Runs the modules of a folder that have a `TITLE` and a function `findings()`, and writes their page."""

import argparse
import importlib
import pkgutil
import sys
from collections.abc import Sequence
from pathlib import Path

from validation.findings import MissingFile

ROOT = Path(__file__).resolve().parents[1]


def run_all(package: str, page: str, introduction: str, first: Sequence[str] = ()) -> int:
    """Print the findings. If no module was named on the command line, and none was skipped, write `docs/<page>`."""
    found = [module.name for module in pkgutil.iter_modules([str(ROOT / package)]) if module.name[0] != "_"]
    modules = {name: importlib.import_module(f"{package}.{name}") for name in dict.fromkeys([*first, *found])}
    modules = {name: module for name, module in modules.items() if hasattr(module, "TITLE")}
    parser = argparse.ArgumentParser(prog=f"python -m {package}", description=f"With no name, writes docs/{page}.")
    parser.add_argument("name", nargs="*", help=f"any of {', '.join(modules)}")
    chosen = parser.parse_args().name
    for name in set(chosen) - set(modules):
        parser.error(f"no module {name}; choose from {', '.join(modules)}")

    sections, targets, skipped = [], [], False
    for name in chosen or modules:
        try:
            findings = list(modules[name].findings())
        except MissingFile as missing:
            print(f"{name}: skipped: {missing}", file=sys.stderr)
            skipped = True
            continue
        sections.append("\n".join([f"## {modules[name].TITLE}\n", *(finding.markdown() for finding in findings)]))
        print(sections[-1], flush=True)
        targets += [target for finding in findings for target in finding.targets]

    score = f"{sum(target.met for target in targets)} of {len(targets)} targets are met.\n"
    print(score)
    if not chosen and not skipped:
        (ROOT / "docs" / page).write_text("\n".join([introduction, score, *sections]), encoding="utf-8")
    return 0
