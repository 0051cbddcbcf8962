"""Heavy JPEG, grain and dust."""

import io

import numpy as np
import pytest
from PIL import Image
from scipy import ndimage

import deblur_core as dc
from deblur_core.arrays.images import quantise
from deblur_core.photos.wear import blocks, grain
from deblur_core.photos.wear.dust import find_dust

STREAK, DISK = dc.kernels.motion(11, 70), dc.kernels.disk(3.5)
CLEAN = dc.Assumptions(blocks=False, grain=False, dust=False)


@pytest.fixture(scope="module")
def scene(camera):
    return camera[50:230, 140:340]


def shot(scene, kernel, sigma=0.004):
    return ndimage.convolve(scene, kernel) + np.random.default_rng(0).normal(0, sigma, scene.shape)


def compressed(image, quality):
    file = io.BytesIO()
    Image.fromarray(quantise(image)).save(file, "JPEG", quality=quality)
    return Image.open(file)


def grainy(image, size, sigma=0.02):
    noise = ndimage.gaussian_filter(np.random.default_rng(1).normal(size=image.shape), size)
    return quantise(image + sigma * noise / noise.std())


def gain(scene, photo, kernel, **options):
    result = dc.restore(photo, kernel, **options).image
    return dc.metrics.psnr(scene, result) - dc.metrics.psnr(scene, photo)


@pytest.mark.parametrize("quality", [20, 40, 70])
def test_the_files_step_is_read_from_a_cropped_copy_of_its_pixels(scene, quality):
    file = compressed(shot(scene, STREAK), quality)
    table = file.quantization[0]
    assert blocks.quantisation_step(np.array(file)[3:, 5:] / 255) == (table[1] + table[8]) / 2


def test_heavy_jpeg_is_allowed_for(scene):
    photo = np.array(compressed(shot(scene, STREAK), 25))
    assert gain(scene, photo, STREAK) > max(2, gain(scene, photo, STREAK, assume=CLEAN) + 0.5)


@pytest.mark.parametrize("size", [0.65, 0.9, 1.25])
def test_the_grains_size_is_found_and_its_level_to_a_factor_of_two(scene, size):
    found, _ = grain.fitted(grainy(shot(scene, STREAK, 0), size) / 255, STREAK)
    assert found.size == size
    # White noise under a Gaussian keeps 1 / (4π size²) of its variance.
    assert 0.5 < found.level / (0.02 * size * (4 * np.pi) ** 0.5) < 1.3


def test_grain_is_allowed_for(scene):
    photo = grainy(shot(scene, STREAK), 1)
    assert gain(scene, photo, STREAK) > max(2, gain(scene, photo, STREAK, assume=CLEAN) + 0.5)


def test_some_grain_is_kept_so_that_plain_parts_are_not_waxy(scene):
    photo, sky = grainy(shot(scene, STREAK), 1), np.s_[5:35, 150:195]
    restored = dc.restore(photo, STREAK).image
    before, after = (ndimage.laplace(one[sky]).ravel() for one in (photo / 255, restored))
    assert 0.25 < after.std() / before.std() < 0.6 and np.corrcoef(before, after)[0, 1] > 0.7


def test_dust_is_left_as_it_is_and_does_not_ring(scene):
    clean, marks = quantise(shot(scene, DISK)), np.zeros(scene.shape, bool)
    marks[*np.random.default_rng(2).integers(10, 170, (2, 15))] = True
    marks = ndimage.binary_dilation(marks)
    marks[np.arange(20, 120), 30 + np.arange(100) // 4] = True
    photo = np.where(marks, np.where(clean > 128, 10, 245), clean).astype(np.uint8)
    result, wanted = dc.restore(photo, DISK), dc.restore(clean, DISK).image
    assert result.image[marks] == pytest.approx(photo[marks] / 255)
    ring = ndimage.binary_dilation(marks, iterations=8) & ~find_dust(photo)
    rung = dc.restore(photo, DISK, assume=CLEAN).image
    assert np.std((result.image - wanted)[ring]) < np.std((rung - wanted)[ring]) / 3
    assert "dust" in result.notes[0]
    assert find_dust(photo).mean() < 0.05


def test_fine_detail_and_stars_are_no_dust(scene, astronaut):
    stars = np.full((120, 120), 0.05)
    stars[*np.random.default_rng(3).integers(5, 115, (2, 20))] = 0.9
    for photo in scene, astronaut, shot(scene, STREAK), stars:
        assert find_dust(photo) is None


@pytest.mark.parametrize(("sigma", "quality"), [(0.003, 75), (0.01, 85), (0.02, 75), (0.01, 100)])
def test_an_ordinary_photo_is_restored_as_if_wear_were_not_looked_for(scene, sigma, quality):
    photo = np.array(compressed(shot(scene, STREAK, sigma), quality))
    looked, not_looked = dc.restore(photo, STREAK), dc.restore(photo, STREAK, assume=CLEAN)
    assert np.array_equal(looked.image, not_looked.image)


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "kind", "least"),
    [
        ("dust.png", "defocus", 3),
        ("quality_25.jpg", "motion", 3),
        ("grain.png", "motion", 2),
    ],
)
def test_a_worn_photos_blur_is_found_and_undone_unaided(public_data, name, kind, least):
    photo, truth = (
        dc.load_image(public_data / "trouble" / n) for n in (name, "worn_reference.png")
    )
    estimate = dc.estimate_kernel(photo)
    assert estimate.kind == kind
    truth = truth if photo.ndim == 3 else truth.mean(axis=2)
    assert gain(truth, photo, estimate) > least
