import numpy as np
import pytest
from scipy import signal

import deblur_core as dc
from deblur_core.arrays import fourier
from deblur_core.operators.pieces import OnePiece
from deblur_core.photos.camera import clipped_lights
from deblur_core.photos.camera.surroundings import Surroundings

GRID, FRAME = (240, 320), (220, 300)
KERNEL = dc.kernels.motion(15, 30).astype(np.float32)
TRANSFER = fourier.transfer(KERNEL[None], GRID)


def test_the_blur_in_the_window_is_the_blur_of_the_whole_grid():
    clipped = np.zeros(GRID, bool)
    clipped[3:9, 100:130] = True
    near = Surroundings.of(clipped, TRANSFER, OnePiece(GRID))
    assert np.prod(near.pieces.piece) < np.prod(GRID) / 10
    assert clipped[near.window][near.may_shine].sum() == clipped.sum()
    scene = np.random.default_rng(0).random(GRID, np.float32)
    expected = signal.convolve2d(scene, KERNEL, "same", "wrap")[near.window]
    found = near.pieces.filtered(scene[near.window][None], near.transfer)[0]
    assert np.allclose(found[near.is_read], expected[near.is_read], atol=1e-4)


@pytest.mark.parametrize("lamps", [[(100, 150)], [(2, 3)], [(10, 10), (210, 290)]])
def test_lights_are_separated_as_they_are_on_the_whole_grid(lamps, monkeypatch):
    scene = np.full(GRID, 0.1, np.float32)
    scene[*np.transpose(lamps)] = 60
    light = fourier.filtered(scene[None], TRANSFER).clip(0, 1)
    seen = np.zeros(GRID, bool)
    seen[: FRAME[0], : FRAME[1]] = True
    given = light, seen, seen & (light < 1), TRANSFER, OnePiece(GRID), lambda _: None
    found, rest = clipped_lights.separate_lights(*given)
    monkeypatch.setattr(Surroundings, "of", lambda _, *blur: Surroundings(np.s_[:, :], *blur))
    whole, whole_rest = clipped_lights.separate_lights(*given)
    assert found.sum() > 10 * len(lamps)
    assert np.abs(found - whole).sum() < 0.02 * whole.sum()
    assert np.abs(rest - whole_rest)[:, seen].max() < 0.01
