"""Faults that people report in other tools, tried on every method."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import ndimage

import deblur_core as dc
from deblur_core import methods
from tests.oracles import BOUNDARIES, lopsided, random

every_method = pytest.mark.parametrize(
    "method", [kind() for kind in methods.REGISTRY.values()], ids=str
)
SEPARABLE = np.outer([1, 6, 2, 1], [2, 9, 1, 1.0])


def blobs(shape):
    smooth = ndimage.gaussian_filter(random(shape), 1.5, mode="wrap", axes=(0, 1))
    return ((smooth - smooth.min()) / np.ptp(smooth)).astype(np.float32)


@every_method
@pytest.mark.parametrize("boundary", ["periodic", "reflect", "open"])
@pytest.mark.parametrize("kernel", [dc.kernels.gaussian(1.5), dc.kernels.motion(7, 30)])
def test_a_flat_image_grows_no_border(method, boundary, kernel):
    result = dc.restore(np.full((40, 45), 0.6, np.float32), kernel, method, boundary)
    # Landweber is too slow to fill in what this boundary hardly sees, and says so.
    is_told = isinstance(method, methods.Landweber) and "darkens" in str(result.notes)
    assert np.abs(result.image - 0.6).max() < (0.03 if is_told else 0.01)


@pytest.mark.parametrize("method", [methods.Tikhonov(0.02), methods.TruncatedSVD(200)])
def test_a_strong_l2_penalty_draws_no_border_round_an_open_scene(method):
    result = dc.restore(np.full((40, 45), 0.6), dc.kernels.gaussian(2), method)
    assert np.ptp(result.image) < 0.005


@every_method
@pytest.mark.parametrize("boundary", BOUNDARIES)
@pytest.mark.slow
def test_black_and_negative_pixels_give_no_nan(method, boundary):
    for image in np.zeros((20, 21, 3), np.float32), blobs((20, 21, 3)) - 0.5:
        result = dc.restore(image, lopsided(), method, boundary)
        assert np.isfinite(result.image).all()
        assert result.image.shape == image.shape
        assert result.image.dtype == np.float32


@every_method
@pytest.mark.parametrize("boundary", BOUNDARIES)
def test_an_even_kernel_shifts_nothing(method, boundary):
    scene = blobs((48, 51))
    truth = scene[1:-2, 1:-2] if boundary == "open" else scene
    observed = dc.add_noise(dc.blur(scene, SEPARABLE, boundary), 0.002)
    image = dc.restore(observed, SEPARABLE, method, boundary).image
    shifts = [(i, j) for i in (-1, 0, 1) for j in (-1, 0, 1)]
    assert min(shifts, key=lambda by: dc.metrics.mse(truth, np.roll(image, by, (0, 1)))) == (0, 0)


@every_method
def test_integer_pixels_and_an_unscaled_kernel_keep_the_brightness(method):
    image = (blobs((32, 33)) * 255).astype(np.uint8)
    result = dc.restore(image, SEPARABLE * 25 / SEPARABLE.sum(), method)
    assert result.image.mean() == pytest.approx(image.mean() / 255, abs=0.02)
    assert result.kernel.sum() == pytest.approx(1)


@every_method
def test_opposite_edges_that_differ_do_not_ring(method):
    ramp, kernel = np.tile(np.linspace(0.1, 0.9, 70), (40, 1)), np.outer([1, 5, 1], [1, 2, 9, 2, 1])
    observed = dc.add_noise(dc.blur(ramp, kernel, "open"), 0.001).astype(np.float32)
    error = dc.restore(observed, kernel, method).image - ramp[1:-1, 2:-2]
    assert np.abs(error.mean(axis=0)).max() < 0.02


@every_method
def test_progress_rises_to_one_and_an_exception_in_it_cancels(method):
    seen = []
    dc.restore(blobs((24, 24, 3)), lopsided(), method, progress=seen.append)
    assert min(seen) >= 0
    assert seen == sorted(seen)
    assert seen[-1] == 1

    def cancel(_):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        dc.restore(blobs((24, 24, 3)), lopsided(), method, progress=cancel)


@given(
    kind=st.sampled_from(list(methods.REGISTRY.values())),
    boundary=st.sampled_from(BOUNDARIES),
    shape=st.tuples(st.integers(1, 12), st.integers(1, 12)),
    colour=st.booleans(),
    data=st.data(),
)
@pytest.mark.slow
def test_any_small_problem_gives_a_finite_result_that_its_method_reproduces(
    kind, boundary, shape, colour, data
):
    kernel = lopsided([data.draw(st.integers(1, side)) for side in shape])
    image = random((*shape, 3) if colour else shape).astype(np.float32)
    before, method = image.copy(), kind()
    if method.dials(shape):
        method = method.at(data.draw(st.sampled_from(kind.rules)))
    result = dc.restore(image, kernel, method, boundary)
    assert np.isfinite(result.image).all()
    assert np.array_equal(image, before)
    assert np.array_equal(result.image, dc.restore(image, kernel, result.method, boundary).image)


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (lambda: methods.Tikhonov(-1), "negative"),
        (lambda: methods.Tikhonov(np.nan), "finite"),
        (lambda: methods.Tikhonov(penalty="h3"), "l2, h1, h2"),
        (lambda: methods.TotalVariation("gcv"), "auto, discrepancy"),
        (lambda: methods.TruncatedSVD(2.5), "whole"),
        (lambda: methods.RichardsonLucy(0), "too small"),
        (lambda: dc.restore(np.ones((4, 4)), [[1]], "tikhonov"), "not a method"),
    ],
)
def test_bad_settings_are_refused_in_words(make, words):
    with pytest.raises(dc.DeblurError, match=words):
        make()
