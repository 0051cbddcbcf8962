"""A scene's own pattern is not taken for its blur."""

import numpy as np
import pytest
from scipy import ndimage, stats

import deblur_core as dc
from benchmarks.quality import aligned_score
from deblur_core.photos.repetition import pattern_signs, repeats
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
    assert repeats(facade((spacing // 2, spacing // 3), spacing, side))


def test_a_pattern_is_found_in_perspective_and_in_eight_bit_colour():
    down, across = np.indices((400, 400)) - 200
    depth = 1 + across / 1500
    seen = ndimage.map_coordinates(
        facade(side=600), np.array([down, across]) / depth + 300, order=1
    )
    assert repeats(np.uint8(255 * np.dstack([seen, seen, seen / 2])))


def test_scenes_edges_and_scattered_trails_are_no_pattern(astronaut, camera):
    rng, (down, across) = np.random.default_rng(0), np.indices((400, 400))
    trails = ndimage.convolve(1.0 * (rng.random((400, 400)) < 3e-4), SHAKE)
    edge, flat = 1.0 * (down > 0.3 * across + 130), np.full((48, 3000), 0.5)
    for image in astronaut, camera, trails, edge, flat, rng.random((300, 300)):
        assert not repeats(image)


def test_the_signs_are_the_rise_in_kurtosis_and_the_size_of_the_change():
    windows = facade(spacing=25, window=(12, 12))
    dots = ndimage.minimum_filter(windows, 9)
    signs = pattern_signs(windows, dots)
    old, new = (stats.kurtosis(one, None, fisher=False) for one in (windows, dots))
    assert signs["gathering"] == pytest.approx(np.log(new / old), abs=0.05)
    assert signs["remaking"] == pytest.approx(
        np.log((dots - windows).std() / windows.std()), abs=0.05
    )
    assert pattern_signs(windows, windows) == {}


@pytest.mark.slow
@pytest.mark.parametrize("kernel", [dc.kernels.gaussian(1.5), dc.kernels.disk(3), SHAKE])
@pytest.mark.parametrize("window", [(20, 13), (9, 24)])
def test_lit_windows_do_not_shrink_to_dots(window, kernel):
    truth, photo = photograph(facade(window), kernel, 0.004)
    assert aligned_score(truth, dc.restore(photo).image) > aligned_score(truth, photo) - 0.1


@pytest.mark.slow
def test_a_motif_is_not_given_as_the_blur_and_the_sentence_says_why():
    photo, early = photograph(facade(), dc.kernels.gaussian(1.5), 0.004)[1], []
    found = dc.estimate_kernel(photo, early=early.append)
    assert not early and not found.is_usable and "repeating pattern" in str(found)
    assert found.alternatives and all(one.is_doubtful for one in found.alternatives)


@pytest.mark.slow
def test_tiles_under_a_short_streak_are_still_restored(camera):
    tiles = np.tile(camera[100:190, 190:280], (5, 5))
    truth, photo = photograph(tiles, dc.kernels.motion(11, 30), 0.004)
    assert repeats(photo)
    assert aligned_score(truth, dc.restore(photo).image) > aligned_score(truth, photo) + 3
