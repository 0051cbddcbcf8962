"""An experiment's tables, against dense matrices and separate restorations."""

import doctest
import importlib
import subprocess
import sys

import numpy as np
import pytest

import deblur_core as dc
from deblur_core import methods
from tests.oracles import BOUNDARIES, convolve, differences, lopsided, matrix, random

WEIGHTS = [0.1, 1e-3, 1e-2]


def test_it_degrades_as_blur_and_add_noise_do(astronaut):
    image, kernel = astronaut[:40, :50], lopsided()
    experiment = dc.Experiment(image, kernel, snr_db=25, boundary="open", seed=3)
    blurred = dc.blur(image, kernel, "open")
    assert np.array_equal(experiment.degraded, dc.add_noise(blurred, snr_db=25, seed=3))
    assert experiment.sigma == pytest.approx(blurred.std() * 10**-1.25)
    assert np.array_equal(experiment.original, image[1:-1, 1:-2])
    result = experiment.restore(methods.Tikhonov(0.01))
    assert result.psnr == dc.metrics.psnr(experiment.original, result.image)


@pytest.mark.parametrize("boundary", ["periodic", "reflect", "zero"])
@pytest.mark.parametrize("shape", [(12, 14), (60,)], ids=["image", "signal"])
def test_a_sweep_equals_dense_matrices(boundary, shape):
    plane = (1, *shape)[-2:]
    truth, kernel = random(shape), lopsided((3, 4) if len(shape) == 2 else (1, 5))
    experiment = dc.Experiment(truth, kernel.squeeze(), sigma=0.05, boundary=boundary)
    table = experiment.sweep(methods.Tikhonov(penalty="h1"), WEIGHTS)
    assert list(table) == ["strength", "residual", "size", "psnr", "gcv", "bias", "variance"]
    assert table.strength.tolist() == WEIGHTS
    blur = matrix(lambda f: convolve(f, kernel, boundary), plane)
    rough, f, g = (
        differences(plane, boundary == "periodic"),
        truth.ravel(),
        experiment.degraded.ravel(),
    )
    for row in table.itertuples():
        restorer = np.linalg.solve(blur.T @ blur + row.strength * rough.T @ rough, blur.T)
        found = restorer @ g
        residual = np.linalg.norm(blur @ found - g)
        expected = (
            residual,
            np.linalg.norm(rough @ found),
            -10 * np.log10(np.mean((found - f) ** 2)),
        )
        expected += np.sum((restorer @ blur @ f - f) ** 2), np.sum((restorer @ (g - blur @ f)) ** 2)
        assert (row.residual, row.size, row.psnr, row.bias, row.variance) == pytest.approx(
            expected, 1e-3
        )
        gcv = residual**2 / (len(g) - np.trace(blur @ restorer)) ** 2
        assert row.gcv == pytest.approx(gcv, 1e-3 if boundary == "periodic" else 0.02)


@pytest.mark.parametrize("boundary", ["open", "reflect"])
@pytest.mark.parametrize("penalty", ["l2", "h1"])
@pytest.mark.parametrize(
    "kernel", [dc.kernels.motion(9, 30), dc.kernels.disk(3)], ids=["streak", "disk"]
)
@pytest.mark.slow
def test_weights_that_share_their_work_score_as_separate_ones(camera, boundary, penalty, kernel):
    experiment = dc.Experiment(camera[80:176, 180:276], kernel, snr_db=30, boundary=boundary)
    calm = dc.Experiment(camera[80:176, 180:276], kernel, boundary=boundary)
    table = experiment.sweep(methods.Tikhonov(penalty=penalty), np.geomspace(1e-4, 1, 22))
    for row in table[::3].itertuples():
        method = methods.Tikhonov(row.strength, penalty)
        assert row.psnr == pytest.approx(experiment.restore(method).psnr, abs=0.05)
        assert row.bias == pytest.approx(calm.restore(method).mse * calm.degraded.size, rel=0.1)
        alone = experiment.sweep(method, [row.strength], ["residual", "size"]).iloc[0]
        assert (row.residual, row.size) == pytest.approx((alone.residual, alone["size"]), 0.01)


