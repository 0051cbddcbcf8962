"""A confident estimate can be wrong, so its result is checked before it is handed over."""

from collections import Counter
from dataclasses import replace
from functools import partial

import numpy as np
import pytest

import deblur_core as dc
from benchmarks.quality import aligned_score
from deblur_core.arrays.resample import resize
from deblur_core.photos import borders, observation
from deblur_core.photos.networks import unrolled
from deblur_core.photos.observation import Observation
from deblur_core.photos.wear.moire import is_one_ripple
from deblur_core.restoration import Restoration
from deblur_core.restoration.verdict import Verdict
from tests.oracles import photograph
from tests.shots import SHAKE
from training.wires import wired


def claimed(kernel, confidence=0.9, **more):
    return dc.Estimate(kernel, "shake", "a shake", confidence, error=0.002, **more)


@pytest.fixture(scope="module")
def shot(camera):
    return photograph(camera[60:320, 120:380], dc.kernels.disk(2), 0.004)


def test_a_right_blur_is_undone_in_full(camera):
    truth, photo = photograph(camera[60:320, 120:380], SHAKE, 0.004)
    result = dc.restore(photo, claimed(SHAKE))
    (outcome,) = result.notes
    assert outcome.startswith("The photo is sharper.") and "a shake" in outcome
    assert aligned_score(truth, result.image) > aligned_score(truth, photo) + 6


@pytest.mark.parametrize("wrong", [dc.kernels.motion(41, 20), dc.kernels.disk(12), SHAKE])
@pytest.mark.slow
def test_a_wrong_blur_gives_the_photo_back_and_says_so(shot, wrong):
    result = dc.restore(shot[1], claimed(wrong))
    assert np.array_equal(result.image, shot[1])
    assert "left as it is" in result.notes[0]
    assert "ripples" in result.notes[0]


def test_a_blur_that_is_turned_down_stays_among_the_alternatives(shot):
    other = claimed(dc.kernels.disk(2), 0.6)
    wrong = claimed(dc.kernels.disk(12), alternatives=(other,))
    planned = Restoration.planned(shot[1], wrong, dc.methods.Learned())
    first, second = planned.estimate.alternatives
    assert first.kernel is wrong.kernel and second.kernel is other.kernel
    assert first.confidence < 0.6 and planned.best_try is None


def test_the_judge_chooses_among_a_doubtful_searchs_finalists(camera):
    truth, photo = photograph(camera[60:320, 120:380], SHAKE, 0.004)
    right = claimed(SHAKE, 0.2, sharp_chance=0.05)
    leader = claimed(dc.kernels.motion(15, 100), 0.4, sharp_chance=0.05, alternatives=(right,))
    planned = Restoration.planned(photo, leader, dc.methods.Learned())
    assert planned.estimate.kernel is SHAKE and planned.estimate.confidence > 0.4
    assert planned.estimate.alternatives[0].kernel is leader.kernel
    assert aligned_score(truth, planned.result().image) > aligned_score(truth, photo) + 5
    # A second trial starts from the search's chance again, so the result counts only once.
    again = Restoration.planned(photo, planned.estimate, dc.methods.Learned())
    assert again.estimate.confidence == planned.estimate.confidence


@pytest.mark.slow
@pytest.mark.parametrize("moire", [0, 0.04])
def test_a_fine_pattern_that_a_large_photos_copy_hides_is_seen_close_up(
    astronaut, monkeypatch, moire
):
    monkeypatch.setattr(Verdict, "hope", 1.0)
    kernel, part = dc.kernels.disk(4), resize(astronaut.mean(axis=2), (1050, 1050), sharp=True)
    photo = photograph(np.tile(part.clip(0, 1), (2, 2)), kernel, 0.002)[1]
    down, across = np.indices(photo.shape)
    photo = (photo + moire * np.sin(1.7 * across - 1.25 * down)).clip(0, 1)
    planned = Restoration.planned(
        photo, replace(claimed(kernel), error=0.001), dc.methods.Learned()
    )
    assert planned.estimate.is_usable == (not moire)


@pytest.mark.parametrize("period", [4.1, 5.3, 9])
@pytest.mark.parametrize("colours", [(0, 0, 0), (0, 2.1, 4.2)])
def test_moire_that_came_after_the_blur_is_not_made_worse(astronaut, period, colours):
    kernel = dc.kernels.disk(4)
    truth, photo = photograph(0.2 + 0.6 * astronaut[:260, 100:360], kernel, 0.003)
    down, across = np.indices(photo.shape[:2])
    phase = 2 * np.pi * (0.96 * down + 0.28 * across) / period
    photo = (photo + 0.03 * np.cos(phase[..., None] + colours)).astype(np.float32)
    result = dc.restore(photo, claimed(kernel, 0.99))
    assert aligned_score(truth, result.image) > aligned_score(truth, photo) - 0.1


def test_a_weave_that_was_blurred_with_the_scene_is_restored(astronaut):
    weave = 0.04 * np.sin(0.9 * np.arange(260))[:, None, None]
    truth, photo = photograph(0.2 + 0.6 * astronaut[:260, 100:360] + weave, SHAKE, 0.003)
    result = dc.restore(photo, claimed(SHAKE))
    assert aligned_score(truth, result.image) > aligned_score(truth, photo) + 3


