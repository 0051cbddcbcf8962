"""The map of a photo's blur, and restoring one thing in it."""

from dataclasses import replace

import numpy as np
import pytest

import deblur_core as dc
from deblur_core import estimation
from deblur_core.arrays.images import quantise
from deblur_core.arrays.resample import resize
from deblur_core.estimation import Survey, Thing
from deblur_core.estimation.estimate import left_alone
from deblur_core.metrics import psnr
from deblur_core.restoration import Restoration, Several, preview_copy
from tests.layers import BACKGROUND, LEFT, RADIUS, RIGHT, distance, layered

DISK = dc.kernels.disk(4)
SHARP, PHOTO = layered((LEFT, DISK))
INSIDE, FAR = distance(LEFT) < RADIUS, distance(LEFT) > RADIUS + 32


def gain(sharp, photo, image, where):
    return psnr(sharp[where], image[where].clip(0, 1)) - psnr(sharp[where], photo[where])


def known(middle, kernel):
    thing = Thing(distance(middle)[2::4, 2::4] < RADIUS, 2.0)
    return dc.Estimate(kernel, "defocus", "", 1, (), 0.008, (), True, chosen=True, thing=thing)


@pytest.mark.parametrize("form", [np.asarray, quantise, lambda photo: photo[:-3, :-5, 1]])
def test_the_map_is_high_on_the_blurred_thing_and_low_elsewhere(form):
    photo = form(PHOTO)
    reach, frame = dc.blur_map(photo), np.s_[: len(photo), : photo.shape[1]]
    assert reach.shape == photo.shape[:2] and reach.dtype == np.float32
    # The disk is 8 px across, and the portrait under it is a little soft itself.
    assert 6 < np.median(reach[INSIDE[frame]]) < 20
    assert np.quantile(reach[FAR[frame]], 0.9) < np.quantile(reach[INSIDE[frame]], 0.1)


def test_the_map_of_a_large_photo_is_in_its_own_pixels():
    tiled = np.tile(PHOTO, (2, 2, 1))
    small, large = (dc.blur_map(one) for one in (tiled, resize(tiled, (3 * 448, 3 * 768))))
    assert 2 < np.quantile(large, 0.9) / np.quantile(small, 0.9) < 5


def test_a_plain_photo_has_a_map_and_nothing_to_sharpen():
    plain = np.full((64, 80), 0.5)
    assert np.isfinite(dc.blur_map(plain)).all()
    result = dc.restore(plain, dc.estimate_kernel(plain, at=(5, 5)))
    assert "no detail" in result.notes[0] and np.array_equal(result.image, plain)


def test_the_outline_follows_the_thing():
    inside = Survey.of(PHOTO).thing_at(LEFT[1] / 384, LEFT[0] / 224).inside
    true = INSIDE[2::4, 2::4]
    assert (inside & true).sum() / (inside | true).sum() > 0.75


@pytest.mark.parametrize("kernel", [DISK, dc.kernels.motion(13, 30)], ids=["defocus", "motion"])
def test_a_tapped_thing_is_sharpened_with_no_halo_and_the_rest_is_untouched(kernel):
    sharp, photo = layered((LEFT, kernel))
    result = dc.restore(photo, dc.estimate_kernel(photo, at=LEFT))
    assert result.notes[0].startswith("What you pointed at was sharpened. Found")
    assert gain(sharp, photo, result.image, INSIDE) > 0.7
    assert gain(sharp, photo, result.image, abs(distance(LEFT) - RADIUS) < 10) > 0
    assert np.array_equal(result.image[FAR], photo[FAR])


