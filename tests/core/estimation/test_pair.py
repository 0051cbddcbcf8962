"""Measuring a blur from a sharp copy."""

import numpy as np
import pytest

import deblur_core as dc
from deblur_core.arrays.images import from_linear, to_linear
from tests.shots import SHAKE


def test_a_pair_gives_the_kernel_despite_a_shift_and_another_exposure(camera):
    blurred = 0.7 * dc.blur(camera, SHAKE) + 0.1
    photo, sharp = dc.add_noise(blurred[94:394, 109:409], 0.003), camera[100:400, 100:400]
    estimate = dc.estimate_kernel(photo, sharp=sharp)
    predicted = 0.7 * dc.blur(sharp, estimate.kernel) + 0.1
    assert np.std((predicted - photo)[30:-30, 30:-30]) < 0.0035
    restored = (dc.restore(photo, estimate).image - 0.1) / 0.7
    assert dc.metrics.psnr(sharp[25:-25, 25:-25], restored[25:-25, 25:-25]) > 28


@pytest.mark.slow
def test_a_pair_that_is_none_is_refused(camera, astronaut):
    with pytest.raises(dc.DeblurError, match="same scene"):
        dc.estimate_kernel(dc.blur(camera, SHAKE), sharp=astronaut)
    with pytest.raises(dc.DeblurError, match="same size"):
        dc.estimate_kernel(camera, sharp=camera[1:])


@pytest.mark.parametrize("linear", [False, True])
@pytest.mark.slow
def test_a_pair_tells_which_curve_the_blur_mixed_under_unless_that_is_forced(camera, linear):
    sharp, kernel = camera[60:260, 150:350], dc.kernels.motion(13, 30)
    photo = from_linear(dc.blur(to_linear(sharp), kernel)) if linear else dc.blur(sharp, kernel)
    photo = dc.add_noise(photo, 0.004)
    estimate = dc.estimate_kernel(photo, sharp)
    assert estimate.linear_light is linear
    assert estimate.error == pytest.approx(0.004, rel=0.15)
    assert dc.estimate_kernel(photo, sharp, linear_light=not linear).linear_light is not linear
