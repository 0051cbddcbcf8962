"""The one decision, from a table."""

import math
from dataclasses import replace
from itertools import product

import pytest

import deblur_core as dc
from deblur_core.estimation.decision import Chances, Features, Verdict, decide
from tests.shots import SHAKE


def seen(gain, regret, sharpest, usual, **more):
    """Features in a photo whose blur reaches so many pixels, which half size reads no finer."""
    coarse = math.log(math.hypot(sharpest, 3))
    return Features(gain, regret, math.log(sharpest), math.log(usual), coarse, **more)


SHAKEN = seen(1.6, -0.5, 14, 22, best_gain=1.8, roundness=0.15, support=1, dips=0.8)
SHARP = seen(-0.5, 0.3, 2, 3, roundness=0.9, depth=0.3)
# The leader is a disk that suits the background, and wrecks the subject.
PORTRAIT = seen(0.1, 0.9, 2.5, 20, best_gain=0.6, roundness=1.0, depth=2.1)
# The leader is a dot with a faint trail, along a sharp scene's own streaks.
STREAKY = seen(0.2, 0.9, 2.5, 4, best_gain=0.4, roundness=0.02)
# The leader is a small piece of a long trail, on which two searches agree.
PIECE = seen(0.35, 0.3, 13, 24, best_gain=0.7, roundness=0.6, support=0.8, left_over=1.2)


@pytest.mark.parametrize(
    ("right", "sharp", "verdict"),
    [
        (0.95, 0.01, Verdict.UNDO),
        (0.7, 0.2, Verdict.UNDO),
        (0.6, 0.01, Verdict.BLURRED),
        (0.6, 0.3, Verdict.UNSURE),
        (0.0, 0.84, Verdict.UNSURE),
        (0.1, 0.85, Verdict.SHARP),
    ],
)
def test_chances_decide(right, sharp, verdict):
    assert decide(Chances(right, sharp)) is verdict


@pytest.mark.parametrize(
    ("features", "verdict"),
    [
        (SHAKEN, Verdict.UNDO),
        (replace(SHAKEN, roundness=1.0, usual_reach=math.log(17), depth=0.2), Verdict.UNDO),
        (seen(0.1, 1.4, 30, 45), Verdict.BLURRED),
        (SHARP, Verdict.SHARP),
        (PORTRAIT, Verdict.SHARP),
        (STREAKY, Verdict.SHARP),
        (PIECE, Verdict.BLURRED),
    ],
    ids=["shake", "defocus", "no candidate helps", "sharp", "portrait", "streaky", "piece"],
)
def test_plain_cases_get_their_verdicts_by_the_shipped_weights(features, verdict):
    assert decide(Chances.of(features)) is verdict


@pytest.mark.parametrize(
    ("right", "sharp", "harm", "verdict"),
    [
        (0.45, 0.05, -0.5, Verdict.UNDO),
        (0.45, 0.05, 0.1, Verdict.BLURRED),
        (0.7, 0.2, 0.2, Verdict.UNSURE),
        (0.11, 0.88, -0.1, Verdict.SHARP),
    ],
)
def test_a_trial_settles_a_doubt_either_way(right, sharp, harm, verdict):
    assert Chances(right, sharp).needs_trial()
    assert decide(Chances(right, sharp, best_gain=0.4), harm) is verdict


def test_there_is_no_trial_that_could_not_change_the_verdict():
    assert not Chances(0.05, 0.05).needs_trial()
    skipped = 0
    for right, sharp, turns in product((0.2, 0.6, 0.7, 0.8, 0.95), (0.01, 0.05, 0.2), (0, 1)):
        if not (chances := Chances(right, sharp, best_gain=0.6, turns=turns)).needs_trial():
            skipped += 1
            assert {decide(chances, harm) for harm in (None, -0.5, 0.0, 0.1)} == {Verdict.UNDO}
    assert skipped >= 6


def test_a_doubtful_turn_is_undone_only_if_its_trial_shows_a_gain():
    # A sharp middle with soft surroundings can pass for a turn.
    chances = Chances(0.4, 0.05, best_gain=0.8, turns=1)
    assert [decide(chances, harm) for harm in (-0.3, 0.0)] == [Verdict.UNDO, Verdict.BLURRED]


def test_only_a_clear_case_ends_the_search():
    assert Chances.of(SHAKEN).is_clear and Chances.of(SHARP).is_clear
    assert not Chances.of(replace(SHAKEN, gain=0.3, best_gain=0.6, dips=0)).is_clear


@pytest.mark.parametrize(
    ("kernel", "words"), [(dc.kernels.disk(5), "a round blur"), (SHAKE, "camera shake")]
)
def test_a_free_shape_is_called_shake_only_if_it_is_a_trail(kernel, words):
    assert dc.Estimate.of_shape(kernel, "shake", 0.9, (), 0).description.startswith(words)
