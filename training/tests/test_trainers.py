"""A few steps of each trainer: `make test-training`. They need PyTorch, so `make test` omits them.

Each test runs the real commands in a temporary copy of the sources. A trainer writes into the
package that it imports, so the shipped files are never touched.
"""

import os
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest
from PIL import Image
from skimage import data

from training import folds, manifest

ROOT = Path(__file__).parents[2]
PYTHON = Path(os.environ.get("TRAINING_PYTHON", ROOT / "build/training/bin/python")).absolute()


@pytest.fixture
def copy(tmp_path: Path) -> Path:
    """The sources, beside a folder of eight photos: the fewest that give every fold one."""
    for folder in "deblur_core", "training", "benchmarks", "assets":
        shutil.copytree(ROOT / folder, tmp_path / folder)
    (tmp_path / "photos").mkdir()
    for number, load in enumerate((data.astronaut, data.coffee, data.rocket, data.camera) * 2):
        # Repeated, to be large enough for the scenes of a phone's size.
        Image.fromarray(np.hstack([np.vstack([load()] * 2)] * 2)).save(
            tmp_path / "photos" / f"{number}.png"
        )
    folds.write_list(tmp_path / "photos", ["."], tmp_path / "training" / folds.LIST.name)
    return tmp_path


def made(copy: Path, *commands: str) -> set[str]:
    """Run trainers, check that their networks load, and return the names of the changed files."""
    before = manifest.hashes(copy / "deblur_core")

    def run(*arguments: str) -> None:
        environment = os.environ | {"PYTHONPATH": str(copy), "OMP_NUM_THREADS": "1"}
        subprocess.run([PYTHON, *arguments], cwd=copy, env=environment, check=True)

    for command in commands:
        run("-m", *f"training.{command}".split())
    after = manifest.hashes(copy / "deblur_core")
    changed = [Path(name) for name in after if after[name] != before[name]]
    networks = [path.stem for path in changed if path.suffix == ".onnx"]
    run(
        "-c",
        f"from deblur_core.photos.networks import runtime; [*map(runtime.session, {networks})]",
    )
    return {path.stem for path in changed}


def test_the_restorer(copy: Path) -> None:
    commands = "train photos --steps 2", "export"
    assert made(copy, *commands) == {"stage0", "stage1", "stage2", "stage3"}


def test_the_judge(copy: Path) -> None:
    assert made(copy, "judge photos --steps 2 --exhibits 4") == {"judge"}


def test_the_finisher(copy: Path) -> None:
    assert made(copy, "finisher photos --steps 2 --examples 3") == {"finisher"}


def test_the_curve(copy: Path) -> None:
    assert made(copy, "curve photos --steps 2 --examples 100") == {"curve"}


def test_the_search_and_the_scorer_that_starts_from_it(copy: Path) -> None:
    commands = "search photos --steps 2", "scorer photos --steps 2"
    assert made(copy, *commands) == {"edges", "kernel", "scorer"}


def test_the_search_and_the_scorer_go_on_from_what_ships(copy: Path) -> None:
    commands = "search photos --steps 2 --further", "scorer photos --steps 2 --further"
    assert made(copy, *commands) == {"edges", "kernel", "scorer"}


@pytest.mark.parametrize(
    "commands",
    [
        ("train photos --steps 3 --further", "export"),
        ("judge photos --steps 2 --exhibits 4",),
        ("finisher photos --steps 2 --examples 3",),
        ("curve photos --steps 2 --examples 200",),
        ("search photos --steps 3 --further", "scorer photos --steps 3 --further"),
    ],
    ids=["restorer", "judge", "finisher", "curve", "search"],
)
def test_a_command_gives_the_same_bytes_each_time(
    copy: Path, tmp_path_factory: pytest.TempPathFactory, commands: tuple[str, ...]
) -> None:
    twin = Path(shutil.copytree(copy, tmp_path_factory.mktemp("twin") / "copy"))
    assert made(copy, *commands) == made(twin, *commands) != set()
    assert manifest.hashes(copy / "deblur_core") == manifest.hashes(twin / "deblur_core")


def test_the_chances(copy: Path) -> None:
    assert made(copy, "calibrate photos --fitted 7 --checked 1") == {"chances"}


def test_a_check_keeps_the_chances_that_ship(copy: Path) -> None:
    assert made(copy, "calibrate photos --check-only --checked 1") == set()
    assert len([*(copy / "build/cases").iterdir()]) == 1


def test_the_verdict(copy: Path) -> None:
    assert made(copy, "verdict photos --fitted 2 --checked 1") == {"verdict"}
