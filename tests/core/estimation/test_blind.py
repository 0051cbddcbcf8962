"""Finding the blur from the photo alone."""

import io

import numpy as np
import pytest
from PIL import Image
from scipy import ndimage
from skimage import data

import deblur_core as dc
from benchmarks.quality import aligned_score
from deblur_core.arrays.images import quantise
from deblur_core.arrays.resample import resize
from deblur_core.estimation import scales
from deblur_core.estimation.kernel_fit import extent, likeness, nearest_streak
from deblur_core.estimation.loop import estimate_blind
from tests.oracles import photograph, random
from tests.shots import SHAKE, by_night, through_a_camera


@pytest.mark.parametrize(
    ("kernel", "kind", "numbers"),
    [
        (dc.kernels.motion(22, 45), "motion", (22, 45)),
        (dc.kernels.disk(5.5), "defocus", (5.5,)),
        (dc.kernels.gaussian(2.5), "gaussian", (2.5,)),
    ],
)
@pytest.mark.slow
def test_simple_blurs_are_named_and_measured(camera, kernel, kind, numbers):
    estimate = dc.estimate_kernel(photograph(camera[60:400, 100:440], kernel, 0.005, 92)[1])
    assert estimate.kind == kind
    assert estimate.numbers == pytest.approx(numbers, rel=0.08)
    assert f"{estimate.numbers[0]:.{kind != 'motion':d}f} px" in estimate.description


@pytest.mark.slow
def test_shake_is_undone_nearly_as_well_as_with_the_true_kernel(astronaut):
    truth, photo = photograph(astronaut[:340, 60:400], SHAKE, 0.005)
    blind = dc.restore(photo)
    assert "camera shake" in blind.notes[0]
    assert aligned_score(truth, blind.image) > aligned_score(truth, photo) + 6


@pytest.mark.slow
def test_a_short_shake_from_rest_is_not_taken_for_a_streak(astronaut):
    kernel = dc.kernels.motion(9, 30)
    kernel = dc.kernels.compose(kernel * np.geomspace(6, 1, kernel.shape[1]), dc.kernels.disk(0.8))
    truth, photo = photograph(astronaut[:300, 80:380], kernel, 0.005)
    result = dc.restore(photo)
    assert "camera shake" in result.notes[0]
    assert aligned_score(truth, result.image) > aligned_score(truth, photo) + 3


def enlarged(image, factor):
    """Return the image as a phone would record it, with more pixels than detail."""
    shape = round(factor * image.shape[0]), round(factor * image.shape[1])
    return quantise(dc.add_noise(resize(image, shape, sharp=True), 0.004))


@pytest.mark.slow
def test_shake_too_wide_to_see_close_up_is_found_and_undone(camera):
    truth, small = photograph(np.tile(camera, (2, 2))[:700, :800], SHAKE, 0.005)
    photo = enlarged(small, 3.5)
    estimate = dc.estimate_kernel(photo)
    assert estimate.kind == "shake"
    assert extent(estimate.kernel) == pytest.approx(3.5 * extent(SHAKE), rel=0.2)
    restored = resize(dc.restore(photo[:1050, :1050], estimate).image, (300, 300), sharp=True)
    truth, small = truth[:300, :300], small[:300, :300]
    assert aligned_score(truth, restored) > aligned_score(truth, small) + 3


@pytest.mark.slow
def test_a_wide_streak_keeps_its_angle_and_scales_its_length(camera):
    small = photograph(camera, dc.kernels.motion(25, 120), 0.005, 90)[1]
    told = []
    estimate = dc.estimate_kernel(enlarged(small, 5), early=told.append)
    assert [extent(one.kernel) for one in told] == [pytest.approx(125, rel=0.2)]
    assert (estimate.kind, estimate.numbers) == ("motion", pytest.approx((125, 120), rel=0.03))


@pytest.mark.slow
def test_a_large_sharp_photo_is_left_alone_at_both_scales(astronaut):
    assert dc.estimate_kernel(np.tile(astronaut, (3, 4, 1)), early=pytest.fail).kind == "sharp"


@pytest.mark.slow
def test_a_shake_that_is_surely_a_short_streak_in_the_copy_is_measured_close_up(
    astronaut, monkeypatch
):
    def blind(photo, linear, progress, may_vary=True, early=None):
        if may_vary:
            return dc.Estimate.of_shape(dc.kernels.motion(5, 28), "motion", 1.0, (5, 28), 0)
        return estimate_blind(photo, linear, progress, may_vary)

    # The copy is then as much smaller as that of a photo of 24 megapixels.
    monkeypatch.setattr(scales, "REDUCED_PIXELS", 50_000)
    monkeypatch.setattr(scales, "estimate_blind", blind)
    photo = photograph(np.tile(astronaut, (2, 3, 1)), SHAKE, 0.005)[1]
    estimate = dc.estimate_kernel(photo)
    assert estimate.kind == "shake" and likeness(estimate.kernel, SHAKE) > 0.9


@pytest.mark.parametrize(
    ("load", "words"),
    # Most of the cat is out of the plane of focus.
    [(data.page, "sharp already"), (data.coins, "sharp already"), (data.chelsea, "left as it is")],
)
@pytest.mark.slow
def test_a_sharp_photo_is_left_alone(load, words):
    result = dc.restore(load())
    assert words in result.notes[0]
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


