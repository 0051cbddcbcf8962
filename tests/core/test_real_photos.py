"""The photographic method, tiles, and finding the blur."""

import numpy as np
import pytest
from scipy import ndimage
from skimage import data

import deblur_core as dc
from assets.make_samples import shake
from benchmarks.quality import aligned_score, peer_score
from deblur_core import tiles
from deblur_core.estimation.kernel_fit import extent, nearest_streak
from deblur_core.images import from_linear, quantise, to_linear
from deblur_core.methods import Photographic, TotalVariation, photographic
from deblur_core.problem import Problem
from deblur_core.resample import resize
from deblur_core.restoration import solve
from tests.oracles import photograph, random

SHAKE = shake() / shake().sum()


def test_the_default_beats_total_variation_and_scikit_image(astronaut):
    truth, photo = photograph(astronaut[:256, 100:356], SHAKE, 0.01)
    ours = dc.metrics.psnr(truth, dc.restore(photo, SHAKE).image)
    assert ours > dc.metrics.psnr(truth, dc.restore(photo, SHAKE, TotalVariation()).image) + 0.5
    assert ours > peer_score(truth, photo, SHAKE) + 3


@pytest.mark.parametrize("spoil", ["clipped lights", "hot pixels", "a white rim"])
def test_what_no_blur_explains_does_not_ring(camera, spoil):
    scene, spots = 0.4 * camera[100:300, 100:300], (slice(40, 170, 45),) * 2
    if spoil == "clipped lights":
        scene[spots] = 150
    truth, photo = photograph(scene, SHAKE, 0.003)
    if spoil == "hot pixels":
        photo[spots] = 0.9
    if spoil == "a white rim":
        photo[0] = photo[:, -2:] = 0.95
    away = ndimage.maximum_filter(truth, 9) < 1
    ours, plain = (
        np.mean((dc.restore(photo, SHAKE, method).image - truth)[away] ** 2)
        for method in (Photographic(0.004), dc.methods.Tikhonov(0.002, "h1"))
    )
    assert ours < plain / 3


def test_linear_light_suits_a_blur_that_mixed_light(camera):
    truth = camera[100:300, 150:350]
    photo = dc.add_noise(from_linear(dc.blur(to_linear(truth), SHAKE, "open")), 0.003)
    linear, plain = (
        dc.metrics.psnr(
            truth[12:-12, 12:-12], dc.restore(photo, SHAKE, Photographic(0.003, flag)).image
        )
        for flag in (True, False)
    )
    assert linear > plain + 1


def test_tiles_add_up_to_the_whole():
    planes = random((3, 1700, 2100)).astype(np.float32)
    assert np.allclose(
        tiles.tiled(lambda part, _: part, planes, 9, lambda _: None), planes, atol=1e-6
    )


def test_tiles_and_a_preview_match_an_untiled_restoration(camera, monkeypatch):
    _, photo = photograph(np.hstack([camera, camera[:, ::-1], camera])[100:330], SHAKE, 0.005)
    problem = Problem(photo, SHAKE)
    whole = solve(problem, Photographic()).image
    region = slice(40, 200), slice(650, 850)
    outer, inner = tiles.widened(region, tiles.margin_for(25))
    preview = solve(problem.part(outer), Photographic()).image[inner]
    monkeypatch.setattr(photographic, "MOST_UNTILED", 0)
    tiled = solve(problem, Photographic()).image
    assert dc.metrics.psnr(tiled[region], preview) > 46
    assert np.sqrt(np.mean((tiled - whole)[:, 100:-100] ** 2, axis=0)).max() < 2 / 255


@pytest.mark.parametrize(
    ("kernel", "kind", "numbers"),
    [
        (dc.kernels.motion(22, 45), "motion", (22, 45)),
        (dc.kernels.disk(5.5), "defocus", (5.5,)),
        (dc.kernels.gaussian(2.5), "gaussian", (2.5,)),
    ],
)
def test_simple_blurs_are_named_and_measured(camera, kernel, kind, numbers):
    estimate = dc.estimate_kernel(photograph(camera[60:400, 100:440], kernel, 0.005, 92)[1])
    assert estimate.kind == kind
    assert estimate.numbers == pytest.approx(numbers, rel=0.08)
    assert kind != "motion" or estimate.description == "motion, 22 px at 45°"


def test_shake_is_undone_nearly_as_well_as_with_the_true_kernel(astronaut):
    truth, photo = photograph(astronaut[:340, 60:400], SHAKE, 0.005)
    blind = dc.restore(photo)
    assert "camera shake" in blind.notes[0]
    assert aligned_score(truth, blind.image) > aligned_score(truth, photo) + 6


