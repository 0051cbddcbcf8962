"""Whole simulated photos, sharp and blurred, on which the judge is calibrated."""

import math
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.random import Generator
from scipy import signal

from deblur_core import fourier, kernels
from deblur_core.estimation.evidence import Evidence
from deblur_core.images import Array, from_planes, to_grey, to_planes
from deblur_core.operators.varying import VaryingBlur
from deblur_core.turning import Turning, lattice

from . import blurs, scenes
from .blurs import between
from .camera import Camera, lit, stored

# How often each kind is met. "turned" is a shake that differs across the frame, and "mixed" has
# two unrelated blurs side by side, so that no one kernel is right. A portrait is sharp in front of
# a soft background, and an enlarged photo has more pixels than detail.
KINDS = {
    "sharp": 0.14,
    "portrait": 0.04,
    "enlarged": 0.03,
    "shake": 0.3,
    "turned": 0.17,
    "motion": 0.08,
    "defocus": 0.12,
    "gaussian": 0.08,
    "mixed": 0.04,
}
# These kinds come only when named: a large turn, exact at every place, and a very long shake.
ROLLED, LONG = "rolled", "long"
# They need room to show.
LEAST_SIDES = {ROLLED: 380, LONG: 460}
MARGIN = 40
# Below this `Evidence.tilts`, a crop is mostly a photo's soft background.
LEAST_TILT = -1.4


@dataclass(frozen=True, eq=False)
class Shot:
    """A photo, the scene as a steady camera would have shown it, and the blur in each part."""

    kind: str
    photo: Array
    truth: Array
    kernels: list[Array]
    linear: bool


