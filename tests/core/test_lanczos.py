import numpy as np
import pytest
from PIL import Image

from deblur_core.arrays.images import as_image
from deblur_core.arrays.lanczos import resampled
from deblur_core.arrays.resample import reduced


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


@pytest.mark.parametrize("dtype", [np.uint8, np.uint16])
@pytest.mark.parametrize("shape", [(60, 80), (60, 80, 3), (1100, 1200), (1100, 1200, 3)])
def test_integers_are_reduced_to_the_very_values_that_their_floats_are(shape, dtype):
    """The page hands over a file's integers, and `load_image` floats. Both must find one blur."""
    samples = np.random.default_rng(0).integers(0, np.iinfo(dtype).max, shape, dtype)
    floats = as_image(samples)
    for part in np.s_[:], np.s_[3:, 5:-2]:
        assert np.array_equal(reduced(samples[part], 1.7), reduced(floats[part], 1.7))
    assert reduced(samples, 1.7).mean() == pytest.approx(floats.mean(), abs=0.002)