def enlarged(image, factor):
    """Return the image as a phone would record it, with more pixels than detail."""
    shape = round(factor * image.shape[0]), round(factor * image.shape[1])
    return quantise(dc.add_noise(resize(image, shape, sharp=True), 0.004))


def test_shake_too_wide_to_see_close_up_is_found_and_undone(camera):
    truth, small = photograph(np.tile(camera, (2, 2))[:700, :800], SHAKE, 0.005)
    photo = enlarged(small, 3.5)
    estimate = dc.estimate_kernel(photo)
    assert estimate.kind == "shake"
    assert extent(estimate.kernel) == pytest.approx(3.5 * extent(SHAKE), rel=0.2)
    restored = resize(dc.restore(photo[:1050, :1050], estimate).image, (300, 300), sharp=True)
    truth, small = truth[:300, :300], small[:300, :300]
    assert aligned_score(truth, restored) > aligned_score(truth, small) + 3


def test_a_wide_streak_keeps_its_angle_and_scales_its_length(camera):
    small = photograph(camera, dc.kernels.motion(25, 120), 0.005, 90)[1]
    estimate = dc.estimate_kernel(enlarged(small, 5))
    assert (estimate.kind, estimate.numbers) == ("motion", pytest.approx((125, 120), rel=0.03))


def test_a_large_sharp_photo_is_left_alone_at_both_scales(astronaut):
    assert dc.estimate_kernel(np.tile(astronaut, (3, 4, 1))).kind == "sharp"


@pytest.mark.parametrize("load", [data.page, data.coins, data.chelsea])
def test_a_sharp_photo_is_left_alone(load):
    result = dc.restore(load())
    assert "sharp already" in result.notes[0]
    assert dc.metrics.mse(load(), result.image) == 0


@pytest.mark.parametrize(
    "photo",
    [
        random((200, 200)),
        np.ones((99, 99, 3)),
        np.zeros((1, 1)),
        np.tile(np.linspace(0, 1, 99), (99, 1)),
    ],
    ids=["noise", "white", "one pixel", "ramp"],
)
def test_a_hopeless_photo_is_called_so(photo):
    estimate = dc.estimate_kernel(photo)
    assert (estimate.kind, estimate.confidence) == ("hopeless", 0)
    assert np.array_equal(dc.restore(photo, estimate).image, photo)


def test_a_pair_gives_the_kernel_despite_a_shift_and_another_exposure(camera):
    blurred = 0.7 * dc.blur(camera, SHAKE) + 0.1
    photo, sharp = dc.add_noise(blurred[94:394, 109:409], 0.003), camera[100:400, 100:400]
    estimate = dc.estimate_kernel(photo, sharp=sharp)
    predicted = 0.7 * dc.blur(sharp, estimate.kernel) + 0.1
    assert np.std((predicted - photo)[30:-30, 30:-30]) < 0.0035
    restored = (dc.restore(photo, estimate).image - 0.1) / 0.7
    assert dc.metrics.psnr(sharp[25:-25, 25:-25], restored[25:-25, 25:-25]) > 28


def test_a_pair_that_is_none_is_refused(camera, astronaut):
    with pytest.raises(dc.DeblurError, match="same scene"):
        dc.estimate_kernel(dc.blur(camera, SHAKE), sharp=astronaut)
    with pytest.raises(dc.DeblurError, match="same size"):
        dc.estimate_kernel(camera, sharp=camera[1:])


def test_real_photos_get_the_blurs_that_their_sources_give(public_data):
    plate, text = (
        dc.estimate_kernel(dc.load_image(public_data / "real" / f"opencv_{name}.jpg"))
        for name in ("licenseplate_motion", "text_defocus")
    )
    assert plate.description == "motion, 22 px at 45°"
    assert text.numbers == pytest.approx((9.5,), abs=0.5)
    photo = enlarged(dc.load_image(public_data / "real" / "opencv_text_defocus.jpg"), 1.5)
    assert dc.estimate_kernel(photo).numbers == pytest.approx((1.5 * 9.5,), abs=0.75)


@pytest.mark.parametrize(("length", "angle"), [(9, 90), (21, 30), (40, 135), (15, 2)])
def test_the_nearest_streak_to_a_softened_streak_is_itself(length, angle):
    kernel = dc.kernels.compose(dc.kernels.motion(length, angle), dc.kernels.gaussian(1))
    assert nearest_streak(kernel) == pytest.approx((length, angle), abs=0.5)