@pytest.mark.parametrize("boundary", ["periodic", "open"])
@pytest.mark.parametrize("name", ["tikhonov", "wiener", "window", "cgls", "landweber", "rl"])
@pytest.mark.slow
def test_nothing_in_a_sweep_beats_the_best(camera, name, boundary):
    experiment = dc.Experiment(
        camera[80:152, 180:252], dc.kernels.disk(3), snr_db=25, boundary=boundary
    )
    method = methods.REGISTRY[name]("best")
    top = experiment.sweep(method, columns=["psnr"]).psnr.max()
    assert experiment.restore(method).psnr == pytest.approx(top + 0.1, abs=0.11)


def test_a_column_that_cannot_be_had_is_absent(camera):
    known = dc.Experiment(camera[80:128, 180:228], lopsided(), snr_db=30)
    assert list(known.sweep(methods.TotalVariation(), [0.01])) == [
        "strength",
        "residual",
        "size",
        "psnr",
    ]
    blind = dc.Experiment.from_degraded(known.degraded, lopsided())
    assert (blind.original, blind.boundary) == (None, "periodic")
    assert list(blind.sweep(methods.Tikhonov())) == ["strength", "residual", "size", "gcv"]
    assert list(blind.iterations(methods.CGLS(2))) == ["step", "residual", "change"]
    assert blind.restore(methods.Tikhonov()).psnr is None
    with pytest.raises(dc.DeblurError, match="needs the original"):
        blind.restore(methods.Tikhonov("best"))


def test_an_image_blurred_elsewhere_gives_the_same_tables(astronaut):
    scene = astronaut[60:100, 200:244]
    own = dc.Experiment(scene, lopsided(), sigma=0.01, boundary="open")
    table = own.sweep(methods.Tikhonov(), WEIGHTS)
    whole, framed = (
        dc.Experiment.from_degraded(own.degraded, lopsided(), original, sigma=0.01)
        for original in (scene, own.original)
    )
    assert whole.sweep(methods.Tikhonov(), WEIGHTS).equals(table)
    assert framed.sweep(methods.Tikhonov(), WEIGHTS).equals(
        table.drop(columns=["bias", "variance"])
    )


@pytest.mark.parametrize("boundary", BOUNDARIES)
@pytest.mark.parametrize(
    "name", [n for n in methods.REGISTRY if n not in ("inverse", "learned", "photographic")]
)
@pytest.mark.slow
def test_a_signal_stays_a_signal_and_gains(name, boundary):
    signal = np.repeat([0.2, 0.9, 0.4, 0.1, 0.7, 0.3], 24)
    experiment = dc.Experiment(signal, dc.kernels.gaussian(3), snr_db=40, boundary=boundary)
    result = experiment.restore(methods.REGISTRY[name]())
    assert result.image.shape == experiment.original.shape == experiment.degraded.shape
    assert result.image.ndim == result.kernel.ndim == 1
    assert dc.metrics.psnr(experiment.original, result.image) > experiment.psnr + 1


def test_a_signal_of_whole_numbers_stands_for_itself():
    assert dc.Experiment([0, 0, 4, 0, 0], [1, 2, 1]).degraded == pytest.approx([0, 1, 2, 1, 0])


def test_the_picard_table_follows_the_dense_svd():
    kernel = lopsided((1, 5))
    experiment = dc.Experiment(random(15), kernel[0], sigma=0.01)
    u, s, _ = np.linalg.svd(matrix(lambda f: convolve(f, kernel, "periodic"), (1, 15)))
    power = (u.T @ experiment.degraded) ** 2
    table = experiment.picard()
    # The mean comes first, and then each frequency with its conjugate.
    assert table["index"].tolist() == list(range(1, 15, 2))
    assert np.allclose(table.singular_value[:-1], s[:12:2])
    assert np.allclose(table.coefficient[1:-1] ** 2, (power[1:11:2] + power[2:12:2]) / 2)


