"""How coarsely JPEG has quantised a photo, read from its pixels.

The pixels still show the file's table after the picture has been cropped, turned or saved again
as PNG: on the right 8 × 8 grid, each DCT coefficient is a multiple of its step.

References:
Fan and de Queiroz, "Identification of bitmap compression history: JPEG detection and quantizer
    estimation", 2003.
"""

import numpy as np
from scipy import fft

from ...arrays.images import Array, to_grey

SIZE = 8
# The steps that are sought, in 8-bit levels. Finer ones are lost in rounding.
STEPS = np.arange(4, 128)
# A step is believed if this many coefficients are not zero, and lie this near its multiples, where
# 1 is exactly on them and 0 is chance.
LEAST_COUNT, LEAST_FIT = 30, 0.6
# The standard table has a step of 6 at quality 75. Up to there the usual noise estimate copes.
FINE_STEP = 6.5
# The noise σ to allow for, in steps: the best on simulated photos of quality 15 to 65.
NOISE_A_STEP = 0.3
# A step that cannot be read, in a photo that is said to have blocks, is taken to be quality 40's.
USUAL_STEP = 14.0
# JPEG has been at work if, on the best grid, the high frequencies are under this share of usual.
# Uncompressed photos give over 0.95, and quality 92 about 0.7.
STRIPPED = 0.9


def block_noise(photo: Array, is_heavy: bool = False) -> float:
    """Return the σ, in the luminance, that stands for a photo's compression, or 0 if it is slight.

    If it `is_heavy` by the user's word, any step counts.
    """
    step = quantisation_step(photo)
    if is_heavy:
        step = step or USUAL_STEP
    return NOISE_A_STEP * step / 255 if is_heavy or step > FINE_STEP else 0.0


def quantisation_step(photo: Array) -> float:
    """Return the step of the luminance's two lowest frequencies, in 8-bit levels, or 0 for none."""
    grey = 255 * to_grey(photo).astype(np.float32)
    if min(grey.shape) < 4 * SIZE:
        return 0.0
    grey = grey[_fine_detail(grey.T).argmin() :, _fine_detail(grey).argmin() :]
    rows, columns = (side // SIZE for side in grey.shape)
    blocks = grey[: SIZE * rows, : SIZE * columns].reshape(rows, SIZE, columns, SIZE).swapaxes(1, 2)
    # Clipping moves a block's coefficients off their multiples.
    blocks = blocks[(blocks.min(axis=(2, 3)) > 0.5) & (blocks.max(axis=(2, 3)) < 254.5)]
    if len(blocks) < LEAST_COUNT:
        return 0.0
    coefficients = fft.dctn(blocks, axes=(1, 2), norm="ortho")
    steps = _step(coefficients[:, 0, 1]), _step(coefficients[:, 1, 0])
    return float(np.mean(steps)) if all(steps) else 0.0


def was_compressed(grey: Array) -> bool:
    """Return whether a grey photo shows JPEG's grid, however fine its steps."""
    detail = _fine_detail(grey)
    return bool(detail.min() < STRIPPED * np.median(detail))


def _fine_detail(grey: Array) -> Array:
    """Return the high frequencies' size for each column that blocks could start at.

    It is least where they do start, since there most were set to zero.
    """
    width, lines = (grey.shape[1] // SIZE - 1) * SIZE, grey[:: 1 + len(grey) // 256]
    runs = (lines[:, start : start + width].reshape(-1, SIZE) for start in range(SIZE))
    return np.array([np.abs(fft.dct(one, norm="ortho")[:, 4:]).sum() for one in runs])


def _step(values: Array) -> int:
    """Return the largest step of which the values are multiples, or 0."""
    multiples = np.abs(values[:: 1 + len(values) // 4000]) / STEPS[:, None]
    counted = multiples > 0.5
    counts = counted.sum(axis=1)
    fits = (np.cos(2 * np.pi * multiples) * counted).sum(axis=1) / np.maximum(counts, 1)
    # In a drawing one slope can recur, which is a multiple of anything.
    is_varied = (multiples > 1.5).any(axis=1) & (counted & (multiples < 1.5)).any(axis=1)
    fits *= (counts >= LEAST_COUNT) & is_varied
    return int(STEPS[fits.argmax()]) if fits.max() > LEAST_FIT else 0
