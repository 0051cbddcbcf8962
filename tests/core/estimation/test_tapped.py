import numpy as np
import pytest
from scipy import ndimage

import deblur_core as dc
from deblur_core.estimation.candidates.trails import lifted
from deblur_core.estimation.kernel_fit import likeness
from deblur_core.estimation.tapped import MISS
from tests.shots import SHAKE, through_a_camera


def with_a_lamp(astronaut, brightness):
    """A dim scene, with one lamp on dark ground at about (90, 250) of the photo."""
    light, lamp = 0.15 * astronaut[:340, 100:440] ** 2.2, np.zeros((340, 340, 1))
    row, column = 90 + SHAKE.shape[0] // 2, 250 + SHAKE.shape[1] // 2
    light[row - 40 : row + 40, column - 40 : column + 40], lamp[row, column] = 0.004, brightness
    return through_a_camera(light + ndimage.gaussian_filter(lamp, (0.6, 0.6, 0)), SHAKE)[1]


@pytest.mark.parametrize("brightness", [20, 300], ids=["unclipped", "clipped"])
def test_a_trail_is_lifted_though_the_finger_misses_it(astronaut, brightness):
    photo = with_a_lamp(astronaut, brightness)
    readings = lifted(photo, 94, 245, MISS * max(photo.shape))
    assert max(likeness(one, SHAKE) for one in readings) > 0.93


@pytest.mark.slow
def test_a_tapped_light_gives_the_blur(astronaut):
    estimate = dc.estimate_kernel(with_a_lamp(astronaut, 300), light=(90, 250))
    assert estimate.is_usable
    assert likeness(estimate.kernel, SHAKE) > 0.93


@pytest.mark.parametrize(
    ("light", "message"),
    [((50, 50), "no light at that spot"), ((50, 500), "column"), ((1, 2, 3), "row, column")],
)
def test_a_tap_on_nothing_says_so(light, message):
    with pytest.raises(dc.DeblurError, match=message):
        dc.estimate_kernel(np.full((100, 100), 0.2), light=light)
