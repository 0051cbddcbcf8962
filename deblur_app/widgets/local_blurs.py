"""The kernels of a blur that varies, as marks to lay over the picture."""

import numpy as np

from deblur_core.arrays.resample import resize
from deblur_core.operators.field import KernelField
from deblur_core.operators.rotation import lattice

from .viewer import Mark

# Each is drawn in a square of this share of the picture's longer side, in at most this many cells.
SHARE, CELLS = 0.09, 27


def marks(turning: KernelField, shape: tuple[int, ...]) -> tuple[Mark, ...]:
    """Return nine kernels, all enlarged alike, each where it holds."""
    places = lattice(shape, (3, 3), inset=0.35)
    kernels = turning.kernels(places)
    side, half = max(kernels.shape[1:]) + 2, SHARE * max(shape[:2]) / 2
    found = []
    for kernel, place in zip(kernels, places, strict=True):
        square = np.pad(kernel, [((side - n) // 2,) * 2 for n in kernel.shape])
        square = resize(square, (CELLS, CELLS)) if side > CELLS else square
        rows = np.rint(9 * (square / square.max()) ** 0.7).astype(int)
        corners = (place + np.array([[-half], [half]])) / shape[:2]
        shades = tuple("".join(map(str, row)) for row in rows)
        found.append(Mark("kernel", tuple(corners[:, ::-1].ravel().tolist()), shades=shades))
    return tuple(found)
