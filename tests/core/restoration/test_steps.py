import pickle

import numpy as np
import pytest

import deblur_core as dc
from deblur_core.arrays.images import quantise
from deblur_core.arrays.resample import reduced
from deblur_core.restoration import Part, Restoration
from deblur_core.restoration.part import BRUSH

KERNEL = dc.kernels.motion(9, 20)
ESTIMATE = dc.Estimate(KERNEL, "motion", "", 1.0, chosen=True)
BOX = Part(((0.25, 0.2), (0.6, 0.7)), False, 1.25)
DABS = Part(((0.3, 0.3), (0.33, 0.33), (0.7, 0.8)), True, 1.25)


@pytest.fixture(scope="module")
def pair(astronaut):
    truth = astronaut[40:200, 130:330]
    return truth, quantise(dc.add_noise(dc.blur(truth, KERNEL), 0.003))


def restored(photo, part, method, region=None):
    restoration = Restoration.planned(photo, ESTIMATE, method, part=part)
    return restoration.window(region) if region else restoration.frame()


@pytest.mark.parametrize("method", [dc.methods.Learned(linear_light=False), dc.methods.Wiener()])
def test_a_box_is_sharpened_and_the_rest_is_untouched(pair, method):
    truth, photo = pair
    result, inside = restored(photo, BOX, method), BOX.region(photo.shape)
    before, after = (dc.metrics.psnr(truth[inside], one[inside]) for one in (photo, result))
    assert after > before + 3
    changed = (result != photo).any(axis=2)
    changed[BOX.region(photo.shape, faded=True)] = False
    assert not changed.any()


def test_paint_counts_under_the_brush_and_fades_gently_beyond_it():
    shape = 800, 1000
    region, shares = DABS.region(shape, faded=True), np.zeros(shape)
    shares[region] = DABS.shares(shape, region)
    assert shares[240, 300] == shares[640, 700 + round(800 * BRUSH)] == 1
    assert shares[640, 300] == 0
    assert max(np.abs(np.diff(shares, axis=axis)).max() for axis in (0, 1)) < 0.05


@pytest.mark.parametrize("part", [None, BOX, DABS])
@pytest.mark.slow
def test_a_spot_is_what_the_export_holds_there(pair, part):
    spot, method = np.s_[30:90, 45:120], dc.methods.Learned(linear_light=False)
    everything, alone = (restored(pair[1], part, method, region) for region in (None, spot))
    assert np.abs(everything[spot].astype(int) - alone).max() <= 1


def test_a_recipe_makes_the_frame_again_and_holds_no_pixels(pair):
    photo = pair[1]
    restoration = Restoration.planned(photo, ESTIMATE, dc.methods.Wiener(), part=BOX)
    sent = pickle.dumps(restoration.recipe(70))
    assert photo[0].tobytes() not in sent
    assert np.array_equal(pickle.loads(sent).frame(photo, None), restoration.frame(70))
    assert np.abs(255 * restoration.result(70).image - restoration.frame(70)).max() < 1


def test_a_preview_undoes_the_blur_at_the_size_of_its_copy(pair):
    truth, copy = (quantise(reduced(one, 2)) for one in pair)
    method = dc.methods.Learned(linear_light=False)
    preview = Restoration.planned(pair[1], ESTIMATE, method).preview(copy)
    assert dc.metrics.psnr(truth, preview) > dc.metrics.psnr(truth, copy) + 2
