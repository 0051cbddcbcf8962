import shutil
from pathlib import Path

import pytest
from click.testing import CliRunner

from deblur_app.cli import main

EXAMPLES = Path(__file__).parents[2] / "core" / "data" / "homework-v1"


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    shutil.copy(EXAMPLES / "example.deblur-key", ".")
    Path("Ada").mkdir()
    shutil.copy(EXAMPLES / "hand-ins" / "1.json", "Ada")


def run(*arguments):
    return CliRunner().invoke(main, ["mark", *arguments])


def test_a_folder_is_marked_and_its_faults_are_named(folder):
    Path("cut\x1b.json").write_text("{")
    result = run("example.deblur-key", ".")
    assert result.exit_code == 0, result.output
    assert result.stdout.splitlines()[1].endswith("dB  Ada")
    assert "cut .json: The hand-in is damaged" in result.stderr
    assert "Béla: No hand-in" in result.stderr
    table = Path("example-marks.csv").read_bytes()
    assert b"Ada" in table and b"data:image/png" in Path("example-marks.html").read_bytes()
    assert "exists already" in run("example.deblur-key", ".").stderr
    assert run("example.deblur-key", ".", "--overwrite").exit_code == 0
    assert Path("example-marks.csv").read_bytes() == table


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (("Ada/1.json", "Ada"), "It is no key"),
        (("example.deblur-key", "nowhere"), "no such file or folder"),
        (("example.deblur-key", "example.deblur-key"), "no hand-in for this key"),
    ],
)
def test_nothing_is_written_if_nothing_can_be_marked(folder, arguments, words):
    result = run(*arguments)
    assert result.exit_code == 1 and words in result.stderr
    assert not list(Path().rglob("*.csv"))
