"""Every step of each iterative method, against SciPy's solvers and closed forms."""

import numpy as np
import pytest
from scipy.sparse import linalg

import deblur_core as dc
from deblur_core import methods
from tests.oracles import BOUNDARIES, convolve, lopsided, matrix, random

SHAPE, KERNEL = (9, 11), lopsided()
closed = pytest.mark.parametrize("boundary", ["periodic", "reflect", "zero"])


def dense(boundary):
    experiment = dc.Experiment(random(SHAPE), KERNEL, sigma=0.02, boundary=boundary)
    blur = matrix(lambda f: convolve(f, KERNEL, boundary), SHAPE)
    return experiment, blur, experiment.degraded.ravel()


@pytest.mark.parametrize("boundary", BOUNDARIES)
@pytest.mark.parametrize("kernel", [KERNEL, lopsided((4, 2))], ids=["3x4", "4x2"])
def test_the_operator_is_the_dense_blur(boundary, kernel):
    blur = matrix(lambda f: convolve(f, kernel, boundary), SHAPE)
    operator = dc.operator(kernel, SHAPE, boundary)
    assert np.allclose(operator @ np.eye(blur.shape[1]), blur)
    assert np.allclose(operator.T @ np.eye(blur.shape[0]), blur.T)


@pytest.mark.slow
def test_pylops_solves_with_the_operator():
    pylops = pytest.importorskip("pylops")
    experiment, _, g = dense("zero")
    operator = pylops.aslinearoperator(dc.operator(KERNEL, SHAPE, "zero"))
    found = pylops.optimization.basic.cgls(operator, g, niter=6, tol=0)[0]
    assert np.allclose(found, experiment.restore(methods.CGLS(6)).image.ravel())


@closed
def test_cgls_takes_scipys_lsqr_steps(boundary):
    experiment, blur, g = dense(boundary)
    table = experiment.iterations(methods.CGLS(8))
    assert table.step.tolist() == list(range(1, 9))
    for row in table.itertuples():
        f = linalg.lsqr(blur, g, atol=0, btol=0, iter_lim=row.step)[0]
        assert row.residual == pytest.approx(np.linalg.norm(blur @ f - g))
        assert row.psnr == pytest.approx(dc.metrics.psnr(experiment.original.ravel(), f))


@closed
def test_landweber_has_its_filter_factors(boundary):
    experiment, blur, g = dense(boundary)
    u, s, vt = np.linalg.svd(blur)
    table, result = (
        experiment.iterations(methods.Landweber(20)),
        experiment.restore(methods.Landweber(20)),
    )
    for row in table.itertuples():
        f = vt.T @ ((1 - (1 - s**2 / s[0] ** 2) ** row.step) * (u.T @ g) / s)
        assert row.residual == pytest.approx(np.linalg.norm(blur @ f - g), 1e-4)
    assert np.allclose(result.image.ravel(), f, atol=1e-4)
    assert np.allclose(result.history.residual, table.residual / np.linalg.norm(g), 1e-3)


@pytest.mark.parametrize("solver", ["cg", "gmres", "lsqr"])
def test_tikhonovs_solvers_take_scipys_steps(solver):
    experiment, blur, g = dense("zero")
    normal, right = blur.T @ blur + 0.01 * np.eye(len(g)), blur.T @ g
    stacked, data = np.vstack([blur, 0.1 * np.eye(len(g))]), np.append(g, 0 * g)
    method = methods.Tikhonov(0.01, solver=solver, precondition=False)
    table = experiment.iterations(method)
    assert table.step.tolist() == experiment.restore(method).history.steps[1:]
    for row in table[:24].itertuples():
        f = {
            "cg": linalg.cg(normal, right, g, rtol=0, maxiter=row.step),
            "gmres": linalg.gmres(normal, right, g, rtol=0, restart=row.step, maxiter=1),
            "lsqr": linalg.lsqr(stacked, data, atol=0, btol=0, iter_lim=row.step, x0=g),
        }[solver][0]
        assert row.residual == pytest.approx(np.linalg.norm(blur @ f - g), 1e-3)
        rest = np.linalg.norm(right - normal @ f) / np.linalg.norm(right)
        assert row.normal_residual == pytest.approx(rest, 0.01)


@pytest.mark.parametrize("helped", [False, True])
def test_gmres_is_never_above_cg(camera, helped):
    experiment = dc.Experiment(
        camera[80:144, 180:244], dc.kernels.motion(9, 30), snr_db=38, boundary="zero"
    )
    cg, gmres = (
        experiment.restore(methods.Tikhonov(1e-4, "h1", solver, helped)).history
        for solver in ("cg", "gmres")
    )
    assert 25 < len(gmres.steps) <= len(cg.steps)
    assert gmres.steps == list(range(len(gmres.steps)))
    assert np.all(np.array(gmres.residual) <= 1.001 * np.array(cg.residual[: len(gmres.steps)]))


@pytest.mark.parametrize(
    "method",
    [
        methods.CGLS(7),
        methods.Landweber(7),
        methods.RichardsonLucy(7),
        methods.TotalVariation(0.002),
        methods.PeronaMalik(0.01),
        methods.PlugAndPlay(0.01, iterations=3),
        methods.Tikhonov(0.01, "h1"),
    ],
    ids=lambda method: method.title,
)
def test_the_last_step_is_the_restoration(astronaut, method):
    experiment = dc.Experiment(astronaut[80:112, 200:236], KERNEL, sigma=0.01, boundary="open")
    table, result = experiment.iterations(method), experiment.restore(method)
    assert table.step.tolist() == [step for step in result.history.steps if step]
    assert table.psnr.iloc[-1] == pytest.approx(result.psnr, abs=1e-4)
    assert np.allclose([*experiment.iterates(method)][-1], result.image, atol=1e-5)


@pytest.mark.parametrize("boundary", ["periodic", "open"])
@pytest.mark.parametrize("kind", [methods.CGLS, methods.Landweber])
def test_the_error_turns_while_the_residual_falls_and_the_rules_stop_in_time(
    camera, kind, boundary
):
    experiment = dc.Experiment(
        camera[80:176, 180:276], dc.kernels.disk(3), snr_db=22, boundary=boundary
    )
    table = experiment.iterations(kind(200)).set_index("step")
    assert table.residual.is_monotonic_decreasing
    assert table.psnr.max() > max(table.psnr[1], table.psnr[200]) + 1
    first = (table.residual <= experiment.sigma * experiment.degraded.size**0.5).idxmax()
    assert experiment.restore(kind("discrepancy")).method.iterations == first
    assert experiment.restore(kind("auto")).psnr > table.psnr.max() - 0.5
