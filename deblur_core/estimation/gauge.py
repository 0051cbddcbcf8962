"""How large the blur looks, whatever its shape, to a small network. `training/gauge.py` teaches it.

Spectra take a clipped trail's hard edge for sharpness, and are confused by a blur that varies. An
eye is not, so the judge is also given what this makes of each part of the photo.
"""

import math
from collections.abc import Callable
from typing import Any

import numpy as np
from scipy import ndimage, special

from ..images import Array, to_grey
from ..photos.runtime import session

# The network's classes are blurs of these reaches in pixels, the first being sharp, and "enlarged".
REACHES = np.geomspace(2.6, 60, 9)
# It gives evidence for each square of the first side, to be added up in windows of the second.
CELL, WINDOW = 16, 96
# Sizes whose logs differ by this much are unrelated. A wider gap says no more of the photo.
WIDEST_GAP = 1.0


def shown(grey: Array) -> Array:
    """Return the network's input planes: the image, and its detail at a standard contrast."""
    detail = grey - ndimage.uniform_filter(grey, 7, axes=(-2, -1))
    spread = ndimage.uniform_filter(np.abs(detail), 15, axes=(-2, -1))
    return np.stack([2 * grey - 0.8, detail / (spread + 0.01)], axis=-3).astype(np.float32)


def classes(pixels: float) -> Array:
    """Return a reach as shares of the two classes nearest to it."""
    place = np.interp(math.log(max(pixels, 1)), np.log(REACHES), np.arange(len(REACHES)))
    return np.append(np.maximum(1 - np.abs(np.arange(len(REACHES)) - place), 0), 0)


class Gauge:
    """The chance of each class in each window of a photo. Windows with more to say count more."""

    def __init__(self, photo: Array) -> None:
        (cells,) = session("gauge").run(None, {"planes": shown(to_grey(photo))[None]})
        side, self.shape = WINDOW // CELL, cells.shape[2:]
        odds = ndimage.uniform_filter(cells[0], (1, side, side))
        self.chances = special.softmax(odds.reshape(len(odds), -1).astype(float), axis=0)
        self.weights = np.maximum(np.log(len(odds)) - special.entr(self.chances).sum(0), 1e-3) ** 2
        self.usual = np.average(self.chances, axis=1, weights=self.weights)
        self.size = float(np.average(np.log(REACHES), weights=self.usual[:-1] + 1e-9))
        self.sizes = np.log(REACHES) @ self.chances[:-1] / (self.chances[:-1].sum(axis=0) + 1e-9)

    def of_photo(self) -> dict[str, float]:
        """Return how sharp, and how enlarged, the photo looks."""
        return {
            "looks sharp": _log_odds(self.usual[0]),
            "looks sharp in its best part": _log_odds(np.quantile(self.chances[0], 0.9)),
            "looks sharp in most parts": _log_odds(np.quantile(self.chances[0], 0.35)),
            "looks enlarged": _log_odds(self.usual[-1]),
            "size by eye": self.size - 2.3,
        }

    def of_sizes(self, pixels: Callable[[Array], Array]) -> dict[str, float]:
        """Return how the look follows a blur's size at each (down, across) from the centre."""
        places = CELL * (np.indices(self.shape).reshape(2, -1).T - np.subtract(self.shape, 1) / 2)
        sizes = np.log(np.hypot(pixels(places), REACHES[0]))
        spread = np.cov([sizes, self.sizes], aweights=self.weights, bias=True)
        together = spread[0, 1] / np.sqrt(np.prod(spread.diagonal() + 0.02))
        gap = np.average(np.abs(sizes - self.sizes), weights=self.weights)
        return {
            "look varies with the sweep": 2 * together,
            "look's gap from the sweep": 2 * min(gap, WIDEST_GAP),
        }

    def of_size(self, pixels: float) -> dict[str, float]:
        """Return how well a blur's size agrees with the look of the photo."""
        shortfall = self.size - math.log(max(pixels, 1))
        return {
            "looks its size": _log_odds(classes(pixels) @ self.usual),
            "smaller than it looks": min(max(shortfall, 0), 1.5),
        }


def _log_odds(chance: Any) -> float:
    return float(special.logit(0.01 + 0.98 * chance)) / 2
