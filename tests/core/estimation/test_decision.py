"""The search's chances, from a table."""

import math
from dataclasses import replace

import pytest

import deblur_core as dc
from deblur_core.estimation.decision import SURE, Chances, Features
from deblur_core.estimation.estimate import left_alone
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
    ("sharp", "kind", "words"),
    [
        (0.01, "hopeless", "it looks blurred"),
        (0.3, "hopeless", "it may be soft"),
        (0.84, "hopeless", "it may be soft"),
        (0.85, "sharp", "it looks sharp already"),
    ],
)
def test_a_photo_that_is_left_alone_is_called_only_what_is_likely(sharp, kind, words):
    assert left_alone(sharp).kind == kind and left_alone(sharp).description.startswith(words)


@pytest.mark.parametrize(
    ("features", "is_right", "is_sharp"),
    [
        (SHAKEN, True, False),
        (replace(SHAKEN, roundness=1.0, usual_reach=math.log(17), depth=0.2), True, False),
        (seen(0.1, 1.4, 30, 45), False, False),
        (SHARP, False, True),
        (replace(SHARP, false_edges=True), False, False),
        (PORTRAIT, False, True),
        (STREAKY, False, True),
        (PIECE, False, False),
    ],
    ids=["shake", "defocus", "none helps", "sharp", "trails", "portrait", "streaky", "piece"],
)
def test_plain_cases_get_their_chances_by_the_shipped_weights(features, is_right, is_sharp):
    chances = Chances.of(features)
    assert (chances.right >= 2 / 3, chances.sharp >= SURE) == (is_right, is_sharp)


def test_only_a_clear_case_ends_the_search():
    assert Chances.of(SHAKEN).is_clear and Chances.of(SHARP).is_clear
    assert not Chances.of(replace(SHAKEN, gain=0.3, best_gain=0.6, dips=0)).is_clear


@pytest.mark.parametrize(
    ("kernel", "words"), [(dc.kernels.disk(5), "a round blur"), (SHAKE, "camera shake")]
)
def test_a_free_shape_is_called_shake_only_if_it_is_a_trail(kernel, words):
    assert dc.Estimate.of_shape(kernel, "shake", 0.9, (), 0).description.startswith(words)


def test_a_plain_turn_takes_away_the_chance_that_a_photo_is_sharp():
    assert Chances.of(SHARP).sharp > 0.85
    assert Chances.of(replace(SHARP, has_turned=0.9)).sharp < 0.15
