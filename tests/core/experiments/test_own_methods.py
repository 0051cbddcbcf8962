"""Methods of one's own, written with public names alone."""

from dataclasses import dataclass

import numpy as np
import pytest
from scipy import ndimage

import deblur_core as dc
from deblur_core import methods
from tests.oracles import BOUNDARIES, convolve, lopsided, matrix, random

LAPLACIAN = [[0, 1, 0], [1, -4, 1], [0, 1, 0]]


@pytest.fixture
def experiment(camera):
    return dc.Experiment(camera[80:144, 180:244], dc.kernels.disk(2.5), snr_db=30)


class Smoothed(methods.Custom):
    """H1 Tikhonov, by way of the public call."""

    def deblur(self, image, kernel, boundary):
        blurred = dc.Experiment.from_degraded(image, kernel, boundary=boundary)
        return blurred.restore(methods.Tikhonov(self.weight, "h1")).image


@pytest.mark.parametrize("boundary", ["periodic", "reflect", "zero"])
@pytest.mark.parametrize("solver", ["auto", "gmres", "lsqr"])
def test_a_stencil_is_a_dense_penalty(boundary, solver):
    image, kernel, stencil = random((8, 11)), lopsided(), np.array([[1.0, -3], [0, 2], [1, -1]])
    blur, rough = (
        matrix(lambda f, k=k: convolve(f, k, boundary), (8, 11)) for k in (kernel, stencil)
    )
    expected = np.linalg.solve(blur.T @ blur + 0.05 * rough.T @ rough, blur.T @ image.ravel())
    result = dc.restore(image, kernel, methods.Tikhonov(0.05, stencil, solver), boundary)
    assert np.allclose(result.image.ravel(), expected, atol=1e-7)


@pytest.mark.parametrize("boundary", ["periodic", "reflect", "open"])
@pytest.mark.parametrize(("stencil", "name"), [(LAPLACIAN, "h2"), ([[1]], "l2")])
def test_a_stencil_can_be_one_of_ours(experiment, boundary, stencil, name):
    experiment = experiment.assuming(boundary=boundary)
    own, ours = (experiment.restore(methods.Tikhonov("auto", one)) for one in (stencil, name))
    assert own.method.weight == ours.method.weight
    assert own.psnr == pytest.approx(ours.psnr, abs=0.01)
    assert {methods.Tikhonov(1, np.array(stencil))} == {methods.Tikhonov(1, stencil)}


@pytest.mark.parametrize("rule", ["auto", "best", "gcv", "discrepancy", "lcurve"])
def test_a_filter_factor_works_with_every_rule(experiment, rule):
    own = methods.FilterFactor(rule, lambda s, weight: s**2 / (s**2 + float(weight)))
    found, ours = experiment.restore(own), experiment.restore(methods.Tikhonov(rule))
    assert found.method.weight == pytest.approx(ours.method.weight, 1e-3)
    assert np.allclose(found.image, ours.image, atol=1e-3)


def test_plug_and_play_is_half_quadratic_splitting():
    image, kernel, levels = random((8, 9)), lopsided(), []

    def denoiser(noisy, sigma):
        levels.append(sigma)
        return ndimage.gaussian_filter(noisy, 10 * sigma)

    result = dc.restore(image, kernel, methods.PlugAndPlay(0.02, denoiser, 3), "zero")
    assert levels == pytest.approx([0.2, 0.2 / 10**0.5, 0.02])
    blur, z = matrix(lambda f: convolve(f, kernel, "zero"), (8, 9)), image.ravel()
    for sigma in levels[:3]:
        pull = 0.23 * (0.02 / sigma) ** 2
        f = np.linalg.solve(blur.T @ blur + pull * np.eye(72), blur.T @ image.ravel() + pull * z)
        z = denoiser(f.reshape(8, 9), sigma).ravel()
    assert np.allclose(result.image.ravel(), z, atol=1e-4)


def test_plug_and_play_beats_a_linear_filter(experiment):
    best = experiment.restore(methods.Tikhonov("best", "h1"))
    assert experiment.restore(methods.PlugAndPlay()).psnr > best.psnr + 0.3


@pytest.mark.parametrize("boundary", BOUNDARIES)
@pytest.mark.slow
def test_a_subclass_of_one_function_is_swept_and_ruled_as_ours_are(camera, boundary):
    experiment = dc.Experiment(
        camera[80:128, 180:228], dc.kernels.disk(2), snr_db=25, boundary=boundary
    )
    ours = methods.Tikhonov("discrepancy", "h1")
    own, theirs = (experiment.sweep(one, [0.01, 0.1]) for one in (Smoothed(), ours))
    assert np.allclose(own.psnr, theirs.psnr, atol=0.02)
    # An open scene's margin is then fitted with no penalty, which leaves a little less residual.
    slack = 0.15 if boundary == "open" else 1e-3
    assert np.allclose(own.residual, theirs.residual, rtol=slack)
    found = experiment.restore(Smoothed()).method
    reached = experiment.sweep(found, [found.weight]).residual[0]
    assert reached == pytest.approx(experiment.sigma * experiment.degraded.size**0.5, 0.01)
    assert (
        experiment.restore(Smoothed("best")).psnr > experiment.restore(ours.at("best")).psnr - 0.1
    )
    assert (found.title, found.summary) == ("Smoothed", Smoothed.__doc__)


def test_an_exception_in_ones_own_function_arrives_as_it_is(experiment):
    def broken(*_):
        return 1 / 0

    class Broken(methods.Custom):
        deblur = broken

    for method in Broken(1), methods.PlugAndPlay(1, broken), methods.FilterFactor(1, broken):
        with pytest.raises(ZeroDivisionError) as caught:
            experiment.restore(method)
        assert caught.traceback[-1].name == "broken"


class Empty(methods.Method):
    pass


@dataclass(frozen=True)
class Bare(methods.Method):
    def solve(self, problem, progress):
        return problem.observed


class Silent(methods.Custom):
    def deblur(self, image, kernel, boundary):
        pass


@pytest.mark.parametrize(
    ("make", "words"),
    [
        (Empty, "does not define solve"),
        (methods.Custom, "does not define deblur"),
        (Bare, "no Solution"),
        (lambda: Silent(1), "returned None"),
        (lambda: methods.PlugAndPlay(1, "median"), r"function of \(image, sigma\)"),
        (lambda: methods.PlugAndPlay(1, lambda image, _: image[1:]), "shape"),
        (lambda: methods.FilterFactor(1, lambda s, _: s * np.nan), "NaN"),
        (lambda: methods.Tikhonov(1, [[0, 0]]), "not zero"),
        (lambda: methods.Tikhonov(1, np.ones((99, 99))), "smaller stencil"),
    ],
)
def test_a_half_written_method_is_told_what_it_lacks(experiment, make, words):
    with pytest.raises(dc.DeblurError, match=words):
        experiment.restore(make())
