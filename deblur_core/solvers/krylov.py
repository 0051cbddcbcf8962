"""Krylov iterations. Each yields every iterate, for as long as it can make progress.

SciPy's GMRES and LSQR show no iterates, and the lab reports the error at every step. The tests
check these against SciPy's.

References:
Hestenes and Stiefel, "Methods of conjugate gradients for solving linear systems", 1952.
Eisenstat, Elman and Schultz, "Variational iterative methods for nonsymmetric systems of linear
    equations", 1983.
Paige and Saunders, "LSQR: an algorithm for sparse linear equations and sparse least squares", 1982.
"""

import math
from collections import deque
from collections.abc import Iterator

import numpy as np

from ..arrays.images import Array, dot, energy
from .preconditioner import Map


def conjugate_gradients(
    apply: Map, approximate: Map, start: Array, residual: Array
) -> Iterator[tuple[Array, Array]]:
    """Yield x and b − A x after each step on A x = b, given that residual at the `start`.

    A is symmetric and positive, and `approximate` is near its inverse.
    """
    x, direction, last = start, None, 1.0
    while (size := dot(residual, downhill := approximate(residual))) > 0:
        direction = downhill if direction is None else downhill + (size / last) * direction
        product, last = apply(direction), size
        if (curvature := dot(direction, product)) <= 0:
            return
        x, residual = x + (size / curvature) * direction, residual - (size / curvature) * product
        yield x, residual


def gmres(
    apply: Map, approximate: Map, start: Array, residual: Array, memory: int
) -> Iterator[tuple[Array, Array]]:
    """Yield as `conjugate_gradients` does, with the least ‖b − A x‖ over the same space.

    These are the generalised conjugate residual's recurrences, which give GMRES's iterates for as
    long as `memory` holds all the directions so far. For a symmetric A with no preconditioner,
    the last one is enough.
    """
    x = start
    earlier: deque[tuple[Array, Array]] = deque(maxlen=memory)
    while True:
        direction = approximate(residual)
        product = apply(direction)
        for old_direction, old_product in earlier:
            overlap = dot(product, old_product)
            direction -= overlap * old_direction
            product -= overlap * old_product
        if not (length := math.sqrt(energy(product))):
            return
        direction /= length
        product /= length
        earlier.append((direction, product))
        step = dot(residual, product)
        x, residual = x + step * direction, residual - step * product
        yield x, residual


def lsqr(forward: Map, adjoint: Map, data: Array) -> Iterator[Array]:
    """Yield x after each step on min ‖A x − data‖ from zero, by Golub–Kahan bidiagonalisation."""
    left, remaining = _unit(data)
    right, alpha = _unit(adjoint(left))
    x, direction, diagonal = np.zeros_like(right), right, alpha
    while remaining and diagonal:
        left, beta = _unit(forward(right) - alpha * left)
        right, alpha = _unit(adjoint(left) - beta * right)
        # A plane rotation keeps the bidiagonal matrix triangular.
        length = math.hypot(diagonal, beta)
        cos, sin = diagonal / length, beta / length
        x = x + (cos * remaining / length) * direction
        direction = right - (sin * alpha / length) * direction
        diagonal, remaining = -cos * alpha, sin * remaining
        yield x


def cgls(
    forward: Map, adjoint: Map, data: Array, weights: Array | float
) -> Iterator[tuple[Array, Array]]:
    """Yield x and data − A x after each step of conjugate gradients on AᵀA x = Aᵀ data, from zero.

    Each unknown's step is multiplied by its entry in `weights`. The run ends once the gradient
    is down to rounding error, beyond which it would diverge.
    """
    residual, slope = data, adjoint(data)
    x, direction = np.zeros_like(slope), weights * slope
    size = dot(slope, direction)
    rounding = size * float(np.finfo(data.dtype).eps) ** 2
    while size > rounding:
        product = forward(direction)
        step = size / energy(product)
        x, residual = x + step * direction, residual - step * product
        yield x, residual
        slope = adjoint(residual)
        downhill, last = weights * slope, size
        size = dot(slope, downhill)
        direction = downhill + (size / last) * direction


def _unit(vector: Array) -> tuple[Array, float]:
    length = math.sqrt(energy(vector))
    return vector / (length or 1), length
