"""A quick look for a turn: the even sweep, a shift and a turn, that fits the tiles' spectra best.

Such a sweep draws a straight streak at each place, so three numbers give them all, and every choice
of the three can be tried. It cannot fall into "no blur at all", as a free search can.
"""

import math
from dataclasses import dataclass
from functools import cache

import numpy as np

from ...arrays import fourier
from ...arrays.images import Array
from ...operators.rotation import RotationalBlur, lattice

TILE = 64
# Streaks are tried up to this many pixels each way, and shifts up to this.
LONGEST, MOST_SHIFT = 30, 20
# Turns are tried up to this many degrees, in steps that move the corners by about a pixel.
MOST_DEGREES = 4.5
# In cycles a pixel. Above this, a real path's bends and the camera's noise hide the streak.
HIGHEST = 0.2
# No path is straight, so this share of a streak's dips is filled in, on a floor of noise.
LEAK, FLOOR = 0.4, 0.02
# A scene's own lines favour some directions at every scale, where a blur does so more at fine ones.
# This share of whatever depends on direction alone is put down to the scene.
SCENES_SHARE, HARMONICS = 0.8, 10


@dataclass(frozen=True)
class Sweep:
    """A turn in radians and a (down, across) shift. `fit` and `unturned` say what each explains."""

    turn: float
    shift: tuple[float, float]
    fit: float
    unturned: float

    def turning(self, shape: tuple[int, ...]) -> RotationalBlur:
        """Return the sweep as poses, for the image in which it was found."""
        time = np.linspace(-0.5, 0.5, 200)
        return RotationalBlur.along(np.outer(time, self.shift), self.turn * time, shape)


def best_sweep(image: Array) -> Sweep:
    """Return the best sweep for a grey image. A small one has too few tiles to show any."""
    if min(image.shape) < 2.5 * TILE:
        return Sweep(0, (0, 0), 0, 0)
    counts = max(2, round(1.5 * len(image) / TILE)), max(2, round(1.5 * image.shape[1] / TILE))
    corners = lattice(np.subtract(image.shape, TILE).tolist(), counts, inset=0) + 0.5
    tiles = [image[top : top + TILE, left : left + TILE] for top, left in corners.astype(int)]
    fits = _streak_fits(np.array(tiles))
    down, across = (corners + TILE / 2 - np.divide(image.shape, 2)).T
    turns = np.arange(0, math.radians(MOST_DEGREES), 2 / math.hypot(*image.shape))
    room, side = math.ceil(turns[-1] * max(image.shape)), 2 * MOST_SHIFT + 1
    fits, found = np.pad(fits, ((0, 0), (room, room), (room, room))), []
    for turn in turns:
        firsts = np.rint([-turn * across, turn * down]).astype(int).T + room + LONGEST - MOST_SHIFT
        parts = (fit[y : y + side, x : x + side] for fit, (y, x) in zip(fits, firsts, strict=True))
        found.append(sum(parts) / len(fits))
    totals = np.array(found)
    at, *shift = np.unravel_index(totals.argmax(), totals.shape)
    row, column = (float(n - MOST_SHIFT) for n in shift)
    return Sweep(float(turns[at]), (row, column), float(totals.max()), float(totals[0].max()))


def _streak_fits(tiles: Array) -> Array:
    """Return how much of each tile's log power every streak explains, by (down, across)."""
    band, apart, streaks = _tables()
    taper = np.hanning(TILE + 2)[1:-1] ** 0.7
    tapered = (tiles - tiles.mean(axis=(1, 2), keepdims=True)) * np.outer(taper, taper)
    power = fourier.power(fourier.forward(tapered))[:, band]
    heard = (np.log(power + 1e-4 * np.median(power) + 1e-20) @ apart).astype(np.float32)
    match, size = heard @ streaks.T, np.sum(streaks**2, axis=1)
    depth = np.clip(match / (size + 1e-9), 0, 1)
    return (depth * (2 * match - depth * size)).reshape(len(tiles), 2 * LONGEST + 1, -1)


@cache
def _tables() -> tuple[Array, Array, Array]:
    """Return the band, the matrix that takes the scene out of a log spectrum, and each streak's."""
    radius = fourier.radius((TILE, TILE))
    band = (radius > 1.2 / TILE) & (radius < HIGHEST)
    nu = np.array(np.broadcast_arrays(*fourier.frequencies((TILE, TILE))))[:, band]
    weights = np.maximum(radius[band], 0.06) ** -0.8
    weights /= np.linalg.norm(weights)
    by_scale = np.log(radius[band]) ** np.arange(4)[:, None]
    turns = 2 * np.arange(1, HARMONICS + 1)[:, None] * np.arctan2(*nu)
    basis = np.linalg.qr((np.vstack([by_scale, np.cos(turns), np.sin(turns)]) * weights).T)[0]
    shares = np.where(np.arange(basis.shape[1]) < len(by_scale), 1, SCENES_SHARE)
    apart = weights[:, None] * (np.eye(len(basis)) - shares * basis @ basis.T)
    cycles = (np.indices((2 * LONGEST + 1,) * 2).reshape(2, -1).T - LONGEST) @ nu
    gains = (1 - LEAK) * np.sinc(cycles) ** 2 + LEAK / (1 + (np.pi * cycles) ** 2 / 2)
    return band, apart, (np.log(gains + FLOOR) @ apart).astype(np.float32)
