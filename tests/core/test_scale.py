"""Arrays as newcomers make them give the right result, or a refusal that says what to pass."""

import numpy as np
import pytest
from PIL import Image

import deblur_core as dc
from deblur_core import methods
from tests.oracles import photograph

KERNEL = dc.kernels.motion(21, 45)
CALLS = {
    "blur": lambda image, _: dc.blur(image, [[1]]),
    "add_noise": lambda image, _: dc.add_noise(image, 0.01),
    "restore": lambda image, _: dc.restore(image, [[1]], methods.Tikhonov(0.01)),
    "estimate_kernel": lambda image, _: dc.estimate_kernel(image),
    "blur_map": lambda image, _: dc.blur_map(image),
    "sharpness": lambda image, _: dc.metrics.sharpness(image),
}
NEED_WHITE = {
    "save_image": lambda image, folder: dc.save_image(folder / "out.png", image),
    "lock": lambda image, _: dc.lock(image, "key"),
    "unlock": lambda image, _: dc.unlock(image, "key"),
    "psnr": lambda image, _: dc.metrics.psnr(image, image),
    "ssim": lambda image, _: dc.metrics.ssim(image, image),
    "Experiment": lambda image, _: dc.Experiment(image, [[1]], snr_db=30),
}


@pytest.fixture
def codes(astronaut):
    return np.round(255 * astronaut[:64, 180:244]).astype(np.uint8)


@pytest.mark.parametrize("call", CALLS | NEED_WHITE)
def test_wide_integers_and_palettes_are_refused(call, codes, tmp_path):
    run = (CALLS | NEED_WHITE)[call]
    for image in codes.astype(np.int64), codes.astype(np.int32), codes.tolist():
        with pytest.raises(dc.DeblurError, match=r"astype\(np.uint8\)"):
            run(image, tmp_path)
    for mode in "P", "HSV", "CMYK":
        with pytest.raises(dc.DeblurError, match=r'convert\("RGB"\)'):
            run(Image.fromarray(codes).convert(mode), tmp_path)


@pytest.mark.parametrize("call", NEED_WHITE)
def test_floats_up_to_255_are_refused_where_white_matters(call, codes, tmp_path):
    dark = np.zeros((64, 64))
    dark[5, 5] = 200
    for image in codes.astype(float), codes + np.float32(0.3), dark:
        with pytest.raises(dc.DeblurError, match="floats from 0 to 1"):
            NEED_WHITE[call](image, tmp_path)


def test_two_scales_are_not_compared(codes):
    for pair in (codes, codes + 0.0), (codes + 0.0, codes):
        with pytest.raises(dc.DeblurError):
            dc.metrics.mse(*pair)
    assert dc.metrics.mse(codes + 0.0, codes + 2.0) == 4


def test_floats_up_to_255_are_restored_in_their_own_units(codes):
    method = methods.Tikhonov(0.01, "h1")
    small, large = (dc.restore(one, dc.kernels.disk(2), method) for one in (codes, codes + 0.0))
    assert np.allclose(large.image / 255, small.image, atol=2e-3)


def test_a_pillow_image_is_read_as_its_colours(codes):
    assert dc.metrics.mse(Image.fromarray(codes), codes) == 0


def test_a_ruined_restoration_is_still_scored_and_saved(camera, tmp_path):
    ruined = dc.Experiment(camera, dc.kernels.gaussian(2), sigma=0.01).restore(methods.Inverse())
    assert dc.metrics.psnr(camera, ruined.image) < -20
    dc.save_image(tmp_path / "out.png", ruined.image)
    assert dc.load_image(tmp_path / "out.png").mean() == pytest.approx(0.5, abs=0.02)


@pytest.mark.parametrize(
    "kernel",
    [dc.kernels.motion(15, 0), dc.kernels.motion(9, 88), dc.kernels.gaussian(1), dc.kernels.box(4)],
)
def test_a_wrap_is_told_under_any_kind_of_blur(camera, kernel):
    for top in range(0, 400, 100):
        blurred = dc.add_noise(dc.blur(camera[top : top + 110, 150:280], kernel), 0.003)
        assert dc.Experiment.from_degraded(blurred, kernel).boundary == "periodic"


@pytest.mark.parametrize("sigma", [0, 0.01])
def test_an_image_that_wraps_is_restored_as_one(astronaut, sigma):
    blurred = dc.add_noise(dc.blur(astronaut, KERNEL), sigma)
    told, named = (dc.restore(blurred, KERNEL, methods.Wiener(), *b) for b in ((), ["periodic"]))
    assert np.array_equal(told.image, named.image)
    assert "periodic" in told.notes[0]
    assert dc.metrics.psnr(astronaut, told.image) > (26 if sigma else 38)


def test_a_photo_is_not_taken_to_wrap(astronaut, camera):
    photos = [
        photograph(scene[top : top + 90, left : left + 120], KERNEL, 0.01)[1]
        for scene in (astronaut, camera)
        for top in range(0, 400, 100)
        for left in range(0, 400, 100)
    ]
    photos.append(np.pad(photos[-1], 20, constant_values=1))
    photos.append(np.pad(photos[-2], 1))
    # A page with one band across it has opposite edges that match exactly.
    photos.append(photos[-2].copy())
    photos[-1][5:15] = 0.3
    for photo in photos:
        assert dc.Experiment.from_degraded(photo, KERNEL).boundary == "open"


@pytest.mark.parametrize("boundary", ["periodic", "reflect", "zero", "open", "wrapped"])
@pytest.mark.parametrize("name", [name for name in methods.REGISTRY if name != "inverse"])
@pytest.mark.slow
def test_no_automatic_strength_collapses_without_noise(camera, name, boundary):
    kernel, kind = dc.kernels.motion(11, 45), methods.REGISTRY[name]
    blurs = "periodic" if boundary == "wrapped" else boundary
    experiment = dc.Experiment(camera[80:176, 180:276], kernel, boundary=blurs, known_noise=False)
    experiment = experiment.assuming(boundary="open" if boundary == "wrapped" else None)
    # Away from the periodic boundary the two hard cuts are approximate, and say so.
    least = -0.5 if name in ("tsvd", "window") else 1
    for rule in kind.rules:
        assert experiment.restore(kind(rule)).psnr > experiment.psnr + least, rule
