"""Random blurs, each with the inexact copy that an estimate of it might be."""

import numpy as np
from numpy.random import Generator
from scipy import ndimage

from deblur_core import kernels
from deblur_core.arrays.images import Array

INSTANTS = 600


def between(rng: Generator, low: float, high: float) -> float:
    """Return a number drawn evenly on a log scale."""
    return float(np.exp(rng.uniform(np.log(low), np.log(high))))


def wander(rng: Generator, waves: int, fall: float) -> Array:
    """Return a smooth random curve in the complex plane, of unit spread, at equal times."""
    time, order = np.linspace(0, 1, INSTANTS), np.arange(1, waves + 1)[:, None]
    sizes = (rng.normal(size=(waves, 1)) + 1j * rng.normal(size=(waves, 1))) / order**fall
    curve = (sizes * np.cos(np.pi * order * time * 0.8 + rng.uniform(0, 7, (waves, 1)))).sum(axis=0)
    return (curve - curve.mean()) / curve.std()


def hand_path(rng: Generator, extent: float) -> Array:
    """Return where a shaking camera points at equal times, as complex numbers, in pixels."""
    path = wander(rng, 9, rng.uniform(1.0, 2.6))
    path = path + rng.choice((0, 3)) * np.exp(1j * rng.uniform(0, 7)) * np.linspace(-1, 1, INSTANTS)
    return path * extent / max(np.ptp(path.real), np.ptp(path.imag))


def trembling_path(rng: Generator) -> Array:
    """Return a path one pixel across, on which a hand swings about once to and fro as it drifts."""
    time = np.linspace(-0.5, 0.5, INSTANTS)
    swing = np.sin(2 * np.pi * rng.uniform(0.6, 1.7) * time + rng.uniform(0, 7))
    path = time + rng.uniform(0.2, 0.7) * swing * np.exp(1j * rng.uniform(0.7, 2.4))
    path = (path + 0.08 * wander(rng, 9, 1)) * np.exp(1j * rng.uniform(0, 7))
    return (path - path.mean()) / max(np.ptp(path.real), np.ptp(path.imag))


def drawn(path: Array, lens: float, weights: Array | None = None) -> Array:
    """Return the kernel of a path, centred on its mean, through a lens of this Gaussian σ."""
    weights = np.ones(len(path)) if weights is None else weights
    path = path - np.average(path, weights=weights)
    reach = int(max(np.abs(path.real).max(), np.abs(path.imag).max()) + 2 + 2.5 * lens)
    axis = np.arange(-reach, reach + 1)
    down, across = (
        np.exp(-0.5 * ((axis - place[:, None]) / lens) ** 2) for place in (path.imag, path.real)
    )
    kernel = (down * weights[:, None]).T @ across
    return (kernel / kernel.sum()).astype(np.float32)


def shake(rng: Generator, extent: float, doubt: float) -> tuple[Array, Array]:
    """Return a shake, and a copy that strays from its course and its pace by `doubt`, 0 to 1."""
    path, lens = hand_path(rng, extent), 0.33 + between(rng, 0.08, 0.8)
    true = drawn(path, lens)
    if not doubt:
        return true, true
    strayed = path + doubt * rng.uniform(0.2, 0.5 + 0.02 * extent) * wander(rng, 4, 1)
    pace = np.exp(doubt * rng.uniform(0.1, 0.5) * wander(rng, 25, 0.3).real)
    return true, drawn(strayed, max(0.35, lens + doubt * rng.normal(0.05, 0.15)), pace)


def streak(rng: Generator, length: float, doubt: float) -> tuple[Array, Array]:
    """Return a nearly straight streak, and the straight one that stands for it."""
    angle = rng.uniform(0, 180)
    straight = kernels.motion(length, angle)
    if not doubt:
        return straight, straight
    path = np.linspace(-0.5, 0.5, INSTANTS) * length * np.exp(-1j * np.radians(angle))
    path = path * (1 + 0.04 * doubt * rng.normal()) + 0.5 * doubt * wander(rng, 3, 1)
    pace = np.exp(0.2 * doubt * wander(rng, 3, 1).real)
    return drawn(path, rng.uniform(0.4, 0.5 + 0.4 * doubt), pace), straight


def defocus(rng: Generator, radius: float, doubt: float) -> tuple[Array, Array]:
    """Return an aperture's image, which is seldom quite a flat disk, and the disk for it."""
    ideal = kernels.disk(radius)
    if not doubt:
        return ideal, ideal
    true = np.pad(kernels.disk(radius * (1 + 0.05 * doubt * rng.normal())), 2)
    y, x = (np.indices(true.shape) - len(true) // 2) / radius
    true = ndimage.gaussian_filter(true * np.exp(doubt * rng.normal(0, 0.5) * (x**2 + y**2)), doubt)
    return (true / true.sum()).astype(np.float32), ideal


def softness(rng: Generator, sigma: float, doubt: float) -> tuple[Array, Array]:
    """Return a Gaussian, and one of nearly its width."""
    return kernels.gaussian(sigma * (1 + 0.1 * doubt * rng.normal())), kernels.gaussian(sigma)
