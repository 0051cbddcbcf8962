"""The data term, against SciPy's convolution and scikit-image's sRGB curve."""

import numpy as np
import pytest
from scipy import ndimage
from skimage import color

from deblur_core.arrays import fourier
from deblur_core.arrays.images import to_linear
from deblur_core.photos.camera.forward_model import ForwardModel
from tests.oracles import lopsided, random

KERNEL, GRID = lopsided() / lopsided().sum(), (20, 24)


def recorded(planes, linear=False, may_clip=True, spared=None):
    return ForwardModel(
        planes, fourier.transfer(KERNEL[None], GRID), GRID, linear, may_clip, spared
    )


def test_the_misfit_is_what_a_camera_would_leave():
    photo, scene = 0.1 + 0.8 * random((1, *GRID)), random((1, *GRID))[:, ::-1]

    def light(values):
        return color.rgb2xyz(color.gray2rgb(values[0]))[..., 1]

    predicted = ndimage.convolve(light(scene), KERNEL, mode="wrap")
    in_light, in_values = recorded(photo, linear=True).misfits(to_linear(scene))
    assert in_light[0] == pytest.approx(light(photo) - predicted, abs=1e-6)
    assert light(photo - in_values) == pytest.approx(predicted, abs=1e-6)


@pytest.mark.parametrize(
    ("photo", "scene", "may_clip", "misfit"),
    [
        (1, 3, True, 0),
        (1, 0.6, True, 0.4),
        (0, -1, True, 0),
        (0, 0.2, True, -0.2),
        (1, 3, False, -2),
    ],
)
def test_a_clipped_pixel_is_only_a_bound(photo, scene, may_clip, misfit):
    camera = recorded(np.full((1, *GRID), float(photo)), may_clip=may_clip)
    assert camera.misfits(np.full((1, *GRID), float(scene)))[0] == pytest.approx(misfit)


def test_nothing_counts_beyond_the_frame_or_under_an_overlay():
    spared = np.zeros((14, 16), bool)
    spared[4:8, 5:9] = True
    photo = np.where(spared, 0.9, 0.5)[None]
    camera = recorded(photo, spared=spared)
    expected = np.pad(0.5 * ~spared, ((0, 6), (0, 8)))
    assert camera.misfits(np.zeros((1, *GRID)))[0][0] == pytest.approx(expected)
    assert camera.values == pytest.approx(0.5)
