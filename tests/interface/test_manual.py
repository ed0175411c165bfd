"""Every command and snippet of the manual runs, and the manual is whole."""

import re
import runpy
import shlex
import shutil
from pathlib import Path

import pytest

from gearcad.api.kinds import kind_class, kind_names
from gearcad.cli.main import run

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


@pytest.fixture
def folder(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "samples", tmp_path / "samples")
    monkeypatch.chdir(tmp_path)
    # An install in the manual must not touch the real user's folders.
    for variable in ("HOME", "APPDATA", "XDG_DATA_HOME", "XDG_CONFIG_HOME"):
        monkeypatch.setenv(variable, str(tmp_path / "home"))


def run_line(line):
    assert run(shlex.split(line, comments=True)[1:]) == 0, line


@pytest.mark.usefixtures("folder")
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_page_runs_and_its_links_lead_somewhere(page):
    text, names = page.read_text("utf-8"), {}
    for language, block in re.findall(r"^```(\w*)\n(.*?)^```", text, re.MULTILINE | re.DOTALL):
        saved = re.match(r"# (\S+\.\w+)\n", block)
        if language in ("toml", "csv") and saved:
            Path(saved[1]).write_text(block[saved.end() :], "utf-8")
        elif language == "python":
            exec(block, names)
        elif language == "sh":
            for line in block.replace("\\\n", " ").splitlines():
                if line.startswith("gearcad "):
                    run_line(line)
    links = re.findall(r"\]\((?!https?:)([^)#]+)", text)
    assert [link for link in links if not (page.parent / link).exists()] == []


def test_readme_lists_every_page():
    readme = PAGES[0].read_text("utf-8")
    assert [page.name for page in PAGES[1:] if f"docs/{page.name}" not in readme] == []


def test_reference_is_that_of_the_declarations():
    page = runpy.run_path(str(ROOT / "docs" / "reference.py"))["page"]()
    assert (ROOT / "docs" / "reference.md").read_text("utf-8") == page, "run docs/reference.py"


@pytest.mark.usefixtures("folder")
@pytest.mark.parametrize("kind", kind_names())
def test_examples_in_the_help_run(kind):
    assert kind_class(kind).examples
    for line in kind_class(kind).examples:
        run_line(line)
