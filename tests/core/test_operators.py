import numpy as np
import pytest

import deblur_core as dc
from deblur_core.arrays import fourier
from deblur_core.operators.blur import Blur
from deblur_core.operators.penalty import Penalty
from tests.oracles import BOUNDARIES, convolve, lopsided, random

sizes = pytest.mark.parametrize("shape", [(9, 9), (8, 12), (7, 10), (5, 6)])
kernel_sizes = pytest.mark.parametrize("taps", [(3, 3), (4, 2), (2, 5), (5, 6), (1, 1)])
boundaries = pytest.mark.parametrize("boundary", BOUNDARIES)


@sizes
@kernel_sizes
@boundaries
def test_blur_is_scipys_convolution(shape, taps, boundary):
    image, kernel = random((*shape, 3)), lopsided((*taps, 3))
    expected = [convolve(image[..., c], kernel[..., c], boundary) for c in range(3)]
    assert np.allclose(dc.blur(image, kernel, boundary), np.dstack(expected), atol=1e-13)


@sizes
@kernel_sizes
@boundaries
def test_every_operator_passes_the_dot_test(shape, taps, boundary):
    blur = Blur(lopsided(taps), (3, *shape), boundary, np.float64)
    scene = random((3, *blur.scene_shape))
    scaled = Penalty(blur, 1, random(scene.shape, 5))
    for operator in [blur, scaled, *(Penalty(blur, order) for order in range(3))]:
        image = operator.forward(scene)
        other = random(image.shape, 3)
        assert np.sum(image * other) == pytest.approx(np.sum(scene * operator.adjoint(other)))


@sizes
def test_half_spectra_stand_for_whole_ones(shape):
    plane = random(shape)
    half = fourier.forward(plane)
    assert np.allclose(fourier.centred(abs(half), shape), np.fft.fftshift(abs(np.fft.fft2(plane))))
    assert fourier.energy(half, shape) == pytest.approx(np.sum(plane**2))


@pytest.mark.parametrize(
    ("image", "kernel", "boundary", "words"),
    [
        (np.ones((4, 4)), np.ones((5, 1)), "zero", "larger than the image"),
        (np.full((4, 4), np.nan), [[1]], "zero", "NaN"),
        (np.ones((4, 4, 4)), [[1]], "zero", "shape"),
        (np.ones((4, 4)), np.ones((1, 1, 3)), "zero", "image is grey"),
        (np.ones((4, 4)), [[1]], "mirror", "Use one of"),
        ("photo.png", [[1]], "zero", "Load a file"),
    ],
)
def test_bad_input_is_refused_in_words(image, kernel, boundary, words):
    with pytest.raises(dc.DeblurError, match=words):
        dc.blur(image, kernel, boundary)
