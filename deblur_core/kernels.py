"""Blur kernels, or point spread functions (PSFs). Each sums to 1, centred at [h // 2, w // 2]."""

import hashlib
import math

import numpy as np
import scipy
from numpy.typing import ArrayLike

from .arrays.images import Array, as_image, as_numbers, from_planes, to_planes
from .arrays.resample import resize
from .errors import DeblurError, check_number, check_whole

__all__ = ["box", "compose", "disk", "from_image", "from_seed", "gaussian", "motion", "path"]

LARGEST_SIDE = 2001
# A path is sampled at this many evenly spaced places.
INSTANTS = 400


def as_kernel(kernel: ArrayLike) -> Array:
    """Return a checked float64 kernel, each channel scaled to sum 1."""
    array = as_numbers(kernel, "kernel").astype(np.float64)
    total, mass = array.sum(axis=(0, 1)), np.abs(array).sum(axis=(0, 1))
    where = "A channel of the kernel" if array.ndim == 3 and mass.any() else "The kernel"
    if not np.all(mass):
        raise DeblurError(f"{where} is all zeros. Give a kernel with some positive values.")
    if np.any(np.abs(total) <= 1e-6 * mass):
        raise DeblurError(
            f"{where} sums to zero, so it cannot be scaled to sum 1: it finds edges and is "
            "no blur. Give a kernel whose values add up to more than zero."
        )
    return array / total


def _unit(values: Array) -> Array:
    return as_kernel(values).astype(np.float32)


