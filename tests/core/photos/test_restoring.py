"""The two methods for real photos, given the kernel."""

from importlib import resources

import numpy as np
import pytest
from scipy import ndimage, signal
from skimage import data

import deblur_core as dc
from benchmarks.quality import peer_score
from deblur_core.arrays.images import from_linear, to_linear
from deblur_core.methods import Learned, Photographic, TotalVariation
from tests.oracles import photograph
from tests.shots import SHAKE, by_night, through_a_camera

both = pytest.mark.parametrize("kind", [Learned, Photographic])


@both
@pytest.mark.slow
def test_it_beats_total_variation_and_scikit_image(astronaut, kind):
    truth, photo = photograph(astronaut[:256, 100:356], SHAKE, 0.01)
    ours = dc.metrics.psnr(truth, dc.restore(photo, SHAKE, kind()).image)
    assert ours > dc.metrics.psnr(truth, dc.restore(photo, SHAKE, TotalVariation()).image) + 0.5
    assert ours > peer_score(truth, photo, SHAKE) + 3


@both
@pytest.mark.parametrize("spoil", ["clipped lights", "hot pixels", "a white rim"])
@pytest.mark.slow
def test_what_no_blur_explains_does_not_ring(camera, kind, spoil):
    scene, spots = 0.4 * camera[100:300, 100:300], (slice(40, 170, 45),) * 2
    if spoil == "clipped lights":
        scene[spots] = 150
    truth, photo = photograph(scene, SHAKE, 0.003)
    if spoil == "hot pixels":
        photo[spots] = 0.9
    if spoil == "a white rim":
        photo[0] = photo[:, -2:] = 0.95
    away = (ndimage.maximum_filter(truth, 9) < 1) & (photo != np.float32(0.95))
    ours, plain = (
        np.mean((dc.restore(photo, SHAKE, method).image - truth)[away] ** 2)
        for method in (kind(0.004), dc.methods.Tikhonov(0.002, "h1"))
    )
    assert ours < plain / 3


@both
def test_linear_light_suits_a_blur_that_mixed_light(camera, kind):
    truth = camera[100:300, 150:350]
    photo = dc.add_noise(from_linear(dc.blur(to_linear(truth), SHAKE, "open")), 0.003)
    linear, plain = (
        dc.metrics.psnr(truth[12:-12, 12:-12], dc.restore(photo, SHAKE, kind(0.003, flag)).image)
        for flag in (True, False)
    )
    assert linear > plain + 1


@pytest.mark.parametrize("kernel", [SHAKE, dc.kernels.disk(4)], ids=["shake", "defocus"])
@pytest.mark.slow
def test_the_curve_is_told_from_the_photo_unless_it_is_forced(astronaut, kernel):
    scene = astronaut[100:320, 100:320]
    light, values = (
        through_a_camera(to_linear(scene), kernel)[1],
        photograph(scene, kernel, 0.005)[1],
    )
    assert dc.restore(light, kernel).method.linear_light is True
    assert dc.restore(values, kernel).method.linear_light is False
    assert dc.restore(light, kernel, Learned(linear_light=False)).method.linear_light is False


def test_lamps_come_out_as_points_with_no_dark_rings():
    truth, photo = through_a_camera(by_night(np.full((220, 220, 3), 0.5), lamps=6), SHAKE)
    image, sky = dc.restore(photo, SHAKE).image.mean(axis=2), np.median(truth)
    away = ndimage.maximum_filter(truth.mean(axis=2), 5) < 1.1 * sky
    assert np.mean(photo.mean(axis=2)[away] > 2 * sky) > 0.004
    assert np.mean(image[away] > 2 * sky) < 0.0004
    assert ndimage.uniform_filter(image, 2).min() > sky / 2


def test_stars_get_no_dark_rings():
    rng, light = np.random.default_rng(1), np.full((160, 160), 0.08)
    light[*rng.integers(10, 150, (2, 25))] = 10 ** rng.uniform(0, 2.3, 25)
    kernel = dc.kernels.gaussian(1.6)
    assert dc.restore(photograph(light, kernel, 0.004)[1], kernel).image.min() > 0.04


def test_a_step_blurred_in_light_grows_no_stripes():
    light, kernel = np.tile(np.where(np.arange(104) < 52, 0.03, 0.7), (104, 1)), dc.kernels.disk(4)
    photo = np.round(255 * from_linear(dc.blur(light, kernel, "open"))) / 255
    image = dc.restore(photo, kernel).image
    assert max(np.ptp(image[:, :44]), np.ptp(image[:, 52:])) < 0.05


@pytest.mark.parametrize("scene", ["print", "noise"])
@pytest.mark.parametrize("kernel", [SHAKE, dc.kernels.disk(3)], ids=["shake", "defocus"])
@pytest.mark.slow
def test_the_learned_result_blurs_back_to_the_photo(scene, kernel):
    sharp = data.page() / 300 if scene == "print" else np.full((190, 190), 0.5)
    _, photo = photograph(sharp, kernel, 0.01)
    image = dc.restore(photo, kernel, Learned()).image
    rim = len(kernel) // 2
    rest = signal.fftconvolve(image, kernel, "valid") - photo[rim:-rim, rim:-rim]
    assert rest.std() < 1.1 * 0.01
    if scene == "noise":
        assert image.std() < 0.003


def test_the_weights_fit_in_five_megabytes():
    files = list((resources.files("deblur_core.photos") / "weights").iterdir())
    assert 0 < sum(len(file.read_bytes()) for file in files) < 5e6


@both
def test_an_image_that_is_not_scaled_to_one_is_restored_alike(camera, kind):
    truth, photo = photograph(camera[100:250, 200:350], SHAKE, 0.005)
    usual = dc.metrics.psnr(truth, dc.restore(photo, SHAKE, kind()).image)
    assert dc.metrics.psnr(truth, dc.restore(255 * photo, SHAKE, kind(1.3)).image / 255) > usual - 1


def test_strength_scales_the_weight_tenfold_each_way(camera):
    photo = photograph(camera[100:180, 200:280], SHAKE, 0.01)[1]
    gentle, usual, sharp = (
        dc.restore(photo, SHAKE, strength=s).method.weight for s in (0, 50, 100)
    )
    assert (gentle, sharp) == pytest.approx((10 * usual, usual / 10))
    with pytest.raises(dc.DeblurError, match="strength is too large"):
        dc.restore(photo, SHAKE, strength=101)
