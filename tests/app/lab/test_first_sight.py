"""What the lab opens on, and what it owns up to."""

from itertools import combinations

import numpy as np
import pytest
from PIL import ImageColor
from skimage.color import rgb2lab

import deblur_core as dc
from deblur_app.lab import current
from deblur_app.lab.experiment import method_for
from deblur_app.lab.workshop.mistaken import PAD, drawn
from deblur_app.visit import state
from deblur_app.visit.settings import DEFAULTS
from deblur_core.estimation.kernel_fit import likeness
from deblur_core.plots.figure import COLOURS
from tests.app.test_pages import SMALL, run


def opened(**changes):
    with state.acting_for(state.Visit(settings=DEFAULTS | changes, rung_seconds=600)):
        return current.experiment(), current.trial(current.experiment())


def test_it_opens_near_a_corner_that_restores_well():
    experiment, trial = opened()
    corner = experiment.choose(method_for(DEFAULTS).at("lcurve")).strength
    assert trial.psnr > experiment.psnr + 6
    assert opened(**{"tikhonov.weight": corner})[1].psnr > trial.psnr - 1
    assert trial.result.notes == ()


def test_a_rule_that_does_harm_is_named_and_a_persons_own_choice_is_not():
    harmful = {"kernel": "gaussian", "tikhonov.penalty": "l2", "tikhonov.weight": "lcurve"}
    _, trial = opened(**harmful)
    assert "worse than doing nothing" in trial.result.notes[-1]
    assert not opened(**harmful | {"tikhonov.weight": trial.result.method.weight})[1].result.notes


def test_a_rule_that_falls_back_says_so_on_its_button():
    app = run("explore", {"length": 1, "tikhonov.weight": "lcurve"}, SMALL)
    assert "L-curve corner → Auto" in app.button_group(key="rule.tikhonov.weight").options


@pytest.mark.parametrize("penalty", ["l2", "h2"])
def test_compare_says_which_penalty_has_the_weight_from_explore(penalty):
    app = run("compare", {"tikhonov.penalty": penalty, "contestants": ("h1",)}, SMALL)
    assert any(f"weight there is for {penalty.upper()}," in one.value for one in app.caption)


def test_no_two_lines_of_a_chart_are_nearly_one_colour():
    places = rgb2lab(np.array([ImageColor.getrgb(colour) for colour in COLOURS]) / 255)
    assert min(np.linalg.norm(a - b) for a, b in combinations(places, 2)) > 35


@pytest.mark.parametrize(("turn", "scale"), [(0, 0), (20, 0), (-10, 30)])
def test_a_drawn_straight_stroke_is_a_motion_kernel(turn, scale):
    kernel = drawn([(20, 50), (50, 50), (80, 50)], turn, scale)
    assert kernel.sum() == pytest.approx(1, abs=1e-5)
    assert likeness(kernel, dc.kernels.motion(0.6 * PAD * (1 + scale / 100), turn)) > 0.99
    assert drawn([(5, 5)]).max() == pytest.approx(1)
