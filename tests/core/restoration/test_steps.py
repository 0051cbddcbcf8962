import pickle
from dataclasses import replace

import numpy as np
import pytest

import deblur_core as dc
from deblur_core.arrays.images import quantise
from deblur_core.arrays.resample import reduced, resize
from deblur_core.restoration import Dab, Part, Restoration, glimpse, painted, preview_copy

KERNEL = dc.kernels.motion(9, 20)
ESTIMATE = dc.Estimate(KERNEL, "motion", "", 1.0, chosen=True)
BRUSH = 0.04
BOX = Part(((0.25, 0.2), (0.6, 0.7)), (), 1.25)
DABS = Part((), (Dab(0.3, 0.3, BRUSH), Dab(0.33, 0.33, BRUSH), Dab(0.7, 0.8, BRUSH)), 1.25)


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


def test_each_dab_has_its_own_size_and_an_eraser_takes_paint_away():
    dabs = Dab(0.25, 0.5, 0.1), Dab(0.75, 0.5, 0.05), Dab(0.25, 0.5, 0.05, False)
    mask = painted(np.zeros((200, 400), bool), dabs)
    assert mask[:, :200].sum() == pytest.approx(np.pi * (40**2 - 20**2), rel=0.02)
    assert mask[:, 200:].sum() == pytest.approx(np.pi * 20**2, rel=0.02)
    one = Part((), (*dabs, Dab(0.25, 0.5, 0.11, False)), 2)
    assert one.corners == pytest.approx(np.array([[0.7, 0.4], [0.8, 0.6]]), abs=0.01)
    assert Part((), (dabs[1], dabs[1]._replace(adds=False)), 2).is_empty and not one.is_empty


@pytest.mark.slow
def test_a_large_photo_under_a_wide_blur_is_glimpsed_and_then_solved_once(astronaut, monkeypatch):
    truth, kernel = resize(astronaut[..., 1], (1100, 1100)), dc.kernels.disk(16)
    photo = quantise(dc.add_noise(dc.blur(truth, kernel, "reflect"), 0.004))
    estimate = dc.Estimate(kernel, "defocus", "", 0.9, error=0.002, linear_light=False)
    copy, small = preview_copy(photo), preview_copy(truth)
    first = glimpse(photo, copy, estimate)
    assert dc.metrics.psnr(small, first) > dc.metrics.psnr(small, copy) + 2
    assert glimpse(photo, copy, replace(estimate, kernel=dc.kernels.disk(2))) is None

    restoration = Restoration.planned(photo, estimate, dc.methods.Learned())
    window = restoration.window(np.s_[500:600, 500:600])
    monkeypatch.delattr(dc.methods.Learned, "scenes")
    frame = restoration.frame()
    assert restoration.is_quick
    assert dc.metrics.psnr(truth, frame) > dc.metrics.psnr(truth, photo) + 3
    assert np.abs(frame[500:600, 500:600].astype(int) - window).max() <= 1
