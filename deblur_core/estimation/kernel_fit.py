"""Fitting a kernel to a sharp and a blurred signal, and keeping it tidy."""

import math

import numpy as np
from numpy.typing import ArrayLike
from scipy import fft, ndimage

from ..arrays import fourier
from ..arrays.images import Array
from ..arrays.moments import spreads

NEIGHBOURS = np.ones((3, 3))
# The push towards zero, which is about as large as the noise in a fitted kernel.
SPARSITY = 0.002


def around_origin(periodic: Array, shape: tuple[int, ...]) -> Array:
    """Return the part of a periodic array that is centred on its origin."""
    sides = zip(shape, periodic.shape, strict=True)
    return periodic[np.ix_(*((np.arange(n) - n // 2) % size for n, size in sides))]


def fit_kernel(
    auto: Array,
    cross: Array,
    start: Array,
    ridge: float,
    penalty: Array | float = 0,
    steps: int = 80,
) -> Array:
    """Minimise ½‖k ∗ x − y‖² + ½ ridge ‖k‖² + Σ penalty · k over k ≥ 0, by FISTA.

    `auto` is x's periodic autocorrelation and `cross` its correlation with y. The ridge and the
    penalty are relative to ‖x‖². The work is on a grid twice the kernel's size, not the image's.
    """
    lags, inner = tuple(2 * n - 1 for n in start.shape), tuple(slice(n) for n in start.shape)
    grid, scale = [fft.next_fast_len(n, real=True) for n in lags], float(auto.flat[0]) + 1e-20
    near = np.pad(around_origin(auto, lags), [(0, n) for n in np.subtract(grid, lags)]) / scale
    gram = fft.rfftn(np.roll(near, 1 - np.array(start.shape), tuple(range(near.ndim)))).real + ridge
    target, rate = around_origin(cross, start.shape) / scale - penalty, 1 / (gram.max() + 1e-9)
    kernel = ahead = start.astype(auto.dtype)
    for count in range(steps):
        slope = fft.irfftn(fft.rfftn(ahead, grid) * gram, grid)[inner] - target
        kernel, last = np.maximum(ahead - rate * slope, 0).astype(auto.dtype), kernel
        ahead = kernel + count / (count + 3) * (kernel - last)
    return kernel


def refitted(auto: Array, cross: Array, start: Array, sparse: bool) -> Array:
    """Return `fit_kernel`'s answer, of sum 1. If `sparse`, what is far from the start is damped."""
    nearby = ndimage.gaussian_filter(start, 1, mode="constant")
    penalty = sparse * SPARSITY / (1 + 5 * nearby / nearby.max())
    fitted = fit_kernel(auto, cross, start, 0.01, penalty, 50)
    return fitted / fitted.sum() if fitted.sum() > 1e-6 else start


def main_part(kernel: Array, strong: float = 0.05) -> Array:
    """Return where the kernel is strong, leaving out islands that hold little of its mass."""
    labels, count = ndimage.label(kernel > strong * kernel.max(), NEIGHBOURS)
    mass = ndimage.sum(kernel, labels, range(count + 1)) / kernel.sum()
    mass[0] = 0
    return (mass >= min(0.02, mass.max()))[labels]


def cropped(values: Array, kept: Array, centre: Array, room: int, most: ArrayLike) -> Array:
    """Return the box about a centre that holds what is `kept`, but reaches at `most` so far."""
    reach = np.minimum(np.abs(np.argwhere(kept) - centre).max(axis=0) + room, most)
    box = tuple(slice(at, at + 2 * n + 1) for at, n in zip(centre, reach, strict=True))
    return np.pad(values, [(n, n) for n in reach])[box]


def tidy(kernel: Array, room: int, most: int) -> Array:
    """Drop faint islands, centre what is left, and leave `room` pixels round it to grow into."""
    kept = main_part(kernel)
    kernel = kernel * ndimage.binary_dilation(kept, NEIGHBOURS)
    centre = np.round(ndimage.center_of_mass(kernel)).astype(int)
    cut = cropped(kernel, kept, centre, room, most // 2)
    return cut / cut.sum() if cut.any() else np.ones((1, 1), kernel.dtype)


def extent(kernel: Array) -> float:
    """Return how far the kernel reaches from end to end, in pixels, ignoring faint parts."""
    points = np.argwhere(kernel > 0.1 * kernel.max())
    turns = np.linspace(0, np.pi, 12, endpoint=False)
    return float(np.ptp(points @ [np.cos(turns), np.sin(turns)], axis=0).max() + 1)


def span(kernel: Array) -> float:
    """Return how far nine tenths of the kernel's mass reach from end to end, in pixels.

    Unlike `extent`, it counts a faint trail beside a bright spot.
    """
    falling = np.sort(kernel, axis=None)[::-1]
    least = falling[np.searchsorted(np.cumsum(falling), 0.9 * falling.sum())]
    return extent(kernel >= least)


def roundness(kernel: Array) -> float:
    """Return how much of a disk as wide as its `span` a kernel fills, from 0 to 1."""
    return min(1 / float(np.sum(kernel**2)) / (np.pi / 4 * span(kernel) ** 2), 1)


def trimmed(kernel: Array) -> Array:
    """Return a kernel of sum 1, less its empty margins, with its centre where it was."""
    cut = cropped(kernel, kernel > 0, np.array(kernel.shape) // 2, 0, kernel.shape)
    return (cut / cut.sum()).astype(np.float32)


def nearest_streak(kernel: Array) -> tuple[float, float]:
    """Return the length and angle of the straight streak with the kernel's spread and direction."""
    variances, axes = spreads(kernel)
    # A uniform streak of length L has a variance of L² / 12 along it.
    length = math.sqrt(12 * max(variances[1] - variances[0], 0))
    return max(length, 1.0), math.degrees(math.atan2(axes[1, 1], axes[0, 1])) % 180


def likeness(first: Array, second: Array) -> float:
    """Return two kernels' highest normalised correlation. From 0.9 up, they restore alike."""
    return aligned(first, second)[0]


def aligned(first: Array, second: Array) -> tuple[float, Array]:
    """Return `likeness`, and where the second kernel's corner then lies in the first."""
    a, b = (ndimage.gaussian_filter(np.pad(k, 3).astype(np.float32), 1) for k in (first, second))
    # Not `scipy.signal`, which would add half a second to the first search just to load.
    height, width = np.add(a.shape, b.shape) - 1
    grid = fourier.fast_grid(height, width)
    both = fourier.inverse(fourier.forward(a, grid) * fourier.forward(b[::-1, ::-1], grid), grid)
    match = both[:height, :width] / (np.linalg.norm(a) * np.linalg.norm(b) + 1e-30)
    return float(match.max()), np.unravel_index(match.argmax(), match.shape) - np.array(b.shape) + 1
