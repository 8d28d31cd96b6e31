"""The commands and the code of the README and the tutorial run as they are written."""

import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest

import sundeck

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page):
    return re.findall(r"^```(\w+)\n(.*?)^```", (ROOT / page).read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE)


def follow(page, folder, command):
    """Saves each block that starts with a file's name, and runs the rest. Gives what each thing that it ran printed."""
    ran = []
    for language, text in blocks(page):
        if name := re.match(r"# (\S+\.(?:toml|py))\n", text):
            (folder / name[1]).write_text(text, encoding="utf-8")
        elif language == "python":
            ran.append(subprocess.run([sys.executable, "-c", text], cwd=folder, capture_output=True, text=True))
        elif language == "sh":
            lines = [shlex.split(line.split("&&")[-1], comments=True) for line in text.splitlines()]
            ran += [command(*words[1:]) for words in lines if words and Path(words[0]).name == "sundeck"]
    for done in ran:
        assert done.returncode == 0, (done.args, done.stderr)
        assert "energy balance" not in done.stderr and "converge" not in done.stderr, done.stderr
    return [done.stdout for done in ran]


def test_the_readme(tmp_path, command):
    assert len(follow("README.md", tmp_path, command)) >= 5


def test_the_page_on_results(tmp_path, command):
    assert len(follow("docs/results.md", tmp_path, command)) == 3


def test_the_controllers_of_the_manual_do_what_it_says(tmp_path, command):
    pytest.importorskip("gymnasium")
    printed = "".join(follow("docs/control.md", tmp_path, command))
    found = {name: float(number) for name, number in re.findall(r"(?m)^([a-z ]+) (\S+)$", printed)}
    assert found["predictive"] < 0.9 * found["thermostat"]
    assert found["at random"] < 1.1 * found["learned"] < 0


def test_the_tutorial(tmp_path, command):
    assert len(follow("docs/tutorial.md", tmp_path, command)) >= 10
    assert len((tmp_path / "pool.py").read_text().splitlines()) < 30
    alone, both = (sundeck.run(tmp_path / name).total for name in ("water.toml", "pool.toml"))
    assert both["F"] == pytest.approx(alone["F"], abs=0.005), "the tank comes first"
    assert both["QPOOL"] > 1000


def test_ci_calls_the_readmes_test_command():
    (line,) = [line for _, text in blocks("README.md") for line in text.splitlines() if "pytest" in line]
    assert line in (ROOT / ".ci" / "run").read_text().splitlines()


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!http)([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text(encoding="utf-8")
    assert [page.name for page in PAGES[1:] if f"docs/{page.name}" not in readme] == []
