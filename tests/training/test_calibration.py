"""The simulator and the judge's fit. None of it needs PyTorch."""

import subprocess
import sys

import numpy as np
import pytest
from scipy import ndimage, special

import deblur_core as dc
from deblur_core.estimation import decision
from deblur_core.estimation.kernel_fit import likeness
from training import benefit, blurs, calibrate, library, patches, photos, shapes, simulator
from training.cases import RIGHT, tried


def test_the_fit_recovers_the_chances_that_made_its_cases():
    rng = np.random.default_rng(0)
    values = rng.normal(size=1500)
    truths = rng.random(1500) < special.expit(2 * values - 1)
    found = calibrate.logistic([{"gain": one} for one in values], truths, {})
    assert found == pytest.approx({"gain": 2, "intercept": -1}, abs=0.25)
    assert calibrate.logistic([{"gain": one} for one in values], truths, {"gain": -1})["gain"] == 0


@pytest.mark.slow
def test_the_shipped_chances_weigh_exactly_the_features_that_are_measured(astronaut):
    kernel = blurs.shake(np.random.default_rng(0), 13, 0)[0]
    truth = astronaut[40:240, 140:340]
    shot = simulator.Shot(dc.add_noise(dc.blur(truth, kernel, "reflect"), 0.004), truth, False)
    case = tried(photos.Photo("shake", shot, kernel))
    assert case.reaches(RIGHT)
    measured = {"sharp": case.features, "right": case.features, "sharper": case.signs}
    assert {name: set(own) for name, own in decision.shipped().items()} == {
        name: {*own, decision.INTERCEPT} for name, own in measured.items()
    }


def test_the_right_kernel_has_the_least_error_wherever_its_centre_lies():
    kernel = blurs.shake(np.random.default_rng(0), 21, 0)[0]
    untouched, least = benefit.error(None, kernel), benefit.error(kernel, kernel)
    assert least < untouched - 2
    assert benefit.error(np.pad(kernel, ((6, 0), (0, 4))), kernel) == pytest.approx(least, abs=0.01)
    assert benefit.error(kernel[::-1], kernel) > untouched


def test_every_kind_of_mistake_is_a_kernel_and_most_are_plainly_wrong():
    rng = np.random.default_rng(0)
    shape = shapes.Shape.random(rng, "shake")
    wrong = [shapes.mistaken(rng, shape, 25) for _ in range(40)]
    assert all(one.min() >= 0 and one.sum() == pytest.approx(1, abs=0.01) for one in wrong)
    assert np.median([likeness(one, shape.kernel(25)) for one in wrong]) < 0.92


def test_a_layer_in_front_keeps_its_own_blur(astronaut):
    scene, cover = astronaut[:96, 200:296], np.zeros((96, 96), np.float32)
    cover[:, 48:] = 1
    layers = (
        simulator.Layer(dc.kernels.box(5)),
        simulator.Layer(np.ones((1, 1)), cover, scene[::-1]),
    )
    sharp, blurred = simulator.composited(scene, layers, lambda values: values)
    assert np.allclose(blurred[:, 48:], scene[::-1, 48:], atol=1e-5)
    assert np.allclose(sharp[:, :48], scene[:, :48])
    behind = ndimage.uniform_filter(scene, (5, 5, 0), mode="wrap")
    assert np.allclose(blurred[:, :48], behind[:, :48], atol=1e-5)


def test_no_photo_is_in_two_folds():
    names = [f"{n:02}.png" for n in range(20)]
    folds = [library.dealt(names, fold) for fold in ("train", "fit", "test")]
    assert all(folds) and sorted(name for fold in folds for name in fold) == names


def test_an_example_however_turned_is_its_truth_blurred_by_its_kernel(astronaut):
    rng, checked = np.random.default_rng(0), 0
    for _ in range(30):
        one = patches.turned(rng, patches.example(rng, np.uint8(230 * astronaut + 10)))
        noise, doubt, linear = one["figures"]
        if not (doubt or linear) and one["seen"].all() and one["truth"].max() < 1:
            kernel = np.fft.fftshift(one["kernel"][0])
            blurred = ndimage.convolve(one["truth"].mean(axis=0), kernel, mode="wrap")
            assert np.std(blurred - one["values"].mean(axis=0)) < 1.4 * noise + 0.003
            checked += 1
    assert checked > 3


def test_using_the_network_imports_no_pytorch():
    code = "import sys, numpy, deblur_core; deblur_core.restore(numpy.eye(20), [[1, 1]])"
    code += "; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "onnxruntime" in loaded
    assert "torch" not in loaded
