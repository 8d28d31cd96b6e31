"""The direction of imports."""

import ast
import graphlib
import importlib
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


def imports(path, for_types=True):
    tree = ast.parse(path.read_text(encoding="utf-8"))
    tree.body = [one for one in tree.body if for_types or not ast.unparse(one).startswith("if TYPE_CHECKING")]
    for node in ast.walk(tree):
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


# Each part of the engine may import only those before it.
ENGINE = [
    *("version", "faults", "signals", "locks", "output_files", "cache", "file_store", "chains", "contract"),
    *("lanes", "language"),
    *("native", "interpreter", "solver", "deck", "results", "plan", "run", "__init__"),
]
APART = {
    "native": {"language", "solver"},
    "interpreter": {"language", "native", "solver"},
    "solver": {"language", "native", "interpreter"},
    "deck": {"native", "interpreter", "solver"},
    "results": {"native", "interpreter", "solver"},
    "plan": {"native", "interpreter"},
}
# With no list of their own: every name in these is public.
HELPERS = ("sundeck.engine.lanes", "sundeck.weather.air", "sundeck.weather.years")
SOURCES = [path for folder in MAY_IMPORT for path in (ROOT / folder).rglob("*.py")]


def test_imports_inside_the_engine_run_one_way():
    wrong = []
    for path in (ROOT / "engine").rglob("*.py"):
        part = path.relative_to(ROOT / "engine").parts[0].removesuffix(".py")
        allowed = set(ENGINE[: ENGINE.index(part) + 1]) - APART.get(part, set())
        inside = (module for module in imports(path) if module.startswith("sundeck.engine."))
        wrong += [(str(path), module) for module in inside if module.split(".")[2] not in allowed]
    assert wrong == []


def test_no_modules_of_the_engine_import_each_other():
    paths = (path.relative_to(ROOT) for path in (ROOT / "engine").rglob("*.py") if path.stem != "__init__")
    modules = {".".join(("sundeck", *path.with_suffix("").parts)): ROOT / path for path in paths}
    graph = {
        name: {one for module in imports(path, False) for one in (module, module.rpartition(".")[0]) if one in modules}
        for name, path in modules.items()
    }
    assert len(list(graphlib.TopologicalSorter(graph).static_order())) == len(modules)


def test_only_the_compiler_layer_imports_numba():
    users = {path.parent for path in SOURCES for module in imports(path) if module.startswith(("numba", "llvmlite"))}
    assert users == {ROOT / "engine" / "native"}


def test_components_import_only_public_names():
    private = []
    for path in (ROOT / "components").rglob("*.py"):
        for module, _, name in (
            one.rpartition(".") for one in imports(path) if folder_of(one) not in (None, "components")
        ):
            top = module.count(".") == 1 and name in importlib.import_module(module).__all__
            private += [] if top or module in HELPERS else [(str(path), module, name)]
    assert private == []


def test_no_module_sets_anything_in_what_it_imports():
    patches = []
    for path in SOURCES:
        tree = ast.parse(path.read_text(encoding="utf-8"))
        found = (node for node in ast.walk(tree) if isinstance(node, ast.Import | ast.ImportFrom))
        imported = {(alias.asname or alias.name).partition(".")[0] for node in found for alias in node.names}
        for statement in (one for one in tree.body if not isinstance(one, ast.FunctionDef | ast.ClassDef)):
            for node in ast.walk(statement):
                if isinstance(node, ast.Attribute | ast.Subscript) and isinstance(node.ctx, ast.Store):
                    owner = next(one.id for one in ast.walk(node.value) if isinstance(one, ast.Name))
                    patches += [(str(path), node.lineno)] * (owner in imported)
    assert patches == []


def test_help_imports_no_heavy_library(command):
    loaded = command("--help", env={"PYTHONPROFILEIMPORTTIME": "1"}).stderr
    assert " typer" in loaded
    assert [name for name in ("numpy", "numba", "pandas", "pvlib", "pint", "h5py") if f" {name}\n" in loaded] == []
