"""Measuring a blur from a sharp copy."""

import numpy as np
import pytest

import deblur_core as dc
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