def sources(folder: Path, seed: int) -> list[Array]:
    """Return the photos that are large enough, and some pages of print."""
    rng, photos = np.random.default_rng(seed), scenes.photographs(folder)
    large = [photo for photo in photos if min(photo.shape[:2]) >= 540]
    return large + [scenes.page(rng, 640) for _ in range(len(large) // 7)]


def _blurs(rng: Generator, kind: str, side: int) -> list[Array]:
    """Return the kernel for each corner, or one for them all."""
    extent, doubt = between(rng, 7, side / 6), rng.random() * (rng.random() < 0.6)
    if kind == "turned":
        path, lens = blurs.hand_path(rng, extent), rng.uniform(0.45, 1.1)
        turn = between(rng, 0.1, 0.7) * blurs.hand_path(rng, extent).real
        return [
            blurs.drawn(path + 1j * turn * at / 1.4, lens)
            for at in (-1 - 1j, 1 - 1j, -1 + 1j, 1 + 1j)
        ]
    if kind == "mixed":
        one, other = (
            blurs.shake(rng, extent, 0)[0],
            blurs.defocus(rng, between(rng, 0.8, 7), 0.5)[0],
        )
        third = blurs.streak(rng, extent, 0.5)[0]
        return [one, other, third, other]
    if kind == "portrait":
        subject, behind = kernels.gaussian(0.5), kernels.disk(between(rng, 3, 12))
        return [behind, behind, subject, subject if rng.random() < 0.5 else behind]
    if kind == "enlarged":
        factor = rng.uniform(2, 4)
        at = np.arange(-int(3 * factor), int(3 * factor) + 1) / factor
        profile = np.sinc(at) * np.sinc(at / 3)
        return [np.outer(profile, profile) / profile.sum() ** 2]
    makers = {
        "sharp": lambda: blurs.softness(rng, rng.uniform(0.2, 0.75), 0),
        "shake": lambda: blurs.shake(rng, extent, 0),
        LONG: lambda: blurs.shake(rng, side * rng.uniform(0.09, 0.19), 0),
        "motion": lambda: blurs.streak(rng, extent, doubt),
        "defocus": lambda: blurs.defocus(rng, between(rng, 2.2, side / 28), doubt),
        "gaussian": lambda: blurs.softness(rng, between(rng, 1.2, 4), 0),
    }
    return [makers[kind]()[0]]


def _blurred(light: Array, corners: list[Array]) -> Array:
    """Blur by one kernel, or blend the blurs of the four corners across the frame."""
    parts = [signal.fftconvolve(light, k[..., None], "same", axes=(0, 1)) for k in corners]
    if len(parts) > 1:
        down, across = (np.clip(np.linspace(-1, 2, n), 0, 1) for n in light.shape[:2])
        shares = [np.outer(y, x) for y in (1 - down, down) for x in (1 - across, across)]
        parts = [part * share[..., None] for part, share in zip(parts, shares, strict=True)]
    return np.array(parts, np.float32).sum(axis=0)


def _rolled(rng: Generator, light: Array) -> tuple[Array, list[Array]]:
    """Return the light as blurred by a camera that turns, and the kernel in each ninth of it."""
    path, shape = blurs.hand_path(rng, between(rng, 5, 30)), light.shape[:2]
    turn = blurs.hand_path(rng, 1).real + rng.uniform(0, 2) * np.linspace(-0.5, 0.5, len(path))
    # The corners move this many pixels further than the centre.
    turn *= between(rng, 4, 28) / np.ptp(turn) / (np.hypot(*shape) / 2)
    turning = Turning.along(np.c_[path.imag, path.real], turn, shape, rng.uniform(0.45, 1))
    blur = VaryingBlur(turning, (3, *shape), np.float32)
    blurred = from_planes(blur.forward(blur.guess(to_planes(light))))
    return blurred, [*turning.kernels(MARGIN + lattice(np.subtract(shape, 2 * MARGIN), (3, 3)))]


def _scene(rng: Generator, pictures: list[Array], least: int) -> Array:
    """Return a crop that is in focus, since a soft one would falsify the labels."""
    while True:
        side = round(between(rng, least, 640))
        shape = side + 2 * MARGIN, round(side * rng.uniform(1, 1.4)) + 2 * MARGIN
        values = scenes.crop(rng, pictures[rng.integers(len(pictures))], *shape, tries=4)
        grey = to_grey(values[MARGIN:-MARGIN, MARGIN:-MARGIN])
        if grey.std() > 0.05 and Evidence(grey).tilts().mean() > LEAST_TILT:
            return values


def shot(seed: int, pictures: list[Array], kind: str | None = None) -> Shot:
    """Return the photo that this seed stands for, of a random kind unless one is named."""
    rng = np.random.default_rng(seed)
    kind = kind or str(rng.choice(list(KINDS), p=list(KINDS.values())))
    values = _scene(rng, pictures, LEAST_SIDES.get(kind, 240))
    corners = [] if kind == ROLLED else _blurs(rng, kind, min(values.shape[:2]) - 2 * MARGIN)
    inner, linear = (slice(MARGIN, -MARGIN),) * 2, rng.random() < 0.75 or kind == ROLLED
    if linear:
        camera = Camera.random(rng)
        light = lit(rng, values, round(between(rng, 3, 60)) * (rng.random() < 0.35))
        blurred, corners = (_blurred(light, corners), corners) if corners else _rolled(rng, light)
        truth, photo = camera.toned(light[inner]), camera.record(rng, blurred[inner])[0]
    else:
        truth, photo = values[inner], _blurred(values, corners)[inner]
        if rng.random() < 0.5:
            truth, photo = to_grey(truth), to_grey(photo)
        noise = between(rng, 0.002, 0.015) * rng.standard_normal(photo.shape, np.float32)
        photo = stored(photo + noise, int(rng.integers(75, 98)) if rng.random() < 0.5 else None)
    return Shot(kind, photo, truth, corners, linear)


def benefit(blur: Array | Turning, shot: Shot) -> float:
    """Return the decibels that undoing `blur` gains, as a Wiener filter would on a usual scene.

    It is worked out from the transfer functions alone, at the shift that suits the kernel best.
    """
    truths, given = shot.kernels, [blur] if isinstance(blur, np.ndarray) else []
    if isinstance(blur, Turning):
        truths = truths * 9 if len(truths) == 1 else truths
        given = [*blur.kernels(lattice(shot.photo.shape, (math.isqrt(len(truths)),) * 2))]
    side = max(128, *(2 * max(one.shape) for one in (*given, *truths)))
    grid = fourier.fast_grid(side, side)
    power = fourier.multiplicity(grid) / (fourier.radius(grid) ** 2 + 0.02**2)
    told = fourier.transfer(np.array(given), grid)
    filtering = told.conj() / (fourier.power(told) + 2e-3 + 0.02 * fourier.difference_symbol(grid))

    def error(response: Array) -> float:
        fine = 2 * grid[0], 2 * grid[1]
        rows = np.fft.fftfreq(grid[0], 1 / grid[0]).astype(int)
        padded = np.zeros((fine[0], grid[1] + 1), complex)
        padded[rows, : response.shape[1]] = response * power / fourier.multiplicity(grid)
        match = fourier.inverse(padded, fine).max() * fine[0] * fine[1]
        return float(np.sum(power * (1 + fourier.power(response))) - 2 * match + 0.02 * power.sum())

    trues = np.array([fourier.transfer(one, grid) for one in truths])
    before, after = (sum(map(error, trues * by)) for by in (1, filtering))
    return float(10 * np.log10(before / after))
