"""Telling that a scene repeats one shape, in rows as windows do or strewn as beads are.

A search learns the blur from what all parts of a photo share, and in a pattern they share the motif
too. Undoing a kernel that holds the motif shrinks each copy to a dot, which looks very sharp.
"""

import math
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from scipy import ndimage

from ..arrays import fourier
from ..arrays.images import Array, to_grey
from ..arrays.resample import reduced

# A pattern is sought in copies of about these sides, in pixels, to find any spacing.
SIDES = 128, 224, 400
# Perspective changes the spacing, so each copy is read in squares of this side, so many each way.
SQUARE, SQUARES = 128, 3
# A shift goes up to this share of a square's side, which leaves most of it overlapping.
FURTHEST = 0.4
# Gaussians of these σ leave out the noise and the shading.
BAND = 0.7, 3.0
# An overlap with under this share of a square's energy counts for less, since it matches by chance.
LEAST_ENERGY = 0.2
# A straight edge matches itself all along. A pattern does not, at these shares of the way.
ON_THE_WAY = 0.25, 0.375, 0.5, 0.625, 0.75
# An image repeats if it matches a shifted copy this well. Of simulated results that a pattern
# spoiled, nearly all pass this in both the photo and the change, and few of other scenes do.
LEAST_MATCH = 0.4
# What is wider than this share of the frame is shading, and no part of a pattern's contrast.
SHADING = 0.25
# With less `breadth` than this, a photo may hold nothing but the blur's own shape. That is so of
# 94 % of simulated photos whose strewn things shrank to dots, and of a fifth of other blurred ones.
LEAST_BREADTH = -0.7
# Added to a divisor that a flat image would make 0.
TINY = 1e-12


class PatternSigns(NamedTuple):
    """What shows that a blur which was undone held a motif.

    `gathering` is the log of how far the kurtosis rose, as it does when shapes shrink to dots.
    `remaking` is the log of the change's size over the photo's contrast, and `breadth` is the
    photo's. It is `in_rows` if the change repeats at a regular spacing.
    """

    gathering: float = 0.0
    remaking: float = 0.0
    breadth: float = 0.0
    in_rows: bool = False

    @classmethod
    def of(cls, before: Array, after: Array, reach: float, in_pattern: bool) -> "PatternSigns":
        """Measure a restoration. Rows take long to find, and are sought only `in_pattern`."""
        first, second = _small(before), _small(after.clip(0, 1))
        change, old = second - first, _unshaded(first)
        return cls(
            max(0, math.log(_kurtosis(_unshaded(second)) / _kurtosis(old))),
            _log_ratio(change, old),
            breadth(first, reach * len(first) / len(before)),
            in_pattern and has_rows(change),
        )


def may_repeat(photo: Array, reach: float) -> bool:
    """Return whether a blur that reaches so far could be a shape that the photo repeats."""
    grey = _small(photo)
    return breadth(grey, reach * len(grey) / len(photo)) < LEAST_BREADTH or has_rows(grey)


def has_rows(image: Array) -> bool:
    """Return whether much of an image repeats at a regular spacing."""
    grey = _small(image)
    factors = {max(1, math.sqrt(grey.size) / side) for side in SIDES}
    return any(_best_match(reduced(grey, factor)) >= LEAST_MATCH for factor in factors)


def breadth(photo: Array, reach: float) -> float:
    """Return the log of the share of a photo's contrast that lies in things wider than a blur."""
    detail = _unshaded(_small(photo))
    wide = ndimage.gaussian_filter(detail, reach / 2 * len(detail) / len(photo))
    return _log_ratio(wide, detail)


def _log_ratio(first: Array, second: Array) -> float:
    return math.log((first.std() + TINY) / (second.std() + TINY))


def _small(image: Array) -> Array:
    factor = math.sqrt(math.prod(image.shape[:2])) / SIDES[-1]
    return to_grey(reduced(image, max(1, factor))).astype(np.float32)


def _unshaded(grey: Array) -> Array:
    return grey - ndimage.uniform_filter(grey, math.ceil(SHADING * math.sqrt(grey.size)))


def _kurtosis(detail: Array) -> float:
    squares = np.square(detail, dtype=float) + TINY
    return float(np.mean(squares**2) / np.mean(squares) ** 2)


def _best_match(grey: Array) -> float:
    """Return the most prominent peak of the local autocorrelation, from 0 to 1."""
    detail = np.subtract(*(ndimage.gaussian_filter(grey, sigma) for sigma in BAND))
    shape = min(SQUARE, len(grey)), min(SQUARE, grey.shape[1])
    down, across = (
        np.linspace(0, n - own, min(SQUARES, round(2 * n / own) - 1)).astype(int)
        for n, own in zip(grey.shape, shape, strict=True)
    )
    squares = sliding_window_view(detail, shape)[down[:, None], across].reshape(-1, *shape)
    furthest = int(FURTHEST * min(shape))
    shifts = np.arange(-furthest, furthest + 1)
    match = _autocorrelations(squares, shifts)
    passed = (np.round(share * shifts).astype(int) + furthest for share in ON_THE_WAY)
    prominence = match - np.min([match[:, at][:, :, at] for at in passed], axis=0).clip(0)
    energies = np.sum(squares**2, axis=(1, 2)) + TINY
    return float(np.average(prominence.max(axis=(1, 2)), weights=energies))


def _autocorrelations(squares: Array, shifts: Array) -> Array:
    """Return each square's normalised correlation with itself, at these shifts down and across."""
    grid = fourier.fast_grid(*np.add(squares.shape[1:], shifts.max()))

    def correlated(first: Array, second: Array) -> Array:
        both = fourier.forward(first, grid) * fourier.forward(second, grid).conj()
        return fourier.inverse(both, grid)[:, shifts][:, :, shifts]

    energy = correlated(squares**2, np.ones_like(squares[0]))
    least = LEAST_ENERGY * energy.max(axis=(1, 2), keepdims=True)
    norms = np.sqrt(np.abs(energy * energy[:, ::-1, ::-1]) + least**2) + TINY
    return correlated(squares, squares) / norms
