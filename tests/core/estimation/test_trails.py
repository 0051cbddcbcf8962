"""Picking the trails of lights with no help."""

import numpy as np
import pytest

import deblur_core as dc
from deblur_core.arrays.running import silent
from deblur_core.estimation.candidates.trails import trails_in
from deblur_core.estimation.kernel_fit import likeness
from deblur_core.estimation.proposers import light_trails
from deblur_core.estimation.pyramid import Pyramid
from deblur_core.estimation.search import Search
from tests.shots import SHAKE, through_a_camera

LAMPS = (70, 80), (90, 230), (220, 110), (240, 250)


def street(astronaut, kernel, dimmed=0.01):
    light = dimmed * astronaut[:320, 80:400] ** 2.2
    light[*np.transpose(LAMPS)] = 30
    return through_a_camera(light, kernel)[1]


def test_lamps_that_were_shaken_give_the_kernel_and_rule_out_a_sharp_photo(astronaut):
    photo = street(astronaut, SHAKE)
    assert [trail.twins for trail in trails_in(photo)] == [3] * 4
    search = Search(Pyramid(photo), "auto", may_vary=False)
    assert search.ranking.features().false_edges
    assert max(likeness(one.kernel, SHAKE) for one in light_trails(search, silent)) > 0.95


@pytest.mark.parametrize(
    ("kernel", "dimmed"),
    [(dc.kernels.gaussian(0.8), 0.01), (dc.kernels.disk(3), 0.01), (SHAKE, 1)],
    ids=["steady", "out of focus", "by day"],
)
def test_dots_and_daylight_give_no_trails(astronaut, kernel, dimmed):
    assert trails_in(street(astronaut, kernel, dimmed)) == []