@pytest.mark.slow
def test_real_photos_get_the_blurs_that_their_sources_give(public_data):
    plate, text = (
        dc.estimate_kernel(dc.load_image(public_data / "real" / f"opencv_{name}.jpg"))
        for name in ("licenseplate_motion", "text_defocus")
    )
    assert (plate.kind, plate.numbers) == ("motion", pytest.approx((22, 45), abs=0.5))
    assert text.numbers == pytest.approx((9.5,), abs=0.5)


@pytest.mark.slow
def test_a_streak_in_a_scene_with_few_edges_is_found_by_its_dips_alone():
    estimate = dc.estimate_kernel(data.clock())
    assert (estimate.kind, estimate.numbers[0]) == ("motion", pytest.approx(36, abs=3))


@pytest.mark.slow
def test_enlarged_print_is_restored_unaided(public_data):
    photo = dc.load_image(public_data / "real" / "opencv_text_defocus.jpg")
    estimate = dc.estimate_kernel(enlarged(photo, 1.5))
    assert likeness(estimate.kernel, dc.kernels.disk(1.5 * 9.5)) > 0.95


@pytest.mark.parametrize(("length", "angle"), [(9, 90), (21, 30), (40, 135), (15, 2)])
def test_the_nearest_streak_to_a_softened_streak_is_itself(length, angle):
    kernel = dc.kernels.compose(dc.kernels.motion(length, angle), dc.kernels.gaussian(1))
    assert nearest_streak(kernel) == pytest.approx((length, angle), abs=0.5)


@pytest.mark.slow
def test_shake_is_found_at_night_among_clipped_lamps(astronaut):
    truth, photo = through_a_camera(by_night(astronaut[:340, 60:400]), SHAKE)
    estimate = dc.estimate_kernel(photo)
    assert likeness(estimate.kernel, SHAKE) > 0.93
    assert aligned_score(truth, dc.restore(photo, estimate).image) > aligned_score(truth, photo) + 4


@pytest.mark.slow
def test_a_sharp_night_photo_is_called_sharp(astronaut):
    _, photo = through_a_camera(by_night(astronaut[:340, 60:400]), dc.kernels.gaussian(0.4))
    assert dc.estimate_kernel(photo).kind == "sharp"


@pytest.mark.slow
@pytest.mark.parametrize("kernel", [dc.kernels.motion(15, 30), dc.kernels.disk(4)])
def test_a_simple_blur_that_mixed_light_is_found_and_undone_as_such(astronaut, kernel):
    truth, photo = through_a_camera(astronaut[:340, 60:400] ** 2.2, kernel)
    result = dc.restore(photo)
    assert likeness(result.kernel, kernel) > 0.96
    assert result.method.linear_light is True
    assert aligned_score(truth, result.image) > aligned_score(truth, photo) + 3


@pytest.mark.slow
def test_runners_up_are_other_blurs_that_are_less_likely(astronaut):
    estimate = dc.estimate_kernel(photograph(astronaut[:280, 100:380], SHAKE, 0.005)[1])
    every = [estimate, *estimate.alternatives]
    assert len(every) > 1
    assert all(one.is_usable for one in every)
    assert [one.confidence for one in every] == sorted(one.confidence for one in every)[::-1]
    assert max(likeness(estimate.kernel, one.kernel) for one in estimate.alternatives) < 0.95


@pytest.mark.slow
def test_a_blur_that_differs_everywhere_is_owned_up_to_and_left(camera):
    turns = [ndimage.rotate(camera, angle, reshape=False, order=1) for angle in range(-7, 8)]
    photo = dc.add_noise(np.mean(turns, axis=0)[60:-60, 60:-60], 0.004)
    estimate = dc.estimate_kernel(photo)
    assert not estimate.is_usable
    assert "sharp already" not in str(estimate)
    assert "by hand" in str(estimate)
    assert np.array_equal(dc.restore(photo, estimate).image, photo)


@pytest.mark.slow
def test_an_enlarged_sharp_photo_gets_no_halos(astronaut):
    truth = astronaut[:360, 60:420]
    photo = quantise(resize(resize(truth, (120, 120), sharp=True), (360, 360), sharp=True))
    assert aligned_score(truth, dc.restore(photo).image) > aligned_score(truth, photo / 255) - 0.1


@pytest.mark.slow
@pytest.mark.parametrize(
    ("name", "least"),
    [("pan_IMG_0664_small_patch", 0.88), ("pan_my_test_car6", 0.88), ("pan_postcard", 0.88)],
)
def test_real_shakes_match_their_published_kernels(public_data, name, least):
    estimate = dc.estimate_kernel(dc.load_image(public_data / "real" / f"{name}.png"))
    published = Image.open(public_data / "real" / "kernels" / f"{name}.png").convert("L")
    assert likeness(estimate.kernel, np.asarray(published)) > least


@pytest.mark.slow
def test_the_blocks_of_a_coarse_jpeg_do_not_pass_for_sharp_detail(camera):
    file = io.BytesIO()
    soft = photograph(camera, dc.kernels.disk(5), 0.004)[1]
    Image.fromarray(np.uint8(255 * soft.clip(0, 1))).save(file, "JPEG", quality=15)
    assert dc.estimate_kernel(dc.load_image(file.getvalue())).sharp_chance <= 0.5
