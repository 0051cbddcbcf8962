"""Images from instruments: any scale, unrelated channels, sparse fields."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import ndimage

import deblur_core as dc
from deblur_core import methods
from deblur_core.photos.measured.nature import Nature
from deblur_core.photos.networks.judge import Judgement
from deblur_core.restoration import Restoration, trial
from deblur_core.restoration.safeguard import MAY_BE_WORSE, PRIOR_FAILED

DISK, SPOT = dc.kernels.disk(3), dc.kernels.gaussian(2)
# Gains and pedestals, the latter in units of the image's range.
GAINS, PEDESTALS = st.sampled_from([1e-4, 1 / 64, 0.2, 7.0, 1800.0]), st.floats(-0.3, 5)


def shot(scene, kernel=DISK):
    noise = np.random.default_rng(0).normal(0, 0.005, scene.shape)
    return (ndimage.convolve(scene, kernel, axes=(0, 1)) + noise).astype(np.float32)


def beads(seed, photons=5000):
    """Return a field of beads on a faint ground, and its counts under `SPOT`."""
    random, scene = np.random.default_rng(seed), np.zeros((96, 96))
    scene[*random.integers(10, 86, (2, 12))] = random.uniform(3, 6, 12) * photons
    scene = ndimage.gaussian_filter(scene, 1) + 20
    return scene, random.poisson(ndimage.convolve(scene, SPOT)).astype(np.uint16)


@pytest.fixture(scope="module")
def scene(camera):
    return camera[90:170, 190:280]


@pytest.mark.parametrize("kind", [None, *methods.REGISTRY.values()])
@settings(max_examples=2, deadline=None, derandomize=True)
@given(gain=GAINS, pedestal=PEDESTALS)
def test_a_gain_and_a_pedestal_do_the_same_to_the_result(scene, kind, gain, pedestal):
    image, method = shot(scene[:56, :60]).astype(np.float64), kind and kind()
    first = dc.restore(100 * image, DISK, method).image / 100
    second = dc.restore(gain * (image + pedestal), DISK, method).image / gain - pedestal
    assert np.std(first - second) < 0.01 * np.std(first)
    assert np.mean(first - second) == pytest.approx(0, abs=1e-3)


@pytest.mark.slow
@settings(max_examples=2, deadline=None, derandomize=True)
@given(gain=GAINS, pedestal=PEDESTALS)
def test_a_gain_and_a_pedestal_do_not_change_the_estimate(camera, gain, pedestal):
    image = shot(camera[70:200, 170:300]).astype(np.float64)
    first, second = (dc.estimate_kernel(one) for one in (100 * image, gain * (image + pedestal)))
    assert second.kind == first.kind
    assert second.numbers == pytest.approx(first.numbers, rel=0.02)
    assert second.confidence == pytest.approx(first.confidence, abs=0.05)


@pytest.mark.parametrize("hot", [False, True])
def test_ten_bits_in_sixteen_restore_as_the_full_range_does(scene, hot):
    image = shot(scene).clip(0, 1)
    full, samples = dc.restore(image, DISK).image, np.rint(1023 * image).astype(np.uint16)
    if hot:
        samples[2, 2] = 4095
    faint, away = dc.restore(samples, DISK).image * (65535 / 1023), np.s_[25:, 25:]
    assert dc.metrics.psnr(scene[away], faint[away]) > dc.metrics.psnr(scene[away], full[away]) - 1


@pytest.mark.parametrize("kind", [methods.TotalVariation, methods.PeronaMalik, methods.Learned])
def test_the_numbers_used_are_in_the_images_units_and_give_the_result_again(scene, kind):
    counts = 1800 * shot(scene) + 100
    result = dc.restore(counts, DISK, kind())
    assert dc.restore(counts, DISK, result.method).image == pytest.approx(result.image, abs=1)
    assert result.image.sum() == pytest.approx(counts.sum(), rel=0.01)


def test_a_sparse_field_goes_to_richardson_lucy_unless_a_method_is_named():
    scene, counts = beads(0)
    result, named = dc.restore(counts, SPOT), dc.restore(counts, SPOT, methods.Learned())
    assert isinstance(result.method, methods.RichardsonLucy)
    assert "Richardson–Lucy" in result.notes[0]
    assert isinstance(named.method, methods.Learned)
    assert np.std(65535 * result.image - scene) < np.std(counts - scene) / 2
    for one in result, named:
        assert 65535 * one.image.sum() == pytest.approx(counts.sum(), rel=0.01)


@pytest.mark.parametrize("method", [None, methods.Learned(), methods.Photographic()], ids=str)
def test_dyes_keep_their_own_light(method):
    red, blue = beads(1)[1], beads(2, 500)[1]
    image = np.dstack([red, np.zeros_like(red), blue])
    result = 65535 * dc.restore(image, SPOT, method).image
    assert not result[..., 1].any()
    assert result.sum(axis=(0, 1)) == pytest.approx(image.sum(axis=(0, 1)), rel=0.02)
    assert result[..., 2].max() > 1.5 * blue.max()


@pytest.mark.parametrize("kind", methods.REGISTRY.values())
def test_grey_stored_as_colour_stays_grey(scene, kind):
    result = dc.restore(np.dstack([shot(scene)] * 3), DISK, kind()).image
    assert not np.ptp(result, axis=2).any()


def test_a_dark_photo_of_eight_bits_is_no_measured_image(astronaut):
    night = np.rint(60 * shot(astronaut[:200, 130:330]).clip(0, 1) ** 4).astype(np.uint8)
    for image in night, night.astype(np.float32) / 255:
        assert Nature.of(image).assume.measured is False
    assert Nature.of(night, dc.Assumptions(measured=True)).levels.gain < 0.3


def test_a_frame_in_steps_is_the_result_in_one_call():
    counts = beads(3)[1]
    blur = dc.Estimate(SPOT, "gaussian", "softness", 1, chosen=True)
    planned = Restoration.planned(counts, blur, methods.Learned(), named=False)
    whole = 65535 * dc.restore(counts, blur).image
    assert planned.frame() == pytest.approx(whole, abs=1)
    assert planned.recipe().frame(counts, None) == pytest.approx(whole, abs=1)


def test_a_given_blur_that_does_harm_is_undone_with_a_warning(camera):
    image = shot(camera[70:200, 170:300])
    assert MAY_BE_WORSE in dc.restore(image, dc.kernels.motion(21, 60)).notes
    assert MAY_BE_WORSE not in dc.restore(image, DISK).notes


def test_a_learned_prior_that_harms_a_measured_image_gives_way_unless_it_was_named(
    camera, monkeypatch
):
    scene = camera[70:200, 170:300]
    counts, scenes = 1800 * shot(scene) + 100, methods.Learned.scenes

    def rippling(self, *arguments):
        for one in scenes(self, *arguments):
            yield one + np.roll(one, 5, -1) - np.roll(one, 10, -1)

    def by_size(before, after, _reach):
        one, right = np.ones((1, 1)), np.std(after - before) < 0.08
        return Judgement(change=one, error=one, gain=(6 if right else -6) * one, right=right * one)

    monkeypatch.setattr(methods.Learned, "scenes", rippling)
    # The judge knows a wrong kernel's ripples, not these.
    monkeypatch.setattr(trial, "judged", by_size)
    result = dc.restore(counts, DISK)
    assert isinstance(result.method, methods.Photographic) and PRIOR_FAILED in result.notes
    assert np.std((result.image - 100) / 1800 - scene) < np.std((counts - 100) / 1800 - scene)
    assert isinstance(dc.restore(counts, DISK, methods.Learned()).method, methods.Learned)


def test_bad_assumptions_are_refused_in_words(scene):
    with pytest.raises(dc.DeblurError, match="Assumptions"):
        dc.restore(scene, DISK, assume="measured")
    with pytest.raises(dc.DeblurError, match="dust"):
        dc.Assumptions(dust="yes")


@pytest.mark.parametrize(("bright", "pedestal"), [(1, 0), (10, 300), (0, 0), (0, 5000)])
def test_dark_spots_gain_as_bright_ones_do(bright, pedestal):
    scene = np.zeros((96, 96))
    scene[16::32, 16::32], scene[32::32, 32::32] = 20_000 * bright, -20_000
    scene = ndimage.gaussian_filter(scene, 1)
    noise = np.random.default_rng(0).normal(0, 5, scene.shape)
    seen = (ndimage.convolve(scene, SPOT) + noise + pedestal).astype(np.float32)
    result = dc.restore(seen, SPOT, boundary="open").image - pedestal
    assert result.min() < 2 * (seen.min() - pedestal)
    assert result.sum() == pytest.approx(scene.sum(), rel=0.05)
    if bright == 1:
        assert -result.min() == pytest.approx(result.max(), rel=0.1)


def test_noise_and_a_dead_pixel_are_no_dark_spots():
    counts = beads(0)[1] + np.uint16(900)
    counts[5, 5] = 0
    assert Nature.of(counts).is_sparse and not Nature.of(counts).has_dark_spots
