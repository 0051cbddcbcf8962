"""A thing laid over a restoration of the whole photo."""

import numpy as np
import pytest
from skimage import data

import deblur_core as dc
from deblur_core.arrays.images import quantise
from deblur_core.estimation import Thing
from deblur_core.metrics import psnr
from deblur_core.restoration import Restoration, Several, betters

SHARP, DISK = data.astronaut()[:200, 130:330] / np.float32(255), dc.kernels.disk(4)
PHOTO = quantise(dc.add_noise(dc.blur(SHARP, DISK, "reflect"), 0.004))
FACE, CORNER = np.s_[90:150, 65:125], np.s_[0:40, 0:40]


def planned(kernel, is_thing=False):
    inside = np.zeros((20, 20), bool)
    inside[7:17, 5:14] = True
    thing = Thing(inside, 0.8) if is_thing else None
    estimate = dc.Estimate(kernel, "defocus", "", 1.0, chosen=True, thing=thing)
    return Restoration.planned(PHOTO, estimate, dc.methods.Learned())


@pytest.mark.parametrize(
    ("of_whole", "of_thing", "is_better"),
    [(DISK, dc.kernels.gaussian(2), False), (dc.kernels.motion(15, 0), DISK, True)],
)
def test_a_thing_betters_the_whole_result_where_it_is_nearer_the_truth(
    of_whole, of_thing, is_better
):
    ground, own = planned(of_whole), planned(of_thing, True)
    scores = [psnr(SHARP[FACE], one.frame()[FACE]) for one in (own, ground)]
    assert betters(own, ground, PHOTO) == (scores[0] > scores[1]) == is_better


def test_a_thing_takes_the_grounds_place_and_is_not_sharpened_twice():
    ground, own = planned(dc.kernels.motion(15, 0)), planned(DISK, True)
    both = Several(PHOTO, [own], ground)
    frame = both.frame(50)
    assert np.array_equal(frame[FACE], own.frame()[FACE])
    assert np.array_equal(frame[CORNER], ground.frame()[CORNER])
    assert np.array_equal(both.recipe(50).frame(PHOTO, None), frame)
    for region in CORNER, np.s_[50:120, 30:100]:
        assert np.array_equal(both.window(region, 50), frame[region])
