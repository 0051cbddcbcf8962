import numpy as np
import pytest
from scipy import optimize

import deblur_core as dc
from deblur_core import methods, rules
from deblur_core.arrays.images import to_planes
from deblur_core.restoration import solve
from deblur_core.rules import scenes, sweep
from deblur_core.rules.lcurve import curvature as lcurve_curvature
from deblur_core.solvers.problem import Problem
from tests.oracles import dense_model, lopsided, photograph

SIGMA = 0.01
KERNEL = dc.kernels.compose(lopsided(), dc.kernels.gaussian(1, 5))


def small_problem(camera, boundary="periodic"):
    image = camera[120:264:8, 180:340:8].astype(float)
    return Problem(dc.add_noise(dc.blur(image, KERNEL, boundary), SIGMA), KERNEL, boundary, SIGMA)


def dense_terms(problem, penalty):
    """A function from log(weight) to (residual², size², N − Σφ), by dense matrices."""
    blur, rough = dense_model(problem, penalty)
    data = problem.observed.ravel()

    fit, smooth = blur.T @ blur, rough.T @ rough

    def terms(t):
        restorer = np.linalg.solve(fit + np.exp(t) * smooth, blur.T)
        f = restorer @ data
        fitted = np.sum(blur * restorer.T)
        return np.sum((blur @ f - data) ** 2), np.sum((rough @ f) ** 2), len(data) - fitted

    return terms


@pytest.mark.parametrize(
    "method",
    [
        *(methods.Tikhonov(penalty=penalty) for penalty in ("l2", "h1", "h2")),
        methods.Wiener(slope=2),
        methods.SpectralWindow(),
        methods.TruncatedSVD(),
    ],
    ids=str,
)
@pytest.mark.parametrize("blurred_under", ["periodic", "reflect"])
@pytest.mark.parametrize("kernel", [KERNEL, lopsided((4, 3, 3))], ids=["grey", "colour"])
def test_instant_curves_equal_brute_force(astronaut, method, blurred_under, kernel):
    truth = astronaut[:200:8, :240:8].astype(float)
    clean = dc.blur(truth, kernel, blurred_under)
    observed = dc.add_noise(clean, SIGMA)
    problem, strengths = Problem(observed, kernel, "periodic"), method.dials((25, 30))[0].grid(6)
    fit = sweep.fit(problem, method, strengths)
    errors = sweep.errors(problem, method, strengths, to_planes(truth), to_planes(clean))
    for n, strength in enumerate(strengths):
        noisy, calm = (
            dc.restore(data, kernel, method.at(strength), "periodic").image
            for data in (observed, clean)
        )
        gaps = dc.blur(noisy, kernel) - observed, calm - truth, noisy - calm, noisy - truth
        ours = fit.residual[n], errors.bias[n], errors.variance[n], errors.total[n]
        assert ours == pytest.approx([np.sum(gap**2) for gap in gaps], rel=1e-3, abs=1e-9)
        assert fit.size[n] == pytest.approx(method.size(problem, to_planes(noisy)), rel=1e-3)


@pytest.mark.parametrize("boundary", ["periodic", "reflect"])
@pytest.mark.parametrize("penalty", ["l2", "h1"])
@pytest.mark.slow
def test_discrepancy_and_gcv_equal_dense_computations(camera, boundary, penalty):
    problem = small_problem(camera, boundary)
    terms, noise = dense_terms(problem, penalty), problem.observed.size * SIGMA**2
    root = optimize.brentq(lambda t: terms(t)[0] - noise, -14, 4, xtol=1e-4)
    found = rules.find(problem, methods.Tikhonov(penalty=penalty), "discrepancy")
    assert found.strength == pytest.approx(np.exp(root), rel=0.01)

    def score(t):
        residual, _, freedom = terms(t)
        return residual / freedom**2

    least = optimize.minimize_scalar(score, bounds=(-12, 0), options={"xatol": 1e-3})
    # Under reflect it takes hundreds of solves, and double precision would triple their steps.
    single = Problem(problem.samples.astype(np.float32), KERNEL, boundary, SIGMA)
    found = rules.find(single, methods.Tikhonov(penalty=penalty), "gcv")
    assert found.strength == pytest.approx(
        np.exp(least.x), rel=0.02 if boundary == "periodic" else 0.25
    )


def test_the_corner_is_the_dense_l_curves_greatest_curvature(camera):
    problem, t = small_problem(camera), np.linspace(-11, -3, 41)
    terms = dense_terms(problem, "l2")
    x, y = np.log([terms(value)[:2] for value in t]).T / 2
    dx, dy = np.gradient(x, t), np.gradient(y, t)
    bend = (dx * np.gradient(dy, t) - dy * np.gradient(dx, t)) / np.hypot(dx, dy) ** 3
    found = rules.find(problem, methods.Tikhonov(), "lcurve")
    assert np.log(found.strength) == pytest.approx(t[bend.argmax()], abs=0.2)


