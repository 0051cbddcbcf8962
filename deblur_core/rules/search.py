"""Searching a dial: scan a log grid, then refine."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from ..arrays.images import Array
from ..methods.base import Dial


@dataclass(frozen=True)
class Finding:
    """A rule's strength, or None if it has no good answer, and anything it has to say."""

    strength: float | None
    note: str = ""

    # What a restoration adds to the note, if there was no answer.
    FELL_BACK = "The automatic choice was used instead."


def refine(
    cost: Callable[[Array], Array], dial: Dial, grid: Array, index: int, points: int
) -> float:
    """Return the least costly strength between the neighbours of `grid[index]`."""
    fine = np.geomspace(grid[max(index - 1, 0)], grid[min(index + 1, len(grid) - 1)], points)
    fine = np.unique(np.append(np.round(fine) if dial.whole else fine, grid[index]))
    return float(fine[np.argmin(cost(fine))])


def descend(cost: Callable[[float], float], dial: Dial, start: float) -> float:
    """Walk downhill from `start` in ever smaller steps, for a cost too slow to scan."""
    seen: dict[float, float] = {}

    def at(strength: float) -> float:
        if strength not in seen:
            seen[strength] = cost(strength)
        return seen[strength]

    best = dial.nearest(start)
    for step in (2.0, 2**0.5) if dial.smooths else (1.4, 1.15):
        for factor in (step, 1 / step):
            while at(nearby := dial.nearest(float(f"{best * factor:.6g}"))) < at(best):
                best = nearby
    return best