@pytest.mark.parametrize(("rows", "expected"), [(200, True), (40, False), (0, False)])
def test_a_ripple_counts_as_moire_only_if_it_is_everywhere(rows, expected):
    change = np.random.default_rng(0).normal(0, 0.02, (200, 300))
    change[:rows] += 0.05 * np.sin(1.3 * np.arange(300))
    assert is_one_ripple(change) == expected


def test_wires_along_a_streak_do_not_count_against_undoing_it(astronaut):
    kernel = dc.kernels.motion(19, 0)
    scene = wired(np.random.default_rng(2), astronaut[:320].astype(np.float32), 0.05)
    truth, photo = photograph(scene, kernel, 0.004)
    result = dc.restore(photo, claimed(kernel, 0.7))
    assert aligned_score(truth, result.image) > aligned_score(truth, photo) + 4


def test_a_near_thing_is_handed_back_with_its_best_try(shot, monkeypatch):
    monkeypatch.setattr(Verdict, "hope", 0.5)
    estimate = claimed(dc.kernels.disk(2))
    planned = Restoration.planned(shot[1], estimate, dc.methods.Learned())
    assert np.array_equal(planned.result().image, shot[1])
    chosen = dc.restore(shot[1], replace(estimate, chosen=True))
    assert np.array_equal(planned.best_try.result().image, chosen.image)


@pytest.mark.slow
def test_a_large_photo_is_checked_too(shot):
    photo = np.clip(resize(shot[1], (1100, 1100), sharp=True), 0, 1)
    assert np.array_equal(dc.restore(photo, claimed(dc.kernels.motion(161, 20))).image, photo)


@pytest.mark.slow
@pytest.mark.parametrize("tiles", [1, 3], ids=["in one piece", "too large to try whole"])
def test_a_sharp_part_is_spared_at_every_size_and_the_sentence_says_so(astronaut, tiles):
    kernel = dc.kernels.motion(13, 30)
    scene = np.tile(astronaut[:400].mean(axis=2), (tiles, tiles))
    truth, photo = photograph(scene, kernel, 0.004)
    # A corner that is dimmer than the rest, so that it is not where a trial would look.
    first, last = np.s_[:200, :250], np.s_[-150 * tiles :, -200 * tiles :]
    photo[last] = truth[last] = 0.7 * truth[last]
    result, inside = (
        dc.restore(photo, claimed(kernel, linear_light=False)),
        np.s_[-110 * tiles :, -160 * tiles :],
    )
    assert dc.metrics.psnr(photo[inside], result.image[inside]) > 36
    assert aligned_score(truth[first], result.image[first]) > 3 + aligned_score(
        truth[first], photo[first]
    )
    assert result.notes[0].startswith("The photo is partly sharper.")
    assert "Some parts did not fit" in result.notes[0] and "Try pointing" in result.notes[0]


def test_a_part_of_the_blur_is_not_called_a_success_however_sure_the_estimate(camera):
    photo = photograph(camera[60:320, 120:380], dc.kernels.disk(6), 0.004)[1]
    outcome = dc.restore(photo, claimed(dc.kernels.gaussian(1.2), 0.95)).notes[0]
    assert outcome.startswith(("The photo is partly sharper.", "The photo was left as it is"))


def test_full_confidence_is_no_choice(shot):
    assert np.array_equal(dc.restore(shot[1], claimed(dc.kernels.disk(12), 1.0)).image, shot[1])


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


@pytest.mark.slow
def test_a_pattern_that_came_after_the_blur_is_not_made_worse(astronaut):
    kernel = dc.kernels.motion(13, 20)
    truth, photo = photograph(astronaut[:280, 100:380], kernel, 0.004)
    down, across = np.indices(photo.shape[:2])
    photo = (photo + 0.06 * np.sin(0.75 * across - 0.3 * down)[..., None]).clip(0, 1)
    result = dc.restore(photo, claimed(kernel))
    assert aligned_score(truth, result.image) > aligned_score(truth, photo) - 0.1


@pytest.mark.parametrize("method", [dc.methods.Wiener(), dc.methods.Learned(0.01)])
def test_a_doubtful_guess_is_tried_before_a_method_that_is_not_judged_gets_it(shot, method):
    doubtful = claimed(dc.kernels.motion(41, 20), 0.3, sharp_chance=0.05)
    result = dc.restore(shot[1], doubtful, method)
    assert np.array_equal(result.image, shot[1]) and "left as it is" in result.notes[0]


@pytest.mark.slow
def test_a_photo_is_examined_once_and_restored_once(camera, monkeypatch):
    calls = Counter()

    def counted(real, *given):
        calls[real.__name__] += 1
        return real(*given)

    for module, name in (observation, "find_dust"), (borders, "frame"), (unrolled, "run"):
        monkeypatch.setattr(module, name, partial(counted, getattr(module, name)))
    photo = photograph(camera[20:380, 60:420], SHAKE, 0.004)[1]
    assert "sharper" in dc.restore(photo, dc.estimate_kernel(photo)).notes[0]
    assert calls == {"find_dust": 1, "frame": 1, "run": 1}


def test_an_observation_serves_only_the_photo_that_it_is_of(shot):
    photo = np.pad(shot[1], ((30, 30), (0, 0)))
    seen = Observation.of(photo, None, "auto")
    assert seen.overlays.frame[0].start >= 30
    assert Observation.of(photo.copy(), None, "auto", seen) is seen
    other = np.pad(shot[1], ((30, 30), (0, 0)), "reflect")
    assert Observation.of(other, None, "auto", seen).overlays.frame[0].start == 0
    assert Observation.of(photo, photo > 0.9, "auto", seen) is not seen
