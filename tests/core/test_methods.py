"""Each method against an independent computation."""

import numpy as np
import pytest
from scipy import fft, optimize
from skimage import restoration

import deblur_core as dc
from deblur_core import methods, rules
from deblur_core.restoration import solve
from deblur_core.rules import sweep
from deblur_core.solvers.problem import Problem
from tests.oracles import BOUNDARIES, convolve, dense_model, lopsided, matrix, random

boundaries = pytest.mark.parametrize("boundary", BOUNDARIES)
sizes = pytest.mark.parametrize("shape", [(9, 9), (8, 10), (7, 12)])


def framed(problem, vector):
    return problem.blur.frame(vector.reshape(problem.blur.scene_shape))


@boundaries
@pytest.mark.parametrize("penalty", ["l2", "h1", "h2"])
def test_every_solver_agrees_with_a_dense_solve(boundary, penalty):
    image, kernel = random((8, 11)), lopsided()
    problem = Problem(image, kernel, boundary)
    blur, rough = dense_model(problem, penalty)
    expected = np.linalg.solve(blur.T @ blur + 0.05 * rough.T @ rough, blur.T @ image.ravel())
    for solver in "auto", "cg", "gmres", "lsqr":
        result = dc.restore(image, kernel, methods.Tikhonov(0.05, penalty, solver), boundary)
        assert np.allclose(result.image, framed(problem, expected), atol=1e-7), solver
        assert result.image.dtype == np.float64


@pytest.mark.parametrize("solver", ["cg", "gmres", "lsqr"])
def test_preconditioning_saves_iterations_and_changes_nothing_else(camera, solver):
    image, kernel = camera[100:164, 200:264], dc.kernels.gaussian(1.5)
    helped, unaided = (
        dc.restore(image, kernel, methods.Tikhonov(0.01, "h1", solver, flag), "zero")
        for flag in (True, False)
    )
    assert helped.history.steps[-1] < unaided.history.steps[-1] / 2
    assert np.allclose(helped.image, unaided.image, atol=2e-3)
    assert unaided.history.residual[-1] < 1e-3 * unaided.history.residual[0]
    assert unaided.history.stopped.startswith("Converged")


def test_running_out_of_iterations_is_noted(camera):
    method = methods.Tikhonov(1e-6, "h2", precondition=False)
    result = dc.restore(camera[:64, 200:264], dc.kernels.motion(9, 30), method)
    assert "not yet converged" in " ".join(result.notes)


@sizes
@pytest.mark.parametrize("taps", [(3, 5), (4, 2)])
def test_h2_is_scikit_images_wiener(shape, taps):
    image, kernel = random(shape), lopsided(taps)
    ours = dc.restore(image, kernel, methods.Tikhonov(0.02, "h2"), "periodic").image
    assert np.allclose(ours, restoration.wiener(image, kernel, 0.02, clip=False))


@boundaries
def test_a_constant_wiener_ratio_is_l2_tikhonov(boundary):
    wiener, tikhonov = (
        dc.restore(random((9, 12)), lopsided(), method, boundary).image
        for method in (methods.Wiener(0.03), methods.Tikhonov(0.03))
    )
    assert np.array_equal(wiener, tikhonov)


@sizes
def test_the_inverse_undoes_a_noise_free_blur(shape):
    image, kernel = random((*shape, 3)), lopsided((3, 4, 3))
    result = dc.restore(dc.blur(image, kernel), kernel, methods.Inverse(), "periodic")
    assert np.allclose(result.image, image)


def test_the_window_keeps_exactly_the_cycles_inside_it():
    y, x = np.indices((20, 40))
    inside, outside = np.cos(2 * np.pi * 6 * x / 40), np.cos(2 * np.pi * 4 * y / 20)
    blurred = dc.blur(inside + outside, lopsided())
    result = dc.restore(blurred, lopsided(), methods.SpectralWindow(6), "periodic")
    assert np.allclose(result.image, inside)


@pytest.mark.parametrize("boundary", ["periodic", "reflect", "zero"])
@sizes
def test_truncated_svd_agrees_with_a_dense_svd(boundary, shape):
    kernel = np.outer(lopsided((3, 1)), lopsided((1, 4), 2))
    image = random(shape)
    u, s, vt = np.linalg.svd(matrix(lambda f: convolve(f, kernel, boundary), shape))
    for rank in np.flatnonzero(-np.diff(s) > 1e-6)[::5] + 1:
        expected = vt[:rank].T @ (u[:, :rank].T @ image.ravel() / s[:rank])
        result = dc.restore(image, kernel, methods.TruncatedSVD(rank), boundary)
        assert np.allclose(result.image.ravel(), expected)
        assert not result.notes


