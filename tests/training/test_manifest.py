"""The manifest describes the trained files that ship."""

import importlib.util
import json
import re
from pathlib import Path

import pytest

from training import manifest

MAKEFILE = Path(__file__).parents[2] / "Makefile"


def test_every_trained_file_is_listed_with_its_hash():
    listed = {name: entry["sha256"] for name, entry in manifest.entries().items()}
    assert listed == manifest.hashes(), "Run `python -m training.manifest`."


@pytest.mark.parametrize("name", manifest.entries())
def test_an_entry_is_whole_and_make_train_runs_its_command(name):
    entry = manifest.entries()[name]
    assert entry.keys() >= {"sha256", "commit", "command", "seed", "data", "score"}
    modules = re.findall(r"-m (training\.\w+)", entry["command"])
    assert modules and all(importlib.util.find_spec(module) for module in modules)
    assert set(modules) <= set(re.findall(r"-m (training\.\w+)", MAKEFILE.read_text()))


def test_a_changed_file_loses_its_score_and_a_new_one_needs_an_entry(tmp_path):
    folder = (tmp_path / manifest.MANIFEST).parent
    folder.mkdir(parents=True)
    for name in "a.onnx", "b.onnx":
        (folder / name).write_text(name)
    old = {
        name: {"sha256": one, "score": "1 dB"} for name, one in manifest.hashes(tmp_path).items()
    }
    (tmp_path / manifest.MANIFEST).write_text(json.dumps(old))
    (folder / "b.onnx").write_text("trained again")
    assert manifest.refresh(tmp_path) == ["photos/weights/b.onnx"]
    assert [one["score"] for one in manifest.entries(tmp_path).values()] == ["1 dB", None]
    assert manifest.refresh(tmp_path) == []
    (folder / "c.onnx").touch()
    with pytest.raises(SystemExit, match=r"c\.onnx"):
        manifest.refresh(tmp_path)
