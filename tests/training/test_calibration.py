"""The simulator and the decision's fit. None of it needs PyTorch."""

import subprocess
import sys

import numpy as np
import pytest
from scipy import ndimage, special
from skimage import color

import deblur_core as dc
from deblur_core.estimation import decision
from deblur_core.estimation.kernel_fit import likeness, span
from training import (
    benefit,
    blurs,
    calibrate,
    camera,
    folds,
    library,
    night,
    patches,
    photos,
    shapes,
    simulator,
)
from training.cases import tried


def test_the_fit_recovers_the_chances_that_made_its_cases():
    rng = np.random.default_rng(0)
    values = rng.normal(size=1500)
    truths = rng.random(1500) < special.expit(2 * values - 1)
    found = calibrate.logistic([{"gain": one} for one in values], truths, {"gain": 0})
    assert found == pytest.approx({"gain": 2, "intercept": -1}, abs=0.25)
    assert calibrate.logistic([{"gain": one} for one in values], truths, {"gain": -1})["gain"] == 0


def test_a_case_counts_as_much_as_its_stake():
    found = calibrate.logistic([{}, {}], [True, False], {}, np.array([3.0, 1.0]))
    assert special.expit(found["intercept"]) == pytest.approx(0.75, abs=0.001)


def test_the_ranker_recovers_the_weights_that_made_the_benefits():
    rng = np.random.default_rng(0)
    tables = rng.normal(0, 0.3, (200, 6, 2))
    lists = [([{"a": a, "b": b} for a, b in table], list(table @ [1, -0.5])) for table in tables]
    found = calibrate.ranker(lists, {"a": 0, "b": 0})
    assert found == pytest.approx(
        {"a": 1 / calibrate.NEAR_TIE, "b": -0.5 / calibrate.NEAR_TIE}, 0.05
    )


@pytest.mark.slow
def test_two_fits_are_averaged_weight_by_weight():
    first = {"right": {"gain": 1.0, "dips": -2.0}, "sharp": {"gain": 0.0}}
    second = {"sharp": {"gain": -1.0}, "right": {"dips": 4.0, "gain": 2.0}}
    mean = {"right": {"gain": 1.5, "dips": 1.0}, "sharp": {"gain": -0.5}}
    assert calibrate.averaged(first, second) == mean


def test_a_case_holds_all_that_the_shipped_models_weigh(astronaut):
    blur = photos.Blur(shapes.Shape.random(np.random.default_rng(0), "shake"), 13, 0.4)
    truth = astronaut[40:240, 140:340]
    photo = dc.add_noise(dc.blur(truth, blur.kernel(), "reflect"), 0.004)
    case = tried(photos.Photo("shake", simulator.Shot(photo, truth, False), [blur]))
    assert case.is_right()
    assert max(case.benefits) <= case.best + 0.1
    assert {name: set(own) for name, own in calibrate.fitted([case]).items()} == {
        name: set(own) for name, own in decision.shipped().items()
    }


@pytest.mark.parametrize("kind", dict.fromkeys(photos.KINDS))
def test_a_photos_blurs_describe_it(astronaut, kind):
    own = library.Library([np.uint8(255 * astronaut)], np.ones(1))
    photo = photos.photo(np.random.default_rng(1), own, kind, 96, 112)
    assert photo.shot.photo.shape == photo.shot.truth.shape == (96, 112, 3)
    assert all(one.cover.shape == (96, 112) for one in photo.blurs[1:])
    kernels = [one.kernel() for one in photo.blurs] or [photo.turning.at(48, 56)]
    assert (min(map(span, kernels)) <= 5) == (kind in photos.FINE)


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


@pytest.mark.parametrize("white", [1, 2.5])
def test_a_cameras_curve_rises_from_its_black_to_its_white(white):
    light = np.linspace(0, 3, 301)
    values = camera.Camera(0, 0, 0, 0, None, white, black=0.05).toned(light)
    assert values[0] == 0 and np.all(np.diff(values[light <= white]) > 0)
    assert np.allclose(values[light >= white], 1)
    plain = camera.Camera(0, 0, 0, 0, None).toned(light)
    assert np.allclose(
        plain, color.xyz2rgb(np.outer(light, [0.95047, 1, 1.08883]))[:, 1], atol=1e-3
    )


def test_a_floodlit_scene_is_dark_but_for_whole_shapes_that_clip(astronaut):
    lights = [night.floodlit(np.random.default_rng(n), astronaut[::2, ::2]) for n in range(8)]
    clipped = [np.mean(one.max(axis=2) > 1) for one in lights]
    assert night.CLIPPED[0] / 2 < min(clipped) and max(clipped) < 2 * night.CLIPPED[1]
    assert all(np.quantile(one, 0.25) < 0.1 for one in lights)


def test_no_photo_is_in_two_folds_and_one_that_has_changed_is_refused(tmp_path):
    paths, listing = [tmp_path / f"{n:02}.png" for n in range(20)], tmp_path / "photos.tsv"
    for path in paths:
        path.touch()
    folds.write_list(tmp_path, ["."], listing)
    dealt = [folds.photos(tmp_path, fold, listing) for fold in ("train", "fit", "test")]
    assert all(dealt) and sorted(path for fold in dealt for path in fold) == paths
    paths[0].write_bytes(b"another photo")
    with pytest.raises(SystemExit, match=r"00\.png is missing, or is not the photo"):
        folds.photos(tmp_path, "train", listing)


def test_an_example_however_turned_is_its_truth_blurred_by_its_kernel(astronaut):
    rng, checked = np.random.default_rng(0), 0
    for _ in range(100):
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


def test_a_trail_without_its_tail_is_shorter_and_leaves_more_error():
    rng = np.random.default_rng(0)
    tailed = [one for _ in range(40) if (one := shapes.Shape.random(rng, "shake")).has_a_tail]
    assert 4 <= len(tailed) <= 20
    costs = []
    for shape in tailed:
        cut, true = shape.without_tail(0.2), shape.kernel(25)
        assert cut.pace.sum() / shape.pace.sum() == pytest.approx(0.8, abs=0.01)
        assert len(cut.path) < 0.7 * len(shape.path)
        costs.append(benefit.error(cut.kernel(25), true) - benefit.error(true, true))
    assert min(costs) > 0 and np.mean(costs) > 0.5
