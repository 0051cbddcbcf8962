import numpy as np
import pytest
from scipy import ndimage
from skimage import metrics

import deblur_core as dc
from deblur_core.arrays.resample import along_line
from tests.oracles import random


@pytest.mark.parametrize("shape", [(7, 7), (31, 40), (300, 201, 3)])
@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_metrics_equal_independent_ones(shape, dtype):
    a = random(shape).astype(dtype)
    b = a + (random(shape, 1) - 0.4).astype(dtype)
    axis = -1 if a.ndim == 3 else None
    ssim = metrics.structural_similarity(a, b, data_range=1, channel_axis=axis)
    assert dc.metrics.ssim(a, b) == pytest.approx(ssim, abs=1e-5)
    assert dc.metrics.mse(a, b) == pytest.approx(metrics.mean_squared_error(a, b), rel=1e-5)
    assert dc.metrics.psnr(a, b) == pytest.approx(-10 * np.log10(np.mean((a - b) ** 2)), abs=1e-4)
    greys = [x @ [0.299, 0.587, 0.114] if axis else x for x in (a, b)]
    assert dc.metrics.sharpness(b) == pytest.approx(ndimage.laplace(greys[1]).var(), rel=1e-4)
    edges = [ndimage.generic_gradient_magnitude(x, ndimage.sobel).ravel() for x in greys]
    assert dc.metrics.edge_preservation(a, b) == pytest.approx(np.corrcoef(edges)[0, 1], abs=1e-5)


@pytest.mark.parametrize("shape", [(1, 1), (1, 9), (4, 2, 3)])
def test_equal_images_score_perfectly_however_small(shape):
    image = random(shape)
    assert dc.metrics.psnr(image, image) == np.inf
    assert dc.metrics.ssim(image, image) == pytest.approx(1)
    assert dc.metrics.edge_preservation(image, image) == pytest.approx(1)


def test_integers_are_scaled_by_their_range():
    assert dc.metrics.mse(np.full((2, 2), 255, np.uint8), np.full((2, 2), 65535, np.uint16)) == 0


def test_different_sizes_are_refused():
    with pytest.raises(dc.DeblurError, match="same size"):
        dc.metrics.psnr(np.ones((3, 3)), np.ones((3, 4)))


def test_a_line_through_a_ramp_reads_its_slope():
    rows, columns = np.mgrid[:40, :80]
    distance, values = along_line(2.0 * columns + 7 * rows, (0.25, 0.1), (0.75, 0.85))
    assert distance[-1] == pytest.approx(50) and len(distance) == 51
    assert values == pytest.approx(2 * (19.5 + 0.8 * distance) + 7 * (3.5 + 0.6 * distance))
