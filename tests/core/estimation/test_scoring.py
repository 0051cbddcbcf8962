"""The scorer, and the step that proposes, on blurs made by SciPy."""

from dataclasses import replace

import numpy as np
import pytest
from scipy import ndimage

import deblur_core as dc
from deblur_core.estimation.candidate import UNTOUCHED, Candidate
from deblur_core.estimation.candidates.descent import Descent, evened
from deblur_core.estimation.candidates.learned_step import stepped
from deblur_core.estimation.candidates.shapes import spectrum_of
from deblur_core.estimation.kernel_fit import extent, likeness, span
from deblur_core.estimation.pyramid import Pyramid
from deblur_core.estimation.scoring.crops import Crops
from deblur_core.estimation.scoring.ranking import ONE_BLUR, Ranking
from tests.oracles import photograph
from tests.shots import SHAKE


def unit(kernel):
    return (kernel / kernel.sum()).astype(np.float32)


DOT_WITH_A_TRAIL = unit(SHAKE + 1.5 * (SHAKE.max() == SHAKE))
MISTAKES = {
    "a dot with a faint trail": DOT_WITH_A_TRAIL,
    "a part of the trail": unit(SHAKE * (np.indices(SHAKE.shape)[1] < SHAKE.shape[1] // 2)),
    "too thick": unit(ndimage.gaussian_filter(np.pad(SHAKE, 5), 2)),
    "a disk": dc.kernels.disk(7),
    "mirrored": SHAKE[::-1],
    "turned half round": np.flip(SHAKE),
    "untouched": UNTOUCHED.kernel,
}


@pytest.fixture(scope="module")
def shaken(astronaut):
    return Pyramid(photograph(astronaut[:300, 80:380], SHAKE, 0.005)[1])


@pytest.mark.parametrize("name", MISTAKES)
def test_the_true_kernel_outranks_each_usual_mistake(shaken, name):
    true, wrong = Candidate("shake", SHAKE), Candidate("shake", MISTAKES[name])
    scores = Crops(shaken, 0, 4).scores([true, wrong])
    assert scores[true].gain > scores[wrong].gain
    assert scores[true].regret < scores[wrong].regret


def test_only_a_search_from_another_start_lends_support(shaken):
    first, ranking = Candidate("shake", SHAKE), Ranking(shaken, 1)
    ranking.add([first, replace(first, is_exact=True), Candidate("shake", SHAKE[::-1])])
    assert ranking.features(first).support < 0.3
    ranking.add([Candidate("shake", SHAKE)])
    assert ranking.features(first).support == 1


def test_the_true_kernels_zeros_show_in_the_spectrum_and_a_dots_do_not(shaken):
    true, dot = Candidate("shake", SHAKE), Candidate("shake", DOT_WITH_A_TRAIL)
    ranking = Ranking(shaken, 1)
    ranking.add([dot, true])
    assert ranking.candidates == [true, dot]
    assert ranking.features(true).dips > ranking.features(dot).dips + 0.3


@pytest.mark.parametrize("orientation", range(8))
def test_a_step_keeps_the_true_kernel_in_every_orientation(shaken, orientation):
    assert likeness(stepped(shaken.at(0).cut_to(8), SHAKE, 40, orientation), SHAKE) > 0.95


@pytest.mark.parametrize("kernel", [SHAKE, dc.kernels.disk(3), dc.kernels.gaussian(1.5)])
def test_no_blur_gains_on_a_sharp_photo(astronaut, kernel):
    one = Candidate("shake", kernel)
    assert Crops(Pyramid(astronaut[:300, 80:380]), 0, 4).scores([one])[one].gain < 0


def test_a_search_that_drained_into_a_dot_recovers_the_trail(shaken):
    assert likeness(DOT_WITH_A_TRAIL, SHAKE) < 0.8
    found = Descent().refined(shaken, evened(DOT_WITH_A_TRAIL), 14)
    assert likeness(found.kernel, SHAKE) > 0.95


def test_a_search_stops_at_a_known_kernel_only_if_that_is_what_it_finds(shaken):
    assert Descent(known=[SHAKE]).from_nothing(shaken, 90).kernel is SHAKE
    found = Descent(known=[dc.kernels.disk(7)]).from_nothing(shaken, 90)
    assert np.array_equal(found.kernel, Descent().from_nothing(shaken, 90).kernel)


@pytest.mark.parametrize("is_drained", [False, True])
def test_a_streak_stands_for_a_drained_trail_only_if_the_spectrum_agrees(astronaut, is_drained):
    even = dc.kernels.motion(15, 0).astype(np.float32)
    drained = unit(even * np.linspace(1, 2.4, even.shape[1]) ** 2.5)
    pyramid = Pyramid(photograph(astronaut[:300, 80:380], [even, drained][is_drained], 0.005)[1])
    dips = spectrum_of(pyramid, 0, False).dips(even)
    free, streak = Candidate("shake", drained), Candidate("motion", even, (15, 0), dips=dips)
    assert likeness(even, drained) < ONE_BLUR
    ranking = Ranking(pyramid, 1)
    ranking.add([free, streak])
    ranking.candidates = [free, streak]
    ranking.simplify([streak])
    assert ranking.candidates[0] is (free if is_drained else streak)


def test_the_span_counts_a_faint_trail():
    kernel = np.full((1, 21), 1.0)
    kernel[0, 0] = 20
    assert (extent(kernel), span(kernel)) == (1, pytest.approx(21))
