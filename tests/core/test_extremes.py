import numpy as np
import pytest
from scipy import ndimage

from deblur_core.arrays.extremes import local_maximum, local_minimum


@pytest.mark.parametrize("side", [1, 2, 3, 7, 12, 35])
@pytest.mark.parametrize("shape", [(1, 1), (5, 40), (31, 18)])
def test_they_give_what_scipy_does(shape, side):
    plane = np.random.default_rng(0).random(shape, np.float32)
    assert np.array_equal(local_minimum(plane, side), ndimage.minimum_filter(plane, side))
    assert np.array_equal(
        local_maximum(plane > 0.9, side), ndimage.maximum_filter(plane > 0.9, side)
    )
