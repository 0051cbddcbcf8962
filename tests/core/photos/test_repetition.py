"""A scene's own pattern is not taken for its blur."""

import numpy as np
import pytest
from scipy import ndimage, stats

import deblur_core as dc
from benchmarks.quality import aligned_score
from deblur_core.photos.repetition import PatternSigns, breadth, has_rows
from tests.oracles import photograph
from tests.shots import SHAKE


def facade(window=(20, 13), spacing=44, side=400):
    """Windows that are unequally lit, on a wall that is not quite upright."""
    motif = np.zeros((spacing, spacing))
    motif[: window[0], : window[1]] = 1
    lights = np.random.default_rng(0).uniform(0.3, 0.7, (2 * side // spacing,) * 2)
    wall = ndimage.rotate(np.kron(lights, motif), 7, reshape=False, order=1)
    return 0.08 + wall[side // 3 :, side // 3 :][:side, :side]


@pytest.mark.parametrize(
    ("spacing", "side"), [(12, 400), (44, 400), (120, 400), (30, 1200), (14, 60)]
)
def test_a_pattern_is_found_at_any_spacing(spacing, side):
    assert has_rows(facade((spacing // 2, spacing // 3), spacing, side))


def test_a_pattern_is_found_in_perspective_and_in_eight_bit_colour():
    down, across = np.indices((400, 400)) - 200
    depth = 1 + across / 1500
    seen = ndimage.map_coordinates(
        facade(side=600), np.array([down, across]) / depth + 300, order=1
    )
    assert has_rows(np.uint8(255 * np.dstack([seen, seen, seen / 2])))


def test_scenes_edges_and_scattered_trails_are_no_pattern(astronaut, camera):
    rng, (down, across) = np.random.default_rng(0), np.indices((400, 400))
    trails = ndimage.convolve(1.0 * (rng.random((400, 400)) < 3e-4), SHAKE)
    edge, flat = 1.0 * (down > 0.3 * across + 130), np.full((48, 3000), 0.5)
    for image in astronaut, camera, trails, edge, flat, rng.random((300, 300)):
        assert not has_rows(image)


def test_gathering_is_the_rise_in_kurtosis():
    windows = facade(spacing=25, window=(12, 12))
    dots = ndimage.minimum_filter(windows, 9)
    signs = PatternSigns.of(windows, dots, 12, True)
    old, new = (stats.kurtosis(one, None, fisher=False) for one in (windows, dots))
    assert signs.in_rows and signs.gathering == pytest.approx(np.log(new / old), abs=0.05)
    flat = np.zeros((5, 60, 3))
    assert PatternSigns.of(flat, flat, 12, True) == (0, 0, 0, False)


@pytest.mark.parametrize("side", [400, 1000])
def test_a_waves_breadth_is_a_gaussians_response_to_it(side):
    wave = 0.5 + 0.3 * np.cos(2 * np.pi * 20 * (np.indices((side, side))[0] + 0.5) / side)
    sigma, frequency = side / 80, 20 / side
    assert breadth(wave, 2 * sigma) == pytest.approx(
        -2 * (np.pi * sigma * frequency) ** 2, abs=0.03
    )


@pytest.mark.slow
@pytest.mark.parametrize("shape", [dc.kernels.disk(8), dc.kernels.disk(7)[::2]])
def test_strewn_beads_do_not_shrink_to_dots_and_give_no_blur(shape):
    spots = np.random.default_rng(0).random((400, 400)) < 5e-4
    beads = 0.1 + 0.6 * ndimage.convolve(1.0 * spots, shape / shape.max()).clip(0, 1)
    photo = photograph(beads, dc.kernels.gaussian(0.5), 0.004)[1]
    assert np.array_equal(dc.restore(photo).image, photo)
    assert not dc.estimate_kernel(photo).is_usable


def test_whoever_points_at_a_star_has_its_trail_undone():
    stars = np.full((300, 300), 0.02)
    stars[40::55, 40::55] = 12
    photo = photograph(stars, SHAKE, 0.002)[1]
    light = np.unravel_index(photo[60:200, 60:200].argmax(), (140, 140))
    result = dc.restore(photo, dc.estimate_kernel(photo, light=np.add(light, 60)))
    assert np.sum(result.image > 0.15) < np.sum(photo > 0.15) / 3


@pytest.mark.slow
@pytest.mark.parametrize("kernel", [dc.kernels.gaussian(1.5), dc.kernels.disk(3), SHAKE])
@pytest.mark.parametrize("window", [(20, 13), (9, 24)])
def test_lit_windows_do_not_shrink_to_dots(window, kernel):
    truth, photo = photograph(facade(window), kernel, 0.004)
    # Dots lose far more than this. A short streak can still be believed, and thins the windows.
    assert aligned_score(truth, dc.restore(photo).image) > aligned_score(truth, photo) - 2


@pytest.mark.slow
def test_a_motif_is_not_given_as_the_blur_and_the_sentence_says_why():
    found = dc.estimate_kernel(photograph(facade(), dc.kernels.gaussian(1.5), 0.004)[1])
    assert not found.is_usable and "seems to repeat" in str(found)
    assert found.alternatives and all(one.is_doubtful for one in found.alternatives)


@pytest.mark.slow
def test_tiles_under_a_short_streak_are_still_restored(camera):
    tiles = np.tile(camera[100:190, 190:280], (5, 5))
    truth, photo = photograph(tiles, dc.kernels.motion(11, 30), 0.004)
    assert has_rows(photo)
    assert aligned_score(truth, dc.restore(photo).image) > aligned_score(truth, photo) + 3
