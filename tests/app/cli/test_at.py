"""`deblur-lab restore --at`."""

import numpy as np
import pytest
from click.testing import CliRunner

import deblur_core as dc
from deblur_app.cli import main
from tests.layers import LEFT, RADIUS, distance, layered

SHARP, PHOTO = layered((LEFT, dc.kernels.disk(4)))


@pytest.fixture
def restore(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    dc.save_image("a.png", PHOTO)
    return lambda options: CliRunner().invoke(main, f"restore a.png -o b.png {options}")


def test_only_the_thing_at_x_and_y_is_sharpened(restore):
    assert "What you pointed at" in restore(f"--at {LEFT[1]},{LEFT[0]}").output
    before, after = dc.load_image("a.png"), dc.load_image("b.png")
    assert dc.metrics.psnr(SHARP, after) > dc.metrics.psnr(SHARP, before) + 0.5
    far = distance(LEFT) > RADIUS + 32
    assert np.array_equal(after[far], before[far])


@pytest.mark.parametrize(
    ("options", "status", "words"),
    [
        ("--at 5", 2, "as in 320,140"),
        ("--at 5,5 --kernel disk:2", 2, "Leave out --kernel"),
        ("--at 5,300", 1, "X below 384 and Y below 224"),
    ],
)
def test_a_bad_point_is_refused(restore, options, status, words):
    result = restore(options)
    assert result.exit_code == status and words in result.output
