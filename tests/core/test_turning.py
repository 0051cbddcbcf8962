"""A blur that varies across the frame, against SciPy's warps and dense matrices."""

import numpy as np
import pytest
from scipy import ndimage, signal
from skimage import data

import deblur_core as dc
from benchmarks.quality import aligned_score
from deblur_core.arrays.images import from_planes, to_planes
from deblur_core.estimation.kernel_fit import likeness, nearest_streak
from deblur_core.estimation.rotation.sweeps import best_sweep
from deblur_core.metrics import psnr
from deblur_core.operators.rotation import RotationalBlur, lattice
from deblur_core.operators.varying import VaryingBlur
from deblur_core.restoration.solving import ONE_KERNEL, solve
from deblur_core.solvers.problem import Problem
from tests.shots import TIME, rolled, sweep


def test_a_pure_turn_draws_a_streak_across_the_radius_as_long_as_its_arc():
    turning = RotationalBlur.along(np.zeros((len(TIME), 2)), 0.05 * TIME, (601, 801))
    assert turning.degrees == pytest.approx(np.degrees(0.05), rel=0.02)
    assert nearest_streak(turning.at(300, 700)) == pytest.approx((15, 90), abs=0.7)
    length, angle = nearest_streak(turning.at(100, 200))
    assert (length, angle) == pytest.approx((0.05 * np.hypot(200, 200), 45), abs=0.7)


def test_the_kernel_at_a_place_survives_cutting_and_scaling():
    turning = sweep((400, 500), 3)
    kernel = turning.at(350, 60)
    assert np.array_equal(turning.within(np.s_[300:400, 50:99]).at(50, 10), kernel)
    for factor in 0.6, 3:
        length, angle = nearest_streak(turning.scaled(factor).at(350 * factor, 60 * factor))
        assert (length / factor, angle) == pytest.approx(nearest_streak(kernel), abs=1)


@pytest.mark.parametrize("shape", [(3, 130, 171), (1, 20, 200), (1, 9, 9)])
def test_the_adjoint_passes_the_dot_test(shape):
    blur, rng = VaryingBlur(sweep(shape[1:], 5), shape, np.float64), np.random.default_rng(0)
    scene, seen = rng.normal(size=(shape[0], *blur.grid)), rng.normal(size=shape)
    assert np.vdot(blur.forward(scene), seen) == pytest.approx(np.vdot(scene, blur.adjoint(seen)))


def test_the_operator_is_the_dense_blend_of_two_convolutions():
    blur = VaryingBlur(sweep((4, 96), 6, (1, 2)), (1, 4, 96), np.float64)
    # Two patches of 48 columns fade into each other over 16.
    right = np.clip((np.arange(96) + 0.5 - 40) / 16, 0, 1)
    dense = np.zeros((4, 96, *blur.grid))
    for kernel, shares in zip(blur.kernels, (1 - right, right), strict=True):
        down, across = np.indices(kernel.shape) - np.array(kernel.shape)[:, None, None] // 2
        for row, column in np.ndindex(4, 96):
            dense[row, column, row - down, column - across] += shares[column] * kernel
    rng = np.random.default_rng(0)
    scene, seen = rng.normal(size=blur.grid), rng.normal(size=(4, 96))
    assert np.allclose(blur.forward(scene[None])[0], np.tensordot(dense, scene), atol=1e-6)
    assert np.allclose(blur.adjoint(seen[None])[0], np.tensordot(seen, dense), atol=1e-6)


def test_with_no_turn_it_is_a_convolution(camera):
    blur = VaryingBlur(sweep(camera.shape, 1e-9), (1, *camera.shape), np.float32)
    ours = blur.forward(blur.guess(camera[None]))[0]
    assert (
        np.abs(ours - signal.fftconvolve(camera, blur.kernel[0], "same"))[20:-20, 20:-20].max()
        < 1e-3
    )


def test_it_matches_a_picture_that_is_really_turned(camera):
    blur = VaryingBlur(sweep(camera.shape, 3), (1, *camera.shape), np.float32)
    ours, inner = from_planes(blur.forward(blur.guess(to_planes(camera)))), np.s_[25:-25, 25:-25]
    theirs = rolled(camera, 3)
    assert psnr(theirs[inner], ours[inner]) > 42
    assert psnr(theirs[inner], ndimage.convolve(camera, blur.kernel[0])[inner]) < 33


@pytest.fixture(scope="module")
def turned():
    inner = np.s_[20:-20, 20:-20]
    scene = data.coffee() / np.float32(255)
    light = rolled(scene**2.2, 3)[inner]
    return scene[inner], dc.add_noise(light ** (1 / 2.2), 0.004).clip(0, 1)


def test_the_sweep_is_read_from_the_spectra(turned):
    found = best_sweep(turned[1].mean(axis=2)[::2, ::2])
    assert np.degrees(found.turn) == pytest.approx(3, abs=0.6)
    assert 2 * np.array(found.shift) == pytest.approx((4, 9), abs=3)


@pytest.mark.slow
def test_a_turn_is_found_and_undone_where_one_kernel_fails(turned):
    truth, photo = turned
    framed = np.pad(photo, ((60, 0), (0, 0), (0, 0)))
    estimate = dc.estimate_kernel(framed)
    assert estimate.is_usable and not estimate.is_doubtful
    places = lattice(photo.shape, (2, 2))
    assert "with a turn of" in str(estimate)
    true = sweep(photo.shape, 3).kernels(places)
    assert min(map(likeness, estimate.turning.kernels(places + np.array([60, 0])), true)) > 0.88
    result = dc.restore(framed, estimate)
    assert np.array_equal(result.kernel.shape, estimate.kernel.shape)
    assert aligned_score(truth, result.image[60:]) > aligned_score(truth, photo) + 1.5
    assert (
        aligned_score(truth, dc.restore(photo, estimate.kernel).image)
        < aligned_score(truth, photo) + 1
    )


def test_a_method_with_one_kernel_says_so(turned):
    photo = turned[1][:90, :90]
    turning = sweep(photo.shape, 3)
    problem = Problem(photo, turning.at(45, 45), turning=turning)
    assert ONE_KERNEL in solve(problem, dc.methods.Wiener()).notes
    assert ONE_KERNEL not in solve(problem, dc.methods.Learned(linear_light=True)).notes
