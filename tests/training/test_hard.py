"""The kinds of photo on which the judge errs most have what they are named for."""

import numpy as np
import pytest
from skimage import data

from deblur_core.arrays.moments import reach
from deblur_core.photos.wear.blocks import quantisation_step
from training import hard
from training.library import Library

LIBRARY = Library([data.astronaut()], np.ones(1), is_plain=True)
FRAME = 160, 160


def made(kind, seed=0):
    return kind(np.random.default_rng(seed), LIBRARY, FRAME)


@pytest.mark.parametrize("kind", hard.KINDS)
def test_each_is_a_photo_with_its_truth_and_comes_again_from_its_seed(kind):
    shot = made(kind).shot
    assert shot.photo.shape == shot.truth.shape == (*FRAME, 3)
    assert 0 <= shot.photo.min() < shot.photo.max() <= 1
    assert np.array_equal(made(kind).shot.photo, shot.photo)


def test_a_compressed_one_has_a_coarse_step():
    assert quantisation_step(made(hard.compressed).shot.photo) > 14


def test_a_crisp_centre_is_less_blurred_than_the_corners():
    photos = [made(hard.crisp_centre, seed) for seed in range(5)]
    centres, corners = (
        np.mean([reach(one.kernel_at(*at)) for one in photos]) for at in ((80, 80), (0, 0))
    )
    assert centres < corners
