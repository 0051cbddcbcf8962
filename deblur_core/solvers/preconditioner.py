"""Approximate inverses of KᵀK + weight · LᵀL: each the exact inverse of a nearby easy problem."""

from collections.abc import Callable

import numpy as np
from scipy import fft

from ..arrays import fourier
from ..arrays.images import Array
from ..operators.penalty import Penalty

Map = Callable[[Array], Array]


def preconditioner(penalty: Penalty, weight: float, root: bool = False) -> Map:
    """Return a symmetric, positive map near the inverse or, if `root`, near its square root."""
    blur = penalty.blur
    if penalty.order == 1 and penalty.scale is not None:
        weight *= float(np.mean(penalty.scale**2))

    def inverted(symbol: Array) -> Array:
        # The floor keeps the map bounded when the weight is zero.
        return np.maximum(symbol, 1e-7) ** (-0.5 if root else -1.0)

    if blur.boundary == "reflect":
        # The cosine transform is exact for a kernel symmetric about both axes.
        height, width = blur.shape
        doubled = 2 * height, 2 * width
        gain = fourier.power(fourier.transfer(blur.kernel, doubled))
        gain = (gain + np.roll(gain[:, ::-1], 1, axis=1)) / 2
        rough = fourier.difference_symbol(doubled, gain.dtype) ** penalty.order
        mirrored = inverted((gain + weight * rough)[:, :height, :width])
        return lambda v: fft.idctn(fft.dctn(v, axes=(1, 2)) * mirrored, axes=(1, 2))

    response = inverted(blur.gain + weight * penalty.symbol())
    if blur.boundary != "open":
        return lambda v: blur.frame(fourier.filtered(blur.embed(v), response))
    if penalty.order == 0:
        assert penalty.scale is not None
        scale = penalty.scale ** (-0.5 if root else -1.0)
        return lambda v: scale * fourier.filtered(scale * v, response)
    # The unseen margin feels the penalty alone, and gets a term of its own.
    unseen = np.clip(1 - 20 * blur.coverage, 0, 1)
    rough = (fourier.difference_symbol(blur.grid, blur.kernel.dtype) + 0.02) ** penalty.order
    margin = inverted(weight * rough)
    return lambda v: fourier.filtered(v, response) + unseen * fourier.filtered(unseen * v, margin)
