"""A confident estimate can be wrong, so its result is checked before it is handed over."""

from dataclasses import replace

import numpy as np
import pytest

import deblur_core as dc
from benchmarks.quality import aligned_score
from deblur_core.arrays.resample import resize
from tests.oracles import photograph
from tests.shots import SHAKE


def claimed(kernel, confidence=0.9, **more):
    return dc.Estimate(kernel, "shake", "a shake", confidence, error=0.002, **more)


@pytest.fixture(scope="module")
def shot(camera):
    return photograph(camera[60:320, 120:380], dc.kernels.disk(2), 0.004)


def test_a_right_blur_is_undone_in_full(camera):
    truth, photo = photograph(camera[60:320, 120:380], SHAKE, 0.004)
    result = dc.restore(photo, claimed(SHAKE))
    assert result.notes == ("The photo is sharper. Found a shake (high confidence).",)
    assert aligned_score(truth, result.image) > aligned_score(truth, photo) + 6


@pytest.mark.parametrize("wrong", [dc.kernels.motion(41, 20), dc.kernels.disk(12), SHAKE])
@pytest.mark.slow
def test_a_wrong_blur_gives_the_photo_back_and_says_so(shot, wrong):
    result = dc.restore(shot[1], claimed(wrong))
    assert np.array_equal(result.image, shot[1])
    assert "left as it is" in result.notes[0]
    assert "ripples" in result.notes[0]


def test_a_smaller_blur_is_fallen_back_on(shot):
    truth, photo = shot
    smaller = claimed(dc.kernels.disk(2), 0.6)
    result = dc.restore(photo, claimed(dc.kernels.disk(12), alternatives=(smaller,)))
    assert result.kernel.shape == smaller.kernel.shape
    assert "larger blur" in result.notes[1]
    assert aligned_score(truth, result.image) > aligned_score(truth, photo) + 1


@pytest.mark.slow
def test_a_large_photo_is_checked_too(shot):
    photo = np.clip(resize(shot[1], (1100, 1100), sharp=True), 0, 1)
    assert np.array_equal(dc.restore(photo, claimed(dc.kernels.motion(161, 20))).image, photo)


@pytest.mark.slow
def test_what_a_person_chose_is_not_second_guessed(shot):
    wrong = claimed(dc.kernels.disk(12))
    for kernel, method in (
        (wrong.kernel, None),
        (replace(wrong, chosen=True), None),
        (wrong, dc.methods.Learned(0.01)),
        (wrong, dc.methods.Wiener()),
    ):
        assert dc.metrics.psnr(shot[1], dc.restore(shot[1], kernel, method).image) < 30
