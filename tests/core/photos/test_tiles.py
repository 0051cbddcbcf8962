"""Tiles, previews, and working at a reduced size."""

import numpy as np
import pytest

import deblur_core as dc
from deblur_core.arrays.images import from_planes
from deblur_core.arrays.resample import resize
from deblur_core.arrays.running import silent
from deblur_core.methods import Learned, Photographic
from deblur_core.photos import analysis, tiles
from deblur_core.restoration.solving import solve
from deblur_core.solvers.problem import Problem
from tests.oracles import photograph, random
from tests.shots import SHAKE


@pytest.mark.parametrize("wanted", [np.s_[0:1700, 0:2100], np.s_[500:900, 3:1500]])
def test_tiles_add_up_to_the_whole(wanted):
    planes, frame = random((3, 1700, 2100)).astype(np.float32), np.s_[10:1690, 0:2100]
    result, expected = np.zeros_like(planes[:, *wanted]), np.zeros_like(planes)
    expected[:, *frame] = planes[:, *frame]
    tiles.tiled(lambda region, _: planes[:, *region], frame, wanted, result, 9, silent)
    assert np.allclose(result, expected[:, *wanted], atol=1e-6)


@pytest.mark.slow
@pytest.mark.parametrize("kind", [Learned, Photographic])
def test_tiles_leave_no_seam_and_a_preview_is_the_export(camera, kind, monkeypatch):
    truth, photo = photograph(np.hstack([camera, camera[:, ::-1], camera])[100:330], SHAKE, 0.005)
    problem, region = Problem(photo, SHAKE), np.s_[40:200, 650:850]
    whole = solve(problem, kind())
    monkeypatch.setattr(tiles, "MOST_UNTILED", 0)
    tiled = solve(problem, kind()).image
    assert np.array_equal(from_planes(whole.method.part(problem, region, silent)), tiled[region])
    assert not np.array_equal(tiled, whole.image)
    errors = [((image - truth) ** 2).reshape(-1, 63, 24) for image in (tiled, whole.image)]
    assert (errors[0].mean(axis=(0, 2)) / errors[1].mean(axis=(0, 2))).max() < 1.25


@pytest.mark.slow
def test_a_wide_blur_is_undone_at_a_reduced_size_for_no_loss(camera, monkeypatch):
    kernel = dc.kernels.disk(16)
    truth, photo = photograph(resize(camera, (800, 800), sharp=True), kernel, 0.008)
    assert analysis.PhotoAnalysis(Problem(photo, kernel)).factor > 1
    quick = dc.metrics.psnr(truth, dc.restore(photo, kernel).image)
    monkeypatch.setattr(analysis, "MOST_LOSS", 0)
    assert quick > dc.metrics.psnr(truth, dc.restore(photo, kernel).image) - 0.2


def test_a_thin_shake_leaves_fine_detail_so_it_is_not_reduced(camera):
    photo = photograph(np.tile(camera, (2, 2)), SHAKE, 0.005)[1]
    assert analysis.PhotoAnalysis(Problem(photo, SHAKE)).factor == 1


@pytest.mark.parametrize(
    ("copies", "length", "error", "factor"),
    [(4, 44, 0.002, 1.15 * 44 / 20), (4, 44, 0, 1), (4, 20, 0.002, 1), (2, 44, 0.002, 1)],
    ids=["large", "exact", "short", "small"],
)
@pytest.mark.slow
def test_a_large_photo_is_restored_no_finer_than_its_blur_is_known(
    camera, copies, length, error, factor
):
    # A streak reaches 1.15 times its length, and an estimated one keeps 20 px.
    kernel = dc.kernels.motion(length, 8)
    photo = photograph(np.tile(camera, (copies, copies)), kernel, 0.003)[1]
    found = analysis.PhotoAnalysis(Problem(photo, kernel, kernel_error=error)).factor
    assert found == pytest.approx(factor, abs=0.1)
