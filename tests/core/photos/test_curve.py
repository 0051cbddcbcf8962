"""Telling whether a blur mixed light, on photos that differ in nothing else."""

import numpy as np
import pytest
from scipy import signal
from skimage import data

import deblur_core as dc
from deblur_core.photos import quick
from deblur_core.photos.camera.tone import mixed_light
from deblur_core.photos.networks import curve, runtime
from tests.shots import SHAKE, as_jpeg

KERNELS = {"shake": SHAKE, "streak": dc.kernels.motion(55, 20), "defocus": dc.kernels.disk(5)}


def shot(scene, kernel, gamma):
    blurred = signal.fftconvolve((scene / 255) ** gamma, kernel[..., None], "valid", axes=(0, 1))
    noise = np.random.default_rng(0).normal(0, 0.008, blurred.shape)
    return as_jpeg(blurred.clip(0) ** (1 / gamma) + noise, 85)


@pytest.mark.parametrize("load", [data.astronaut, data.coffee])
@pytest.mark.parametrize("name", KERNELS)
def test_each_curve_is_told_in_a_noisy_jpeg(load, name):
    kernel = KERNELS[name]
    told = [mixed_light(shot(load(), kernel, gamma), kernel) for gamma in (1, 2.2)]
    assert told == [False, True]


def test_the_curve_is_still_told_without_the_networks(monkeypatch):
    monkeypatch.setattr(runtime, "available", lambda: False)
    monkeypatch.delattr(curve, "session")
    told = [mixed_light(shot(data.astronaut(), SHAKE, gamma), SHAKE) for gamma in (1, 2.2)]
    assert told == [False, True]


@pytest.mark.parametrize("shape", [(20, 300), (33, 47), (200, 200, 3)])
@pytest.mark.parametrize("level", [0, 0.5, 1])
def test_a_plain_photo_under_an_exact_kernel_is_taken_as_it_is(shape, level):
    assert not mixed_light(np.full(shape, level, np.float32), dc.kernels.disk(3), is_exact=True)


def test_the_restoration_that_the_network_sees_is_wieners():
    truth = np.random.default_rng(0).random((64, 64))
    photo = np.pad(truth - 0.5, 40) * 0.2 + 0.5
    transfer = np.fft.fft2(
        np.roll(
            np.pad(SHAKE, [(0, 144 - n) for n in SHAKE.shape]),
            np.negative(np.array(SHAKE.shape) // 2),
            (0, 1),
        )
    )
    blurred = np.fft.ifft2(np.fft.fft2(photo) * transfer).real
    rough = np.add.outer(*[4 * np.sin(np.pi * np.arange(144) / 144) ** 2] * 2)
    wiener = transfer.conj() / (abs(transfer) ** 2 + quick.SMOOTHING * rough)
    expected = np.fft.ifft2(np.fft.fft2(blurred) * wiener).real
    assert quick.quickly_restored(blurred, SHAKE, False) == pytest.approx(expected, abs=2e-3)
