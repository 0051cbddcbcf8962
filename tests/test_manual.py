"""The manual's examples run, its links lead somewhere, and the layers are as it says."""

import re
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
from click.testing import CliRunner

import deblur_core as dc
from deblur_app.cli import main

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(page, language):
    return re.findall(rf"```{language}\n(.*?)```", page.read_text(encoding="utf-8"), re.DOTALL)


def commands(page):
    return re.findall(r"^deblur-lab (.*)", "".join(blocks(page, "sh")), re.MULTILINE)


@pytest.fixture
def folder(astronaut, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in "photo.png", "other.jpg", "shaky.jpg":
        dc.save_image(name, astronaut[:200, 130:330])


@pytest.mark.parametrize("page", [p for p in PAGES if blocks(p, "python")], ids=lambda p: p.name)
@pytest.mark.slow
def test_python_examples_pass_their_own_assertions(page, folder):
    code = "\n".join(blocks(page, "python"))
    assert "assert " in code
    exec(code, {"__name__": "builtins"})


@pytest.mark.parametrize("page", [p for p in PAGES if commands(p)], ids=lambda p: p.name)
@pytest.mark.slow
def test_commands_succeed(page, folder):
    for command in commands(page):
        result = CliRunner().invoke(main, shlex.split(command))
        assert result.exit_code == 0, result.output


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\(([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_the_core_imports_nothing_of_the_app():
    code = "import sys, deblur_core; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], cwd=ROOT, text=True).split()
    assert {"streamlit", "plotly", "deblur_app"}.isdisjoint(loaded)