def test_rank_per_axis_truncates_each_factor():
    column, row, image = lopsided((3, 1)), lopsided((1, 4), 2), random((8, 11))

    def truncated(profile, shape):
        u, s, vt = np.linalg.svd(matrix(lambda f: convolve(f, profile, "zero"), shape))
        return vt[:5].T / s[:5] @ u[:, :5].T

    result = dc.restore(image, column * row, methods.TruncatedSVD(5, per_axis=True), "zero")
    assert np.allclose(result.image, truncated(column, (8, 1)) @ image @ truncated(row, (1, 11)).T)


def test_an_inexact_method_says_so():
    for method in methods.TruncatedSVD(20), methods.SpectralWindow(3), methods.Inverse():
        assert "approximate" in dc.restore(random((12, 12)), lopsided(), method).notes[0]


@boundaries
def test_richardson_lucy_is_the_dense_update(boundary):
    image, kernel = random((8, 9)) + 0.1, lopsided() + 0.01
    problem = Problem(image, kernel, boundary)
    blur, _ = dense_model(problem, "l2")
    scene, seen = np.full(blur.shape[1], image.mean()), np.maximum(blur.sum(axis=0), 1e-30)
    for _ in range(7):
        scene *= blur.T @ (image.ravel() / (blur @ scene)) / seen
    result = solve(problem, methods.RichardsonLucy(7))
    assert np.allclose(result.image, framed(problem, scene))
    assert result.history.steps == list(range(1, 8))


@boundaries
def test_perona_malik_is_the_dense_iteration(boundary):
    image = random((7, 9))
    problem = Problem(image, lopsided(), boundary)
    blur, d = dense_model(problem, "h1")
    scene = problem.blur.guess(problem.observed).ravel()
    for _ in range(2):
        gamma = np.tile(np.exp(-np.hypot(*(d @ scene).reshape(2, -1)) / 0.5), 2)
        scene = np.linalg.solve(blur.T @ blur + 0.2 * d.T * gamma @ d, blur.T @ image.ravel())
    result = solve(problem, methods.PeronaMalik(0.2, 0.5, 2))
    assert np.allclose(result.image, framed(problem, scene), atol=1e-6)


@boundaries
@pytest.mark.slow
def test_total_variation_reaches_the_objective_of_a_slow_solver(boundary):
    image = random((8, 9))
    problem = Problem(image, lopsided(), boundary)
    blur, d = dense_model(problem, "h1")

    def objective(f, rounding=0.0):
        rest, slopes = blur @ f - image.ravel(), (d @ f).reshape(2, -1)
        length = np.sqrt(np.sum(slopes**2, axis=0) + rounding**2 + 1e-300)
        derivative = blur.T @ rest + 0.02 * d.T @ (slopes / length).ravel()
        return rest @ rest / 2 + 0.02 * length.sum(), derivative

    slow = np.zeros(blur.shape[1])
    for rounding in 1e-2, 1e-4, 1e-6:
        options = {"maxiter": 600, "ftol": 1e-14}
        slow = optimize.minimize(objective, slow, rounding, "L-BFGS-B", True, options=options).x
    ours = methods.TotalVariation(0.02).solve(problem, lambda _: None).scene.ravel()
    assert objective(ours)[0] <= objective(slow)[0] * (1 + 1e-4)


@pytest.mark.slow
def test_better_priors_restore_the_camera_better(camera):
    kernel = dc.kernels.gaussian(2)
    problem = Problem(dc.add_noise(dc.blur(camera, kernel), 0.01), kernel, "periodic")
    contest = methods.Tikhonov(), methods.Tikhonov(penalty="h1")
    contest += methods.PeronaMalik(), methods.TotalVariation()
    images = [solve(problem, rules.best_possible(problem, m, camera[None])).image for m in contest]
    l2, h1, *edge_keepers = (dc.metrics.psnr(camera, image) for image in images)
    assert l2 < h1 < min(edge_keepers)
    l2, _, *edge_keepers = (dc.metrics.edge_preservation(camera, image) for image in images)
    assert l2 < min(edge_keepers)


def test_a_new_weight_costs_one_inverse_transform_and_an_l_curve_none(monkeypatch):
    problem = Problem(random((16, 16)), lopsided(), "periodic")
    solve(problem, methods.Tikhonov(0.1))
    calls = []
    for name in "rfft2", "rfft", "fft", "irfft", "irfft2":
        real = getattr(fft, name)
        monkeypatch.setattr(
            fft, name, lambda *a, f=real, n=name, **k: calls.append(n) or f(*a, **k)
        )
    sweep.fit(problem, methods.Tikhonov(), np.geomspace(1e-4, 1, 50))
    assert calls == []
    solve(problem, methods.Tikhonov(0.2))
    assert calls == ["irfft"]
