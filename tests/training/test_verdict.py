"""What the judge and the verdict learn from. None of it needs PyTorch."""

import numpy as np
import pytest
from scipy import ndimage

from deblur_core.photos.networks.judge import PITCH, Judgement
from deblur_core.restoration.verdict import Finding
from training import errors, exhibits, library, verdict


def test_a_shift_is_no_error_and_half_the_noise_is_six_decibels(camera):
    truth = ndimage.gaussian_filter(0.2 + 0.6 * camera[100:292, 100:292], 1)
    noise = np.random.default_rng(0).normal(0, 0.04, truth.shape)
    moved = ndimage.shift(truth, (2.4, -3.2), mode="nearest")
    assert errors.gain(truth, truth + noise, moved + noise / 2) == pytest.approx(6.02, abs=0.2)


@pytest.mark.slow
@pytest.mark.parametrize("is_misleading", [False, True])
def test_an_exhibit_holds_a_photo_and_four_restorations_with_their_changes(
    astronaut, is_misleading
):
    own = library.Library([np.uint8(255 * astronaut)], np.ones(1))
    exhibit = exhibits.exhibit(np.random.default_rng(1), own, is_misleading)
    images = exhibit["images"].astype(float)
    assert exhibit["errors"].shape == (5, *np.divide(images.shape[1:], PITCH))
    changes = np.mean((images - images[0]) ** 2, axis=(1, 2))
    assert exhibit["changes"].mean(axis=(1, 2)) == pytest.approx(changes, rel=0.02)
    assert changes[1:].min() > 0


@pytest.mark.parametrize("kept", [0.1, 0.5, 1.0])
def test_the_quick_gain_of_a_blend_is_its_real_one(camera, kept):
    truth = ndimage.gaussian_filter(0.2 + 0.6 * camera[100:228, 150:278], 0.7)
    before = ndimage.gaussian_filter(truth, 2)
    after = truth + np.random.default_rng(0).normal(0, 0.02, truth.shape)
    quick = errors.gain_by_blend(np.array([truth, before, after]), (8, 8))(np.full((8, 8), kept))
    real = errors.gain(truth, before, before + kept * (after - before))
    assert quick == pytest.approx(real, abs=0.1)


def test_the_fitted_blend_keeps_the_share_of_a_change_that_is_right(camera):
    rng, truth, tried = np.random.default_rng(0), 0.3 + 0.4 * camera[100:164, 200:264], []
    for right in 0.4, 0.6, 0.9:
        error, rest = rng.normal(0, 0.02, (2, *truth.shape))
        before, ones = truth + error + rest, np.ones((4, 4))
        told = Judgement(ones, ones, 2 * np.sinh(right) * ones, ones)
        images = np.array([truth, before, before - error / right])
        tried.append(verdict.Attempt("shake", Finding(0.5), told, images))
    model = verdict.fitted_blend(tried)
    kept = [one.verdict({"blend": model}).signs["kept"] for one in tried]
    assert kept == pytest.approx([0.4, 0.6, 0.9], abs=0.05)
