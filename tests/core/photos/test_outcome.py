"""The sentence that a restoration's signs give."""

import pytest

import deblur_core as dc
from deblur_core.estimation import Estimate
from deblur_core.restoration.outcome import Signs


@pytest.mark.parametrize(
    ("signs", "start", "reservation"),
    [
        (Signs(harm=-0.5, kept=1, confidence=0.95), "The photo is sharper.", ""),
        (Signs(harm=-0.05, kept=1, confidence=0.95), "The photo is partly", "ripples may be left"),
        (Signs(harm=-0.5, kept=0.7, confidence=0.95), "The photo is partly", "parts did not fit"),
        (Signs(harm=-0.9, kept=1, confidence=0.7), "The photo is partly", "ripples may be left"),
        (Signs(harm=-0.9, kept=1, confidence=0.4), "The photo is partly", "can make a photo worse"),
        (Signs(harm=-0.9, kept=0.7, confidence=0.4), "The photo is partly", "only a guess"),
    ],
)
def test_the_sentence_owns_up_to_the_gravest_doubt(signs, start, reservation):
    estimate = Estimate.of_shape(dc.kernels.motion(15, 30), "shake", signs.confidence, (), 0)
    sentence = signs.sentence(estimate)
    assert sentence.startswith(start) and reservation in sentence
    assert ("Try pointing" in sentence) == bool(reservation)
    assert ("only a guess" in sentence) == ("low confidence" in sentence)
