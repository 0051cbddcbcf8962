"""Plug-and-play ADMM, with empirical Wiener shrinkage in sliding DCT blocks as its denoiser.

It keeps texture that total variation flattens. The shrinkage and the weighted overlap are those of
BM3D's second step, without its block matching.

References:
Venkatakrishnan, Bouman and Wohlberg, "Plug-and-play priors for model based reconstruction", 2013.
Dabov, Foi, Katkovnik and Egiazarian, "Image denoising by sparse 3-D transform-domain collaborative
    filtering", 2007.
"""

from collections.abc import Iterator, Sequence
from functools import partial

import numpy as np
from scipy import fft

from ..arrays import fourier
from ..arrays.images import Array
from ..arrays.running import Progress, together
from ..operators.blur import Blur
from .camera.forward_model import ForwardModel

SIZE = 8
# Where the blocks start, as (row, column): a skewed lattice that meets every row and column.
OFFSETS = [(row, 3 * row % SIZE) for row in range(SIZE)]
# Block rows handled at once: few enough to stay in the processor's cache.
STRIP = 8

_ONE_WAY = fft.dct(np.eye(SIZE), axis=0, norm="ortho")
_BASIS = np.kron(_ONE_WAY, _ONE_WAY)


def rounds(
    camera: ForwardModel,
    blur: Blur,
    values: Array,
    scene: Array,
    noise: float,
    schedule: Sequence[tuple[float, float]],
    progress: Progress,
) -> Iterator[Array]:
    """Yield the scene after each ADMM iteration: a Fourier data step, then the denoiser.

    The photo's `values` and the scenes are light in opponent colours. The `schedule` gives each
    iteration the noise σ that its data step leaves, and the share of that variance to shrink by.
    """
    pilot, dual = scene, np.zeros_like(scene)
    for count, (level, share) in enumerate(schedule):
        dual *= (level / schedule[max(count - 1, 0)][0]) ** 2
        predicted = blur.frame(fourier.filtered(scene - dual, blur.transfer))
        residual = camera.censored(camera.unmixed(blur.embed(values - predicted)))
        data_step = blur.conjugate / (blur.gain + (noise / level) ** 2)
        noisy = scene + fourier.filtered(camera.mixed(residual), data_step)
        pairs = zip(noisy, pilot, strict=True)
        scene = np.array(
            together(*(partial(shrink, *pair, share * level**2, count) for pair in pairs))
        )
        dual, pilot = noisy - scene, (pilot + scene) / 2
        progress((count + 1) / len(schedule))
        yield scene


def shrink(noisy: Array, pilot: Array, variance: float, shift: int = 0) -> Array:
    """Scale each coefficient of `noisy` by p² / (p² + variance), p being the pilot's.

    Both are periodic planes. Where blocks overlap, those that let least noise through count most.
    `shift` moves the lattice, so that repeated calls leave no pattern.
    """
    height, width = noisy.shape
    rows, columns = -(-height // SIZE) + 1, -(-width // SIZE) + 1
    padding = (SIZE, rows * SIZE - height), (SIZE, columns * SIZE - width)
    both = np.pad([noisy, pilot], ((0, 0), *padding), "wrap")
    total, weights = np.zeros((2, *both.shape[1:]), noisy.dtype)
    synthesis = _BASIS.astype(noisy.dtype)
    analysis = np.ascontiguousarray(synthesis.T)
    for first in range(0, rows, STRIP):
        count = min(STRIP, rows - first)
        for top, left in OFFSETS:
            top, left = top + first * SIZE, (left + shift) % SIZE
            area = slice(top, top + count * SIZE), slice(left, left + columns * SIZE)
            blocks = both[:, *area].reshape(2, count, SIZE, columns, SIZE).swapaxes(2, 3)
            values, gain = blocks.reshape(2, count, columns, -1) @ analysis
            gain *= gain
            gain /= gain + variance
            gain[..., 0] = 1
            weight = 1 / (np.einsum("...i,...i->...", gain, gain) + 1)
            values *= gain
            values *= weight[..., None]
            restored = (values @ synthesis).reshape(count, columns, SIZE, SIZE).swapaxes(1, 2)
            total[area] += restored.reshape(count * SIZE, -1)
            weights[area] += weight.repeat(SIZE, 1).repeat(SIZE, 0)
    frame = slice(SIZE, SIZE + height), slice(SIZE, SIZE + width)
    return total[frame] / weights[frame]