@pytest.mark.parametrize(("sigma", "noise"), [(2, 0.01), (3, 0.003), (1.5, 0.03)])
def test_the_corner_is_that_of_the_closed_form(camera, sigma, noise):
    kernel = dc.kernels.gaussian(sigma)
    observed = dc.add_noise(dc.blur(camera, kernel), noise)
    gain = np.abs(np.fft.fft2(kernel.astype(float), camera.shape)) ** 2
    data = np.abs(np.fft.fft2(observed.astype(float))) ** 2

    def curvature(weight):
        """Hansen's formula, with ρ and η the squares of the two norms."""
        terms = data / (gain + weight) ** 2
        rho, eta = weight**2 * terms.sum(), (gain * terms).sum()
        slope = -2 * (gain * terms / (gain + weight)).sum()
        top = weight * slope * rho + eta * rho + weight**2 * eta * slope
        return -2 * eta * rho / slope * top / (weight**2 * eta**2 + rho**2) ** 1.5

    weights = np.geomspace(3e-6, 3e-2, 120)
    exact = np.array([curvature(weight) for weight in weights])
    problem, method = Problem(observed, kernel, "periodic"), methods.Tikhonov()
    found = rules.find(problem, method, "lcurve").strength
    assert found == pytest.approx(weights[exact.argmax()], rel=0.07)
    grid = scenes.grid(problem, method)
    fine, bend = lcurve_curvature(method.dials((1, 1))[0], grid, sweep.fit(problem, method, grid))
    assert np.interp(found, fine, bend) == pytest.approx(exact.max(), rel=0.03)


def test_rules_for_a_rank_equal_a_dense_svd(camera):
    problem = small_problem(camera)
    u, s, _ = np.linalg.svd(dense_model(problem, "l2")[0])
    ranks = np.flatnonzero(-np.diff(s) > 1e-12) + 1
    residual = np.cumsum((u.T @ problem.observed.ravel())[::-1] ** 2)[::-1][ranks]
    first = ranks[residual <= len(s) * SIGMA**2][0]
    least = ranks[np.argmin(residual / (len(s) - ranks) ** 2)]
    for rule, expected in ("discrepancy", first), ("gcv", least):
        # A frequency comes in with its conjugate, so two ranks name one result.
        assert expected - rules.find(problem, methods.TruncatedSVD(), rule).strength in (0, 1)


@pytest.mark.parametrize(
    "kind", [methods.TotalVariation, methods.PeronaMalik, methods.RichardsonLucy]
)
def test_discrepancy_brings_iterative_methods_to_the_noise_level(camera, kind):
    observed = dc.add_noise(dc.blur(camera[100:196, 180:276], KERNEL), 0.02)
    result = dc.restore(observed, KERNEL, kind("discrepancy"), "periodic", noise_sigma=0.02)
    assert dc.metrics.mse(observed, dc.blur(result.image, KERNEL)) == pytest.approx(4e-4, rel=0.05)


@pytest.mark.parametrize("rule", ["auto", "discrepancy", "lcurve", "gcv"])
@pytest.mark.parametrize("kind", [methods.Tikhonov, methods.SpectralWindow, methods.TruncatedSVD])
def test_a_flat_image_or_no_blur_gives_a_note(camera, rule, kind):
    for image, kernel in (np.full((30, 30), 0.4), KERNEL), (camera[:64, :64], [[1]]):
        result = dc.restore(image, kernel, kind(rule), "periodic")
        assert result.notes
        assert np.isfinite(result.image).all()


def test_a_rule_with_no_answer_says_so_and_offers_no_end_point(camera):
    observed = dc.add_noise(dc.blur(camera[:128, 128:256], KERNEL), SIGMA)
    result = dc.restore(
        observed, KERNEL, methods.Tikhonov("discrepancy"), "periodic", noise_sigma=9
    )
    assert "no root" in result.notes[0]
    mild = Problem(dc.blur(camera, [[1, 12, 1]]), [[1, 12, 1]], "periodic")
    assert "no corner" in rules.find(mild, methods.Tikhonov(), "lcurve").note


@pytest.mark.parametrize(
    ("boundary", "jpeg"), [("open", None), ("open", 75), ("periodic", None), ("periodic", 75)]
)
def test_auto_survives_cropping_and_jpeg(camera, boundary, jpeg):
    kernel = dc.kernels.disk(4)
    truth, observed = photograph(camera[60:300, 130:370], kernel, SIGMA, jpeg)
    problem, method = Problem(observed, kernel, boundary), methods.Tikhonov(penalty="h1")
    best = rules.best_possible(problem, method, truth[None])
    scores = [dc.metrics.psnr(truth, solve(problem, m).image) for m in (best, method)]
    assert scores[0] - scores[1] < 0.7
