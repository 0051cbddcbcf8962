"""The one decision, from a table."""

import math
from dataclasses import replace

import pytest

import deblur_core as dc
from deblur_core.estimation.decision import Chances, Features, Verdict, decide
from tests.shots import SHAKE

SHAKEN = Features(1.6, -0.5, math.log(14), math.log(22), 1.8, roundness=0.15, support=1, dips=0.8)
SHARP = Features(-0.5, 0.3, math.log(2), math.log(3), roundness=0.9, depth=0.3)
# The leader is a disk that suits the background, and wrecks the subject.
PORTRAIT = Features(0.1, 0.9, math.log(2.5), math.log(20), 0.6, roundness=1.0, depth=2.1)
# The leader is a dot with a faint trail, along a sharp scene's own streaks.
STREAKY = Features(0.2, 0.9, math.log(2.5), math.log(4), 0.4, roundness=0.02)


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
        (Features(0.1, 1.4, math.log(30), math.log(45)), Verdict.BLURRED),
        (SHARP, Verdict.SHARP),
        (PORTRAIT, Verdict.SHARP),
        (STREAKY, Verdict.UNSURE),
    ],
    ids=["shake", "defocus", "no candidate helps", "sharp", "portrait", "streaky"],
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
    assert Chances(right, sharp).needs_trial
    assert decide(Chances(right, sharp), harm) is verdict


def test_only_a_clear_case_ends_the_search():
    assert Chances.of(SHAKEN).is_clear and Chances.of(SHARP).is_clear
    assert not Chances.of(replace(SHAKEN, gain=0.3, best_gain=0.6, dips=0)).is_clear


@pytest.mark.parametrize(
    ("kernel", "words"), [(dc.kernels.disk(5), "a round blur"), (SHAKE, "camera shake")]
)
def test_a_free_shape_is_called_shake_only_if_it_is_a_trail(kernel, words):
    assert dc.Estimate.of_shape(kernel, "shake", 0.9, (), 0).description.startswith(words)
