"""A blur that differs from tile to tile: the operator, and finding it."""

import numpy as np
import pytest
from scipy import ndimage

import deblur_core as dc
from benchmarks.quality import aligned_score
from deblur_core.estimation.kernel_fit import likeness
from deblur_core.operators.mosaic import MosaicBlur
from deblur_core.operators.varying import VaryingBlur

FIRST, SECOND = dc.kernels.motion(15, 20), dc.kernels.motion(17, 50)


def square(kernel, side=21):
    return np.pad(kernel, [((side - n) // 2,) * 2 for n in kernel.shape])


def halves(height, width):
    tiles = np.array([[square(FIRST), square(SECOND)]], np.float32)
    return MosaicBlur(tiles, (height, width / 2), ((height - 1) / 2, (width - 1) / 2))


def test_each_half_is_blurred_as_scipy_blurs_it():
    scene = np.random.default_rng(0).random((100, 400), np.float32)
    blur = VaryingBlur(halves(100, 400), (1, 100, 400), np.float32)
    blurred = blur.forward(blur.embed(scene[None]))[0]
    for kernel, part in (FIRST, np.s_[12:-12, 12:140]), (SECOND, np.s_[12:-12, 260:-12]):
        assert blurred[part] == pytest.approx(ndimage.convolve(scene, kernel)[part], abs=1e-4)


def test_a_place_keeps_its_kernel_in_a_cut_and_in_an_enlargement():
    mosaic = halves(100, 400)
    cut = mosaic.within(np.s_[20:80, 150:260])
    assert likeness(cut.at(5, 45), FIRST) > 0.999 < likeness(cut.at(5, 55), SECOND)
    assert likeness(mosaic.scaled(2).at(-9, 410), dc.kernels.motion(34, 50)) > 0.9
    assert mosaic.softened(1).at(0, 0).max() < mosaic.at(0, 0).max() / 1.5


@pytest.fixture(scope="module")
def scene(astronaut):
    return astronaut[:340, 30:480].mean(axis=2)


def shot(scene, right):
    photo = ndimage.convolve(scene, FIRST)
    photo[:, 290:] = ndimage.convolve(scene, right)[:, 290:]
    return dc.add_noise(photo, 0.004).astype(np.float32)


@pytest.mark.slow
def test_a_photo_with_two_blurs_gets_both_unaided_and_beats_either_alone(scene):
    photo = shot(scene, SECOND)
    estimate = dc.estimate_kernel(photo)
    assert likeness(estimate.turning.at(250, 90), FIRST) > 0.9
    assert likeness(estimate.turning.at(250, 400), SECOND) > 0.9
    both, *alone = (
        aligned_score(scene, dc.restore(photo, one).image) for one in (estimate, FIRST, SECOND)
    )
    assert both > max(*alone, aligned_score(scene, photo)) + 2


@pytest.mark.slow
def test_a_photo_with_one_blur_gets_one(scene):
    estimate = dc.estimate_kernel(shot(scene, FIRST))
    assert (estimate.kind, estimate.turning) == ("motion", None)


@pytest.mark.slow
def test_a_background_further_out_of_focus_gets_no_blur_of_its_own(scene):
    meant = scene.copy()
    meant[:, 290:] = ndimage.convolve(scene, dc.kernels.disk(5))[:, 290:]
    photo = dc.add_noise(ndimage.convolve(meant, dc.kernels.disk(3.5)), 0.004).astype(np.float32)
    estimate = dc.estimate_kernel(photo)
    assert not any(one.turning for one in (estimate, *estimate.alternatives))
    assert likeness(estimate.kernel, dc.kernels.disk(3.5)) > 0.9
