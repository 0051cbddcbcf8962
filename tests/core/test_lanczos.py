import numpy as np
import pytest
from PIL import Image

from deblur_core.arrays.lanczos import resampled


@pytest.mark.parametrize("dtype", [np.uint8, np.uint16, np.float32, np.float64, bool])
@pytest.mark.parametrize("shape", [(31, 47), (200, 333), (90, 20), (17, 300), (90, 130), (1, 1)])
def test_it_gives_what_pillow_does(shape, dtype):
    image = np.random.default_rng(0).integers(0, 256, (90, 130, 3)).astype(dtype)
    planes = np.moveaxis(image, 2, 0)
    pillows = [
        Image.fromarray(plane.astype(np.float32)).resize(shape[::-1], Image.Resampling.LANCZOS)
        for plane in planes
    ]
    ours = resampled(planes, shape)
    assert ours.dtype == np.float32
    np.testing.assert_allclose(ours, np.array(pillows), atol=2e-4)
