"""The direction of imports."""

import ast
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
BELOW = {"components", "engine", "weather", "reading"}
MAY_IMPORT = {
    "cli": {"api", "analysis", "trnsys", *BELOW},
    "api": {"analysis", "trnsys", *BELOW},
    "analysis": BELOW,
    "trnsys": BELOW,
    "components": {"engine", "weather", "reading"},
    "engine": {"weather", "reading"},
    "weather": {"reading"},
    "reading": set(),
}


def imports(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert node.level == 0, f"{path} has a relative import"
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def folder_of(module):
    top, *rest = module.split(".")
    if top != "sundeck":
        return top if top in {*MAY_IMPORT, "tests", "validation", "benchmarks"} else None
    return rest[0] if rest and rest[0] in MAY_IMPORT else "api"


@pytest.mark.parametrize("folder", MAY_IMPORT)
def test_a_folder_imports_only_what_lies_below_it(folder):
    allowed = {None, folder, *MAY_IMPORT[folder]}
    files = list((ROOT / folder).rglob("*.py"))
    assert files
    assert [(str(path), module) for path in files for module in imports(path) if folder_of(module) not in allowed] == []


def test_help_imports_no_heavy_library(command):
    loaded = command("--help", env={"PYTHONPROFILEIMPORTTIME": "1"}).stderr
    assert " typer" in loaded
    assert [name for name in ("numpy", "numba", "pandas", "pvlib", "pint", "h5py") if f" {name}\n" in loaded] == []
