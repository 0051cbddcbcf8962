"""What an unknown blur is worked out with: its zeros, the spectrum, a ruler, and a fair score."""

from itertools import product

import numpy as np
import pytest
from scipy import ndimage, special
from skimage import data

import deblur_core as dc

SCENE = data.camera()[60:316:2, 150:438:2] / np.float32(255)


def by_trying_every_shift(reference, image):
    height, width = reference.shape[:2]
    errors = {}
    for shift in product(*(range(-(side // 8), side // 8 + 1) for side in (height, width))):
        moved = ndimage.shift(image, (-shift[0], -shift[1], 0)[: image.ndim], order=0, cval=np.nan)
        errors[shift] = np.nanmean((moved - reference) ** 2)
    return min(errors.items(), key=lambda item: item[1])


@pytest.mark.parametrize("shape", [(24, 33), (31, 17, 3), (1, 40), (3, 3)])
def test_the_shift_is_the_best_of_all_that_are_allowed(shape):
    reference, image = np.random.default_rng(1).random((2, *shape))
    shift, error = by_trying_every_shift(reference, image)
    assert dc.metrics.shift(reference, image) == shift
    assert dc.metrics.psnr(reference, image, True) == pytest.approx(-10 * np.log10(error))


def test_a_moved_copy_is_exact_and_a_flat_one_is_not_moved():
    assert dc.metrics.psnr(SCENE[5:, :-3], SCENE[:-5, 3:], allow_shift=True) == np.inf
    assert dc.metrics.shift(SCENE[5:, :-3], SCENE[:-5, 3:]) == (5, -3)
    assert dc.metrics.shift(np.full((40, 40), 0.5), np.full((40, 40), 0.5)) == (0, 0)


@pytest.mark.parametrize("boundary", ["periodic", "open"])
@pytest.mark.parametrize("method", [dc.methods.Tikhonov(0.01, "h1"), dc.methods.CGLS(8)], ids=repr)
def test_every_score_and_the_best_strength_allow_for_a_shift(boundary, method):
    kernel = dc.kernels.motion(7, 30)
    made = dc.Experiment(SCENE[:72, :80], kernel, sigma=0.01, boundary=boundary)
    original = np.roll(made.original, (3, -4), (0, 1))
    moved = dc.Experiment.from_degraded(
        made.degraded, kernel, original, boundary=boundary, allow_shift=True
    )
    result = moved.restore(method.at("best"))
    assert moved.psnr == pytest.approx(dc.metrics.psnr(original, made.degraded, True))
    assert result.psnr == pytest.approx(dc.metrics.psnr(original, result.image, True))
    parts = original[3:, :-4], result.image[:-3, 4:]
    assert moved.ssim(result.image) == pytest.approx(dc.metrics.ssim(*parts))
    table = moved.sweep(method, [result.method.strength])
    assert table.psnr[0] == pytest.approx(result.psnr, abs=0.05) and "bias" not in table
    unmoved = made.restore(method.at("best")).method
    assert result.psnr > moved.restore(unmoved).psnr - 0.05
    if isinstance(method, dc.methods.CGLS):
        assert moved.iterations(result.method).psnr.iloc[-1] == pytest.approx(result.psnr, abs=0.01)


def near_the_middle(kernel, **more):
    points = np.concatenate(dc.maps.zeros(kernel, **more))
    return points[np.hypot(*points.T) < 0.3]


@pytest.mark.parametrize("angle", [0, 35, 90, 140])
def test_a_streaks_zeros_are_whole_cycles_along_it(angle):
    along = np.array([np.cos(np.radians(angle)), -np.sin(np.radians(angle))])
    curves = dc.maps.zeros(dc.kernels.compose(dc.kernels.motion(21, angle), dc.kernels.gaussian(2)))
    cycles = np.concatenate(curves) @ along * 21
    assert np.abs(cycles - cycles.round()).max() < 0.1
    assert set(range(-4, 5)) - set(cycles.round()) == {0}


def test_a_disks_zeros_are_bessels_and_a_gaussian_has_none():
    radii = np.hypot(*near_the_middle(dc.kernels.disk(8)).T)
    gaps = np.abs(radii[:, None] - special.jn_zeros(1, 4) / (2 * np.pi * 8))
    assert gaps.min(axis=1).max() < 0.003 and gaps.min(axis=0).max() < 0.003
    assert near_the_middle(dc.kernels.disk(8), half=True)[:, 1].min() > -1e-9
    assert all(dc.maps.zeros(dc.kernels.gaussian(width)) == [] for width in (0, 0.5, 2, 12))


def test_the_spectrum_of_an_oblong_photo_is_darkest_on_its_own_blurs_zeros():
    scene = data.camera()[:300] / np.float32(255)
    ripples = dc.maps.ripples(dc.add_noise(dc.blur(scene, dc.kernels.motion(21, 35), "open"), 2e-3))

    def level(length, angle):
        across, down = np.mgrid[-0.5:0.5:384j, -0.5:0.5:384j][::-1]
        cycles = length * (across * np.cos(np.radians(angle)) - down * np.sin(np.radians(angle)))
        on_a_zero = (np.abs(np.abs(cycles) - 1) < 0.08) | (np.abs(np.abs(cycles) - 2) < 0.08)
        return ripples[on_a_zero & (np.hypot(across, down) < 0.25)].mean()

    guesses = product((17, 19, 21, 23, 25), (25, 30, 35, 40, 145))
    assert min(guesses, key=lambda guess: level(*guess)) == (21, 35)


def test_the_ruler_reads_pixels_and_the_kernels_angle_from_either_end():
    ends = (0.1, 0.5), (0.3, 0.2)
    for line in ends, ends[::-1]:
        assert dc.maps.ruler((100, 200, 3), *line) == pytest.approx((50, 36.87), abs=0.01)
