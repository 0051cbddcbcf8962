"""The judge's maps, and the blend and the sentence that they give."""

from itertools import product

import numpy as np
import pytest

import deblur_core as dc
from deblur_core.estimation import Estimate
from deblur_core.photos.networks.judge import Judgement, judged
from deblur_core.restoration.verdict import Finding, Verdict, fitting
from tests.oracles import photograph
from tests.shots import SHAKE


def told(right, error):
    """A judgement with a change of 1 everywhere, and `right` given for bands of the frame."""
    right = np.repeat(right, 40 // len(right)) * np.ones((10, 1))
    before = np.maximum(error + 2 * right - 1, 0.01)
    return Judgement(np.ones_like(right), error + 0 * right, 10 * np.log10(before / error), right)


@pytest.mark.parametrize("kept", [0, 0.3, 0.8, 1])
def test_a_blends_error_follows_from_the_maps(kept):
    truth, before, after = np.random.default_rng(0).normal(size=(3, 500))
    change, first, last = (
        np.full((1, 1), np.mean(one**2)) for one in (after - before, before - truth, after - truth)
    )
    right = np.dot(truth - before, after - before) / np.sum((after - before) ** 2)
    judgement = Judgement(change, last, 10 * np.log10(first / last), np.full((1, 1), right))
    blend = before + kept * (after - before)
    assert judgement.blended_error(kept) == pytest.approx(np.mean((blend - truth) ** 2))


@pytest.mark.parametrize(
    ("judgement", "confidence", "start", "reservation"),
    [
        (told([1.0], 0.3), 0.95, "The photo is sharper.", ""),
        (told([1.2], 30), 0.95, "The photo is partly", "ripples may be left"),
        (told([1.0, 1.0, 1.0, 0.0], 1), 0.95, "The photo is partly", "parts did not fit"),
        (told([1.0], 0.3), 0.7, "The photo is partly", "ripples may be left"),
        (told([1.0], 0.3), 0.4, "The photo is partly", "only a guess"),
    ],
)
def test_the_sentence_owns_up_to_the_gravest_doubt(judgement, confidence, start, reservation):
    estimate = Estimate.of_shape(dc.kernels.motion(15, 30), "shake", confidence, (), 0)
    sentence = Verdict.of(judgement, Finding(confidence, 0.01)).sentence(estimate)
    assert sentence.startswith(start) and reservation in sentence
    assert ("Try pointing" in sentence) == bool(reservation)
    assert ("only a guess" in sentence) == ("low confidence" in sentence)


def test_a_result_that_helps_in_part_is_kept_in_that_part():
    verdict = Verdict.of(told([1.0, 1.0, 1.0, 0.0], 1), Finding(0.9, 0.01))
    assert verdict.helps
    assert verdict.blend[:, :20].min() > 0.9 and verdict.blend[:, -5:].max() < 0.05


def test_a_plain_gain_outweighs_a_doubtful_search_and_a_sure_search_no_plain_loss():
    assert Verdict.of(told([1.0], 1), Finding(0.2, 0.02)).helps
    assert not Verdict.of(told([0.0], 1.5), Finding(0.99)).helps


def test_the_trial_revises_the_confidence_either_way():
    assert Verdict.of(told([1.0], 0.2), Finding(0.5)).confidence > 0.75
    assert Verdict.of(told([0.0], 1.5), Finding(0.9)).confidence < 0.7


def test_a_sure_result_is_kept_whole_and_any_that_is_used_is_kept_enough_to_be_seen():
    assert Verdict.of(told([1.0], 0.2), Finding(0.95, 0.01)).blend.min() == 1
    cases = product(np.linspace(0.5, 1, 11), (0.05, 0.3, 0.6, 0.99))
    verdicts = [Verdict.of(told([right], 1), Finding(chance, 0.01)) for right, chance in cases]
    assert min(one.signs["kept"] for one in verdicts if one.helps) > 0.5


def test_a_streak_or_a_disk_is_hedged_less():
    guessed, exact = (Verdict.of(told([0.7], 1), Finding(0.9, exact=n)) for n in (0, 1))
    assert exact.signs["kept"] > guessed.signs["kept"]


def test_the_judge_sees_stripes_that_are_all_colour(astronaut):
    photo = astronaut[:200, 100:300].astype(np.float32) * 0.6 + 0.2
    phase = np.add.outer(0.7 * np.arange(200), 0.4 * np.arange(200))
    # Red and green in this ratio leave the brightness as it was.
    stripes = np.sin(phase)[..., None] * np.float32([0.587, -0.299, 0])
    judgement = judged(photo + 0.05 * stripes, photo + 0.3 * stripes, 10)
    assert judgement.change.mean() == pytest.approx((0.25 * 0.587) ** 2 / 2, rel=0.05)


def test_the_judge_tells_the_part_that_a_blur_fits_from_the_part_that_is_sharp(astronaut):
    truth, photo = photograph(astronaut[:300], SHAKE, 0.005)
    half = photo.shape[1] // 2
    photo = np.hstack([photo[:, :half], truth[:, half:]]).astype(np.float32)
    judgement = judged(photo, dc.restore(photo, SHAKE, dc.methods.Learned(0.008)).image, 25)
    third = judgement.gain.shape[1] // 3
    fitted, sharp = np.s_[:, :third], np.s_[:, -third:]
    assert np.median(judgement.gain[fitted]) > 0.5 and np.median(judgement.gain[sharp]) < -1
    assert fitting(judgement)[fitted].mean() > 0.9 and fitting(judgement)[sharp].mean() < 0.5
    result = dc.restore(photo, Estimate.of_shape(SHAKE, "shake", 0.9, (), 0.004))
    assert dc.metrics.psnr(truth, result.image) > dc.metrics.psnr(truth, photo) - 0.1


@pytest.mark.parametrize("shape", [(1, 1), (5, 300), (47, 33, 3)])
def test_an_image_of_any_size_that_was_not_changed_has_gained_nothing(shape):
    image = np.random.default_rng(0).random(shape, np.float32)
    assert judged(image, image, 9).blended_gain() == 0