def test_too_wide_a_gaussian_draws_no_halo():
    photo = np.full(INSIDE.shape, 0.3, np.float32)
    photo[:, 90:] = 0.6
    # Without noise, the two flat sides would be taken for bars.
    photo = quantise(dc.add_noise(dc.blur(photo, dc.kernels.gaussian(2), "reflect"), 0.01)) / 255
    guess = replace(known(LEFT, dc.kernels.gaussian(4)), kind="gaussian", chosen=False)
    image = dc.restore(photo, guess, dc.methods.Learned(weight=0.01)).image
    before, after = (one[100:124].mean(axis=0) for one in (photo, image))
    assert np.diff(after).max() > 1.2 * np.diff(before).max()
    assert np.diff(after).argmax() == pytest.approx(89, abs=1)
    assert after.min() > 0.275 and after.max() < 0.625


def test_a_tap_on_what_is_sharp_changes_nothing():
    estimate = dc.estimate_kernel(PHOTO, at=RIGHT)
    assert not estimate.is_usable
    assert np.array_equal(dc.restore(PHOTO, estimate).image, PHOTO)


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ({"at": (500, 5)}, "row is too large"),
        ({"at": 5}, "as .row, column"),
        ({"at": (5, 5), "light": (5, 5)}, "no light"),
    ],
)
def test_a_bad_point_is_refused(arguments, words):
    with pytest.raises(dc.DeblurError, match=words):
        dc.estimate_kernel(PHOTO, **arguments)


def test_several_things_each_get_their_own_blur_and_none_is_sharpened_twice():
    streak = dc.kernels.motion(11, 80)
    sharp, photo = layered((LEFT, DISK), (RIGHT, streak))
    samples, first, second = quantise(photo), known(LEFT, DISK), known(RIGHT, streak)
    again = replace(first, thing=first.thing.after([first.thing, second.thing]))
    method = dc.methods.Learned()
    each = [Restoration.planned(samples, one, method) for one in (first, second, again)]
    frame = Several(samples, each).recipe(50).frame(samples, None)
    for middle in LEFT, RIGHT:
        assert gain(sharp, photo, frame / 255, distance(middle) < RADIUS) > 2
    alone = quantise(dc.restore(samples, first).image)
    assert np.abs(frame.astype(int) - alone)[INSIDE].max() <= 1


def test_only_a_photo_that_is_sharp_in_part_invites_a_tap(monkeypatch):
    verdict = left_alone(0.9)
    monkeypatch.setattr(estimation, "estimate_at_either_scale", lambda *_: verdict)
    portrait = PHOTO.copy()
    portrait[:, :250] = dc.blur(SHARP, dc.kernels.disk(7), "reflect")[:, :250]
    estimate = dc.estimate_kernel(portrait)
    assert estimate.kind == "sharp" and "part of it is sharp" in str(estimate)
    assert str(dc.estimate_kernel(BACKGROUND)) == str(verdict)


@pytest.mark.parametrize("shape", [(1, 1), (3, 90), (15, 15)])
def test_a_tiny_photo_is_declined(shape):
    photo = PHOTO[: shape[0], : shape[1]]
    assert "too small" in str(dc.estimate_kernel(photo, at=(0, 0)))
    with pytest.raises(dc.DeblurError, match="16 px a side"):
        dc.blur_map(photo)


def test_a_thing_in_a_large_photo_is_the_same_in_a_window_and_alone_changes_in_the_preview():
    samples = quantise(np.pad(PHOTO, ((0, 896), (0, 768), (0, 0)), "symmetric"))
    estimate = known(LEFT, DISK)
    thing = replace(estimate.thing, inside=np.pad(estimate.thing.inside, ((0, 224), (0, 192))))
    plan = Restoration.planned(samples, replace(estimate, thing=thing), dc.methods.Learned())
    frame, spot, copy = plan.frame(), np.s_[100:300, 50:250], preview_copy(samples)
    assert gain(SHARP, PHOTO, frame[:224, :384] / 255, INSIDE) > 2
    assert np.abs(plan.window(spot).astype(int) - frame[spot]).max() <= 1
    changed = np.argwhere(plan.preview(copy) != copy)[:, :2] * len(samples) / len(copy)
    assert 60 < np.hypot(*(changed - LEFT).T).max() < RADIUS + 16