def test_another_kernel_restores_the_same_data(camera):
    right, wrong = dc.kernels.box(5), dc.kernels.gaussian(1)
    experiment = dc.Experiment(camera[:64, 200:264], right, sigma=0.01)
    expected = dc.restore(experiment.degraded, wrong, methods.Tikhonov(0.01, "h1"), "periodic")
    found = experiment.assuming(wrong).restore(methods.Tikhonov(0.01, "h1"))
    assert np.allclose(found.image, expected.image, atol=1e-5)
    assert np.array_equal(experiment.kernel, right)


def test_changing_the_image_afterwards_changes_nothing():
    image = random((16, 16))
    experiment = dc.Experiment(image, lopsided(), snr_db=30)
    image[:] = 0
    assert np.array_equal(experiment.original, random((16, 16)))


SMALL = dc.Experiment(random((16, 16)), lopsided(), snr_db=30)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: dc.Experiment("photo.png", [[1]]), "Load a file"),
        (lambda: dc.Experiment(random((8, 8)), [[1]], snr_db=3, sigma=1), "either"),
        (lambda: dc.Experiment(random((8, 8)), [[1]], boundary="wrap"), "periodic, reflect"),
        (lambda: dc.Experiment.from_degraded(random((8, 8)), [[1]], random((9, 9))), "one size"),
        (lambda: dc.restore(random((8, 8)), [[1]], methods.Tikhonov("best")), "Experiment"),
        (lambda: SMALL.restore(methods.Tikhonov), r"Tikhonov\(\)"),
        (lambda: SMALL.restore(methods.CGLS(1), progress=True), "function of the fraction"),
        (lambda: SMALL.sweep("tikhonov"), "not a method"),
        (lambda: SMALL.sweep(methods.Inverse()), "no strength"),
        (lambda: SMALL.sweep(methods.Tikhonov(), ["gcv"]), "list of numbers"),
        (lambda: SMALL.sweep(methods.Tikhonov(), []), "list of numbers"),
        (lambda: SMALL.sweep(methods.Tikhonov(), [-1]), "negative"),
        (lambda: SMALL.sweep(methods.CGLS(), [1.5]), "whole"),
        (lambda: SMALL.sweep(methods.Tikhonov(), columns=["snr"]), "residual"),
        (lambda: SMALL.iterations(methods.Tikhonov(1)), 'solver="cg"'),
        (lambda: SMALL.filter_factors(methods.CGLS(1)), "no filter factors"),
    ],
)
def test_a_wrong_argument_is_told_what_to_pass(call, words):
    with pytest.raises(dc.DeblurError, match=words):
        call()


def test_results_show_as_pictures_and_print_briefly():
    estimate = dc.Estimate(lopsided(), "shake", "<b>shake</b>", 0.9)
    for shown in SMALL, SMALL.restore(methods.Tikhonov()), estimate:
        assert len(repr(shown)) < 300
        assert "data:image/png" in shown._repr_html_()
        assert "<b>" not in shown._repr_html_()
    assert f"{SMALL.psnr:.2f} dB" in SMALL._repr_html_()


@pytest.mark.parametrize(
    "name", ["experiments.experiment", "experiments.studies", "linear", "maps"]
)
def test_the_docstrings_examples_run(name):
    outcome = doctest.testmod(importlib.import_module(f"deblur_core.{name}"))
    assert outcome.attempted and not outcome.failed


@pytest.mark.slow
def test_the_plots_start_no_streamlit():
    code = "import sys, deblur_core as dc; dc.plots, dc.study; print(*sys.modules)"
    assert (
        "streamlit" not in subprocess.check_output([sys.executable, "-c", code], text=True).split()
    )
