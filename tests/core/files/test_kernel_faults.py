"""Measured kernels are corrected, and no others."""

import io
from pathlib import Path

import imagecodecs
import numpy as np
import pytest
from scipy import ndimage

import deblur_core as dc
from deblur_core.files import encode_kernel, read_kernel
from tests.core.files.makers import by_pillow, by_tifffile

K = dc.kernels
ASSETS = Path(__file__).parents[3] / "assets"


def shake(seed):
    """Return a hand's path, cropped as tightly as a found one is."""
    path = np.random.default_rng(seed).normal(size=(2, 400)).cumsum(axis=1).cumsum(axis=1)
    path *= 18 / np.ptp(path, axis=1).max()
    edges = [np.arange(axis.min() - 1.5, axis.max() + 2.5) for axis in path]
    kernel = ndimage.gaussian_filter(np.histogram2d(*path, edges)[0], 0.5)
    return kernel / kernel.sum()


def npy(values):
    buffer = io.BytesIO()
    np.save(buffer, values)
    return buffer.getvalue()


def png(values):
    return by_pillow(np.round(values).astype(np.uint16), "PNG")


def distance(first, second):
    return np.abs(first - second).sum(axis=(0, 1)).max()


def framed(kernel, shape):
    before = [side // 2 - own // 2 for side, own in zip(shape, kernel.shape, strict=True)]
    return np.pad(
        kernel, [(n, shape[axis] - kernel.shape[axis] - n) for axis, n in enumerate(before)]
    )


MEASURED = [K.disk(4), K.gaussian(1.5), K.motion(13, 30), K.motion(11, 0), K.box(5), shake(1)]


@pytest.mark.parametrize("kernel", MEASURED, ids=range(6))
@pytest.mark.parametrize("shape", [(33, 33), (32, 41)])
@pytest.mark.parametrize(("offset", "noise"), [(0, 0), (100, 0), (100, 3), (2048, 3)])
@pytest.mark.parametrize("split", [False, True])
@pytest.mark.parametrize("save", [npy, png, by_tifffile])
def test_an_offset_and_a_split_peak_are_corrected(kernel, shape, offset, noise, split, save):
    truth = framed(kernel, shape).astype(float)
    values = 1000 * truth / truth.max() + offset + np.random.default_rng(0).normal(0, noise, shape)
    found, notes = read_kernel(save(np.fft.ifftshift(values) if split else values))
    assert distance(found, truth) < 0.06
    assert ("offset" in "".join(notes), "corners" in "".join(notes)) == (offset > 0, split)


def test_each_colour_has_its_own_offset():
    truth = np.dstack([framed(K.disk(radius), (21, 21)) for radius in (3.5, 4, 4.5)])
    assert distance(dc.load_kernel(npy(truth * 5e4 + (90, 100, 130))), truth) < 0.01


@pytest.mark.parametrize("kernel", [K.gaussian(2), K.gaussian(3, 11), K.disk(4)])
def test_a_split_spot_needs_no_room_round_it(kernel):
    assert distance(dc.load_kernel(npy(np.fft.ifftshift(kernel).astype(float))), kernel) < 1e-6


def true_kernels():
    yield from (K.box(size) for size in (1, 2, 5, 20))
    yield from (K.from_seed(size, size) for size in (5, 21, 64))
    for sigma in 0.5, 1, 2, 3, 4, 5, 9:
        yield from (K.gaussian(sigma, size) for size in (None, 5, 8, 11, 15, 25))
    yield from (K.motion(length, angle) for length in (7, 13, 31) for angle in range(0, 180, 15))
    yield from (K.disk(radius) for radius in (2, 4, 7.5))
    yield K.compose(K.motion(9, 20), K.gaussian(2))
    yield from map(shake, range(12))
    for name in "key", "poster", "astronaut", "ink", "chart":
        yield from (K.from_image(dc.load_image(ASSETS / f"{name}.png"), n) for n in (7, 21, 64))
    # A double exposure, and a drawn frame.
    yield np.diag([0.5, 0, 0, 0, 0, 0.5])
    yield np.pad(np.zeros((7, 7)), 1, constant_values=1 / 32)


def test_a_true_kernel_is_left_alone_whoever_saved_it():
    for kernel in true_kernels():
        coarse = np.round(kernel / kernel.max() * 255).astype(np.uint8)
        for data, values in (npy(kernel * 7.0), kernel), (by_pillow(coarse, "PNG"), coarse):
            found, notes = read_kernel(data)
            assert notes == ()
            assert distance(found, values / values.sum(axis=(0, 1), dtype=float)) < 1e-5


def saved_by_version_1(kernel):
    """Yield the files that version 1.0.0 wrote, with the values in them."""
    values = (kernel / kernel.sum(axis=(0, 1), dtype=float)).astype(np.float32)
    yield npy(values), values
    codes = (values / values.max() * 65535 + 0.5).astype(np.uint16)
    yield imagecodecs.png_encode(codes, level=3), codes / codes.sum(axis=(0, 1))
    if kernel.ndim == 2:
        yield "\n".join(",".join(f"{v:.8e}" for v in row) for row in values).encode(), values


@pytest.mark.slow
def test_what_version_1_saved_is_unchanged():
    found = dc.estimate_kernel(dc.load_image(ASSETS / "shaken.jpg")[:160, :160]).kernel
    for kernel in found, *true_kernels():
        for data, values in saved_by_version_1(kernel):
            kernel, notes = read_kernel(data)
            assert distance(kernel, values) < 1e-6
            assert notes == ()


MOON = np.pad(K.disk(30) / K.disk(30).max(), 70) * 0.8 + 0.1


@pytest.mark.parametrize("picture", [MOON, np.fft.ifftshift(MOON - 0.1)], ids=["offset", "corners"])
def test_a_saved_key_that_looks_measured_is_unchanged_and_gets_a_note(picture):
    key = K.from_image(picture, 21)
    ours = ((encode_kernel(key, suffix), key) for suffix in (".npy", ".png", ".csv"))
    for data, values in *saved_by_version_1(key), *ours:
        kernel, notes = read_kernel(data)
        assert distance(kernel, values) < 1e-4
        assert "used as it is" in notes[0]


@pytest.mark.parametrize("name", ["kernel_on_offset.tif", "kernel_in_corners.tif"])
def test_the_public_measured_kernels(public_data, name):
    kernel, notes = read_kernel(public_data / "trouble" / name)
    assert distance(kernel, np.pad(K.disk(4), 12)) < 0.01
    assert "corrected" in notes[0]
