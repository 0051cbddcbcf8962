import numpy as np
import pytest
from scipy import special

import deblur_core as dc
from deblur_core import kernels
from tests.oracles import lopsided, random

NU = np.linspace(0.005, 0.15, 30)


def response(kernel, angle=0):
    """H along a direction given in degrees anticlockwise on screen, by the defining sum."""
    y, x = np.indices(kernel.shape) - np.array(kernel.shape)[:, None, None] // 2
    along = x * np.cos(np.radians(angle)) - y * np.sin(np.radians(angle))
    return np.exp(-2j * np.pi * NU[:, None] * along.ravel()) @ kernel.ravel()


@pytest.mark.parametrize("sigma", [1, 2.5, 6])
def test_gaussian_has_the_closed_form_response(sigma):
    expected = np.exp(-2 * np.pi**2 * sigma**2 * NU**2)
    assert np.allclose(response(kernels.gaussian(sigma), 30), expected, atol=2e-4)


@pytest.mark.parametrize("length", [7, 12.4, 31])
@pytest.mark.parametrize("angle", [0, 20, 45, 90, 135, -60])
def test_motion_is_a_sinc_along_its_line_and_leaves_the_other_way_alone(length, angle):
    kernel = kernels.motion(length, angle)
    assert kernel.min() >= 0
    assert np.allclose(response(kernel, angle), np.sinc(length * NU), atol=0.02)
    assert response(kernel, angle + 90).real.min() > 0.9


@pytest.mark.parametrize("radius", [3, 4.3, 12])
def test_disk_has_the_airy_response(radius):
    z = 2 * np.pi * radius * NU
    assert np.allclose(response(kernels.disk(radius), 25), 2 * special.j1(z) / z, atol=0.03)


@pytest.mark.parametrize("first", [(3, 3), (4, 3), (2, 4)])
@pytest.mark.parametrize("second", [(3, 5), (4, 2)])
def test_composed_responses_multiply(first, second):
    a, b = lopsided(first, 1), lopsided(second, 2)
    assert np.allclose(
        response(kernels.compose(a, b), 50), response(a, 50) * response(b, 50), atol=1e-6
    )


def test_no_blur_is_a_single_point():
    for kernel in kernels.gaussian(0), kernels.motion(0, 10), kernels.disk(0), kernels.box(1):
        assert kernel.tolist() == [[1]]


def test_a_seed_gives_the_same_kernel_in_every_release():
    assert np.allclose(
        kernels.from_seed(123, 2).ravel(), [0.346332, 0.421705, 0.159563, 0.0724], atol=1e-6
    )
    values = kernels.from_seed(7, 101) * 101**2 / 2
    assert np.allclose(np.quantile(values, [0.1, 0.5, 0.9]), [0.1, 0.5, 0.9], atol=0.02)


def test_a_key_image_gives_one_kernel_a_channel():
    key = np.ones((40, 60, 3))
    key[:, :30, 0] = 0
    kernel = kernels.from_image(key, 6)
    assert np.allclose(kernel.sum(axis=(0, 1)), 1)
    assert np.allclose(kernel[..., 1], 1 / 36)
    assert kernel[:, :2, 0].max() == 0


@pytest.mark.parametrize("shape", [(1, 1), (2, 3, 3), (50, 50)])
def test_tiny_and_grey_key_images_work(shape):
    assert kernels.from_image(random(shape), 5).shape == (5, 5, *shape[2:])


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: kernels.gaussian(-1), "negative"),
        (lambda: kernels.motion(np.nan), "finite"),
        (lambda: kernels.box(2.5), "whole"),
        (lambda: kernels.disk(1e9), "too large"),
        (lambda: kernels.from_image(np.ones((4, 4, 3)) * (1, 0, 1), 3), "green channel"),
        (lambda: kernels.as_kernel(np.zeros((3, 3))), "all zeros"),
        (lambda: kernels.as_kernel([[1, -1]]), "sums to zero"),
        (lambda: kernels.as_kernel([[1, 2], [3]]), "rows differ"),
    ],
)
def test_bad_kernels_are_refused_in_words(make, words):
    with pytest.raises(dc.DeblurError, match=words):
        make()