def gaussian(sigma: float, size: int | None = None) -> Array:
    """Return exp(−r² / 2σ²), σ in pixels. It reaches 4σ each way unless `size` is given."""
    sigma = check_number("Gaussian's sigma", sigma, 0, (LARGEST_SIDE - 1) / 8)
    if size is None:
        size = 2 * math.ceil(4 * sigma) + 1
    size = check_whole("kernel size", size, 1, LARGEST_SIDE)
    profile = np.exp(-0.5 * ((np.arange(size) - size // 2) / max(sigma, 1e-3)) ** 2)
    return _unit(np.outer(profile, profile))


def motion(length: float, angle: float = 0) -> Array:
    """Return a line `length` pixels long, `angle` degrees anticlockwise from horizontal.

    The line is one pixel wide, and each value is the area of that pixel that it covers.
    """
    length = check_number("motion length", length, 0, LARGEST_SIDE - 2)
    turn = math.radians(check_number("motion angle", angle) % 180)
    if length <= 1:
        return np.ones((1, 1), np.float32)
    cos, sin = math.cos(turn), math.sin(turn)
    reach_x = math.ceil((length * abs(cos) + abs(sin)) / 2 - 0.5 - 1e-9)
    reach_y = math.ceil((length * abs(sin) + abs(cos)) / 2 - 0.5 - 1e-9)
    y, x = np.mgrid[-reach_y : reach_y + 1, -reach_x : reach_x + 1]
    near = np.abs(x * sin + y * cos) < 1.3
    # Each pixel near the line is cut into 16 x 16 cells, themselves partly covered.
    cells = (np.arange(16) - 7.5) / 16
    right, down = x[near][:, None, None] + cells, y[near][:, None, None] + cells[:, None]
    along = np.clip((length / 2 - np.abs(right * cos - down * sin)) * 16 + 0.5, 0, 1)
    across = np.clip((0.5 - np.abs(right * sin + down * cos)) * 16 + 0.5, 0, 1)
    line = np.zeros(x.shape)
    line[near] = (along * across).mean(axis=(1, 2))
    line[line < 1e-9] = 0
    return _unit(line)


def path(points: ArrayLike, turn: float = 0, scale: float = 1) -> Array:
    """Return the trail of a point that moves at an even pace through `points`, (x, y) in pixels.

    y runs downwards. The trail is centred, turned anticlockwise by `turn` degrees, and made `scale`
    times as large.
    """
    corners = as_numbers(points, "path")
    if corners.shape[1:] != (2,):
        raise DeblurError("Give the path as a list of (x, y) points, such as [(0, 0), (9, 4)].")
    places = corners[:, 0] + 1j * corners[:, 1]
    along = np.append(0, np.cumsum(np.abs(np.diff(places))))
    trail = np.interp(np.linspace(0, along[-1], INSTANTS), along, places)
    turned = np.exp(-1j * math.radians(check_number("path's turn", turn)))
    trail = (trail - trail.mean()) * turned * check_number("path's scale", scale, 0)
    reach = int(max(np.abs(trail.real).max(), np.abs(trail.imag).max())) + 1
    check_number("path's size", 2 * reach + 1, 1, LARGEST_SIDE)
    down, across = (
        np.maximum(1 - np.abs(np.arange(-reach, reach + 1) - at[:, None]), 0)
        for at in (trail.imag, trail.real)
    )
    return _unit(down.T @ across)


def box(size: int) -> Array:
    """Return a flat square of side `size`, odd or even."""
    size = check_whole("box size", size, 1, LARGEST_SIDE)
    return _unit(np.ones((size, size)))


def disk(radius: float) -> Array:
    """Return the defocus blur: each value is the area of that pixel inside the circle."""
    radius = max(check_number("disk radius", radius, 0, (LARGEST_SIDE - 1) / 2), 0.5)
    reach = math.ceil(radius - 0.5)
    edges = np.arange(-reach - 0.5, reach + 1)
    x, y = np.meshgrid(*[np.minimum(np.abs(edges), radius)] * 2)

    def under_arc(to: Array) -> Array:
        height = np.sqrt(np.maximum(radius**2 - to**2, 0))
        return (to * height + radius**2 * np.arcsin(to / radius)) / 2

    # The circle's area within the rectangle from its centre to each pixel corner.
    flat = np.minimum(x, np.sqrt(np.maximum(radius**2 - y**2, 0)))
    area = (flat * y + under_arc(x) - under_arc(flat)) * np.outer(np.sign(edges), np.sign(edges))
    covered = np.diff(np.diff(area, axis=0), axis=1)
    return _unit(np.where(covered > 1e-7, covered, 0))


def compose(a: ArrayLike, b: ArrayLike) -> Array:
    """Return the kernel that blurs as `a` followed by `b`: their transfer functions multiply."""
    first, second = to_planes(as_kernel(a)), to_planes(as_kernel(b))
    both = scipy.signal.fftconvolve(first, second, axes=(1, 2))
    both[np.abs(both) < 1e-15] = 0
    # Two even sides put the joint centre one past the middle; a zero line moves the middle there.
    padding = [(0, int(first.shape[n] % 2 == second.shape[n] % 2 == 0)) for n in (1, 2)]
    return _unit(from_planes(np.pad(both, [(0, 0), *padding])))


def from_seed(seed: int, size: int) -> Array:
    """Return uniform random values. They come from SHAKE-256, so no release can change them."""
    seed = check_whole("seed", seed)
    size = check_whole("kernel size", size, 1, LARGEST_SIDE)
    stream = hashlib.shake_256(f"deblur-lab kernel {seed}".encode()).digest(4 * size * size)
    return _unit(np.frombuffer(stream, "<u4").reshape(size, size) + 0.5)


def from_image(key: ArrayLike, size: int) -> Array:
    """Return each channel of the key image, shrunk to `size` × `size` and scaled to sum 1."""
    size = check_whole("kernel size", size, 1, LARGEST_SIDE)
    small = np.maximum(resize(as_image(key, "key image"), (size, size)), 0)
    black = np.atleast_1d(small.sum(axis=(0, 1)) == 0)
    if black.any():
        part = "" if black.all() else f"'s {('red', 'green', 'blue')[black.argmax()]} channel"
        raise DeblurError(
            f"The key image{part} is all black, so it gives no kernel. "
            "Choose a picture with some light in every colour."
        )
    return _unit(small)
