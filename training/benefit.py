"""What a kernel is worth against the true one, worked out from their transfer functions."""

from functools import cache

import numpy as np

from deblur_core.arrays import fourier
from deblur_core.arrays.images import Array, Shape

# The H1 weight of a usual restoration, and the noise that it leaves, where a scene has power ν⁻².
SMOOTHING, NOISE = 0.008, 0.1
# An error below this share of the scene's power is no longer seen.
UNSEEN = 0.015


def error(told: Array | None, true: Array) -> float:
    """Return the error in decibels once `told` is undone, or nothing is, in a usual scene.

    The result is first shifted to suit it, since a blur found blind fixes no position.
    """
    side = max(64, *true.shape, *(() if told is None else told.shape))
    grid = fourier.fast_grid(side + side // 4, side + side // 4)
    power, counts, rough = _tables(grid)
    undoing: Array = np.ones(1, np.float32)
    if told is not None:
        transfer = fourier.transfer(told.astype(np.float32), grid)
        undoing = transfer.conj() / (fourier.power(transfer) + SMOOTHING * rough)
    response = undoing * fourier.transfer(true.astype(np.float32), grid)
    match = fourier.inverse(response * power, grid)
    peak = np.array(np.unravel_index(match.argmax(), grid), float)
    for step in 0.4, 0.15:
        places = peak + step * (np.indices((3, 3)).reshape(2, -1).T - 1)
        matches = (fourier.shifting(-places, grid) * (counts * power * response)).real.sum((1, 2))
        peak = places[matches.argmax()]
    squares = power * (1 + UNSEEN + fourier.power(response)) + NOISE * fourier.power(undoing)
    return float(
        10 * np.log10((np.sum(counts * squares) - 2 * matches.max()) / np.sum(counts * power))
    )


@cache
def _tables(grid: Shape) -> tuple[Array, ...]:
    power = 1 / (fourier.radius(grid) ** 2 + 0.02**2)
    tables = power, fourier.multiplicity(grid), fourier.difference_symbol(grid)
    return tuple(one.astype(np.float32) for one in tables)
