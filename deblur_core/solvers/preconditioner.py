"""Approximate inverses of KᵀK + weight · LᵀL: each the exact inverse of a nearby easy problem."""

from collections.abc import Callable

import numpy as np
from scipy import fft

from ..arrays import fourier
from ..arrays.images import Array
from ..operators.penalty import Penalty

Map = Callable[[Array], Array]

# Under the zero and open boundaries the easy problem is wrong at the frame. With a lower weight
# than this it amplifies that error, so that the solver is slower and its iterates ring.
LEAST_WEIGHT = 3e-3


def preconditioner(penalty: Penalty, weight: float, root: bool = False) -> Map:
    """Return a symmetric, positive map near the inverse or, if `root`, near its square root."""
    blur = penalty.blur
    if penalty.order == 1 and penalty.scale is not None:
        weight *= float(np.mean(penalty.scale**2))
    if blur.boundary in ("zero", "open"):
        weight = max(weight, LEAST_WEIGHT)

    def inverted(symbol: Array) -> Array:
        # The floor keeps the map bounded when the weight is zero.
        return np.maximum(symbol, 1e-7) ** (-0.5 if root else -1.0)

    if blur.boundary == "reflect":
        # The cosine transform is exact for a kernel symmetric about both axes.
        height, width = blur.shape
        doubled = 2 * height, 2 * width
        symbol = fourier.power(fourier.transfer(blur.kernel, doubled))
        symbol += weight * penalty.symbol(doubled)
        symbol = (symbol + np.roll(symbol[:, ::-1], 1, axis=1)) / 2
        mirrored = inverted(symbol[:, :height, :width])
        return lambda v: fft.idctn(fft.dctn(v, axes=(1, 2)) * mirrored, axes=(1, 2))

    rough = penalty.symbol()
    response = inverted(blur.gain + weight * rough)
    if blur.boundary != "open":
        return lambda v: blur.frame(fourier.filtered(blur.embed(v), response))
    if penalty.order == 0:
        assert penalty.scale is not None
        scale = penalty.scale ** (-0.5 if root else -1.0)
        return lambda v: scale * fourier.filtered(scale * v, response)
    # The unseen margin feels the penalty alone, and gets a term of its own.
    unseen = np.clip(1 - 20 * blur.coverage, 0, 1)
    margin = inverted(weight * (rough ** (1 / penalty.order) + 0.02) ** penalty.order)
    return lambda v: fourier.filtered(v, response) + unseen * fourier.filtered(unseen * v, margin)
