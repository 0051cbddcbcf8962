import numpy as np
import pytest

import deblur_core as dc
from deblur_core.degrade import NOISE_KINDS
from deblur_core.photos.analysis import PhotoAnalysis
from deblur_core.solvers.problem import Problem
from tests.oracles import photograph


@pytest.mark.parametrize("kind", NOISE_KINDS)
@pytest.mark.parametrize("sigma", [0.02, 0.2])
def test_each_kind_has_the_size_asked_for(camera, kind, sigma):
    noise = dc.add_noise(camera, sigma, kind=kind) - camera
    assert np.sqrt(np.mean(noise**2)) == pytest.approx(sigma, rel=0.08)


def test_snr_follows_its_definition(camera):
    noise = dc.add_noise(camera, snr_db=20) - camera
    assert noise.std() == pytest.approx(camera.std() / 10, rel=0.01)


def test_the_level_scales_the_pattern_without_redrawing_it(camera):
    weak, strong = (dc.add_noise(camera, sigma, seed=4) - camera for sigma in (0.01, 0.03))
    assert np.allclose(3 * weak, strong, atol=1e-6)
    assert not np.allclose(weak, dc.add_noise(camera, 0.01, seed=5) - camera, atol=1e-3)


def test_photon_counts_are_poisson():
    counts = dc.add_noise(np.full((300, 300), 0.5), 0.5 / np.sqrt(2), kind="poisson") * 4
    assert np.allclose(counts, np.round(counts))
    assert np.mean(counts < 0.5) == pytest.approx(np.exp(-2), abs=0.005)


@pytest.mark.parametrize("levels", [{}, {"sigma": 0.1, "snr_db": 20}, {"sigma": -1}])
def test_the_level_is_given_once(camera, levels):
    with pytest.raises(dc.DeblurError):
        dc.add_noise(camera, **levels)


@pytest.mark.parametrize("sigma", [0.005, 0.03])
@pytest.mark.parametrize(
    "kernel", [dc.kernels.gaussian(2), dc.kernels.disk(5), dc.kernels.motion(15, 30)]
)
def test_the_noise_level_is_estimated(camera, kernel, sigma):
    _, observed = photograph(camera, kernel, sigma)
    assert Problem(observed, kernel).noise == pytest.approx(sigma, rel=0.15)


def test_a_sky_that_is_clipped_does_not_hide_the_noise(camera):
    scene, kernel = camera[200:].copy(), dc.kernels.motion(9, 30)
    scene[:90] = 1
    observed = photograph(scene, kernel, 0.01)[1].clip(0, 1)
    assert PhotoAnalysis(Problem(observed, kernel)).noise == pytest.approx(0.01, rel=0.15)
