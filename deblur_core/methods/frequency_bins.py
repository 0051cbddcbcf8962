"""Sums over filter factors at many strengths, for little more than the cost of one.

A filter factor φ depends on a frequency only through its key, such as |K|². So a sum over all
frequencies is a sum over a weighted histogram of the keys, which is made once.
"""

from collections.abc import Callable

import numpy as np

from ..arrays.images import Array

Factor = Callable[[Array, Array | float], Array]

# The spacing of levels in log(key). Interpolating between them errs by under 2 parts in 10,000.
STEP = 0.02


class FrequencyBins:
    """A histogram over log(key), with linear interpolation. φ is evaluated at its `levels`.

    With no `factor` the filter is a hard cut, the levels are the distinct keys and sums are exact.
    """

    def __init__(self, keys: Array, factor: Factor | None) -> None:
        self.shape, self.factor = keys.shape, factor
        if factor is None:
            self.levels, self.index = np.unique(keys.ravel(), return_inverse=True)
            return
        place = np.log(keys.ravel().astype(np.float64)) / STEP
        first = np.floor(place.min())
        place -= first
        self.index = place.astype(np.intp)
        self.above = place - self.index
        used = np.zeros(self.index.max() + 2, bool)
        used[self.index] = used[self.index + 1] = True
        self.index = (np.cumsum(used) - 1)[self.index]
        self.levels = np.exp((np.flatnonzero(used) + first) * STEP)

    def gather(self, values: Array) -> Array:
        """Return the total of `values`, (C, H, W), on each level."""
        if len(values) > self.shape[0]:
            values = values.sum(axis=0)
        flat = np.broadcast_to(values, self.shape).ravel()
        totals = np.bincount(self.index, flat, len(self.levels))
        if self.factor is not None:
            moved = np.bincount(self.index, flat * self.above, len(self.levels))
            totals -= moved
            totals[1:] += moved[:-1]
        return totals

    def at(self, strengths: Array) -> Callable[[Array, int, int], Array]:
        """Return a function of (totals, a, b) giving Σ totals · φᵃ (1 − φ)ᵇ at each strength."""
        if self.factor is not None:
            kept = self.factor(self.levels, np.asarray(strengths, np.float64)[:, None])
            lost = 1 - kept

            def smooth(totals: Array, a: int, b: int) -> Array:
                terms = [kept] * a + [lost] * b
                return np.einsum("sl," * len(terms) + "l->s", *terms, totals)

            return smooth
        count = np.searchsorted(self.levels, strengths, side="right")

        def hard(totals: Array, a: int, b: int) -> Array:
            if a and b:
                return np.zeros(len(count))
            if a:
                return np.append(0, np.cumsum(totals))[count]
            return np.append(np.cumsum(totals[::-1])[::-1], 0)[count]

        return hard
