"""Runs the manual's commands, Python examples and C++ programs."""

import doctest
import os
import re
import runpy
import subprocess
from pathlib import Path

import nbclient
import nbformat
import pytest

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
COMMAND = Path(os.environ["OREMOD_COMMAND"])


def blocks(language):
    pattern = re.compile(rf"^```{language}\n(.*?)^```", re.MULTILINE | re.DOTALL)
    found = [pytest.param(text, id=f"{page.name}-{i}")
             for page in PAGES for i, text in enumerate(pattern.findall(page.read_text()))]
    assert found
    return found


@pytest.mark.parametrize("block", blocks("console"))
def test_commands_print_what_is_shown(block, tmp_path):
    environment = {**os.environ, "PATH": f"{COMMAND.parent}:{os.environ['PATH']}"}
    for step in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
        line, shown = step.split("\n", 1)
        done = subprocess.run(line, shell=True, cwd=tmp_path, env=environment, text=True,
                              capture_output=True)
        pattern = ".*".join(map(re.escape, re.split(r"\.\.\.\n?", shown)))
        assert re.fullmatch(pattern, done.stdout + done.stderr, re.DOTALL), line


def test_python_examples_print_what_is_shown():
    failed, tried = doctest.testfile(str(ROOT / "docs" / "python.md"), module_relative=False)
    assert tried > 0 and failed == 0


@pytest.mark.parametrize("block", blocks("cpp"))
def test_programs_compile(block):
    folders = [f"-I{folder}" for folder in (COMMAND.parent / "include").iterdir()]
    compiler = [os.environ["CXX"], "-std=c++20", "-fsyntax-only", *folders, "-xc++", "-"]
    assert subprocess.run(compiler, input=block, text=True).returncode == 0


def test_every_spelling_in_the_table_is_read():
    table = (ROOT / "docs" / "input.md").read_text().split("| from | example |")[1]
    examples = re.findall(r"^\| \w+ \| `(.*?)`", table, re.MULTILINE)
    assert examples
    for text in examples:
        assert subprocess.run([COMMAND, "recurrence", text], capture_output=True).returncode == 0


@pytest.mark.parametrize("name", ["worksheet", "double_sum", "contiguous_relations"])
def test_examples_pass_their_own_checks(name, capsys):
    runpy.run_path(str(ROOT / "examples" / f"{name}.py"))
    assert capsys.readouterr().out


def test_links_lead_to_files():
    for page in PAGES:
        for target in re.findall(r"[^[]\]\(([^)#]+)", page.read_text()):
            assert (page.parent / target).exists(), (page.name, target)


def test_the_notebook_runs():
    notebook = nbformat.read(ROOT / "examples" / "tour.ipynb", as_version=4)
    nbclient.NotebookClient(notebook, timeout=120).execute()
    assert any(cell.get("outputs") for cell in notebook.cells)
