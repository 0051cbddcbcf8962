"""Photos as a camera makes them, by SciPy and Pillow alone.

It shares no code with the core or with the simulator that the networks learn from.
"""

import io

import numpy as np
from numpy.typing import NDArray
from PIL import Image
from scipy import ndimage, signal

GAMMA = 2.2
# The photons that make a white pixel. Their shot noise is then 1 % of white.
FULL_WELL = 1e4


def as_jpeg(image: NDArray, quality: int = 92) -> NDArray:
    """Return the image after a round trip through JPEG."""
    file = io.BytesIO()
    pixels = (np.clip(image, 0, 1) * 255 + 0.5).astype(np.uint8)
    Image.fromarray(pixels).save(file, "JPEG", quality=quality)
    return np.asarray(Image.open(file)) / np.float32(255)


def by_night(values: NDArray, lamps: int = 20) -> NDArray:
    """Return the light of a dim scene, with lamps of up to a hundred times white in it."""
    rng, spots = np.random.default_rng(3), np.zeros(values.shape)
    places = rng.integers(30, min(values.shape[:2]) - 30, (2, lamps))
    spots[*places] = 10 ** rng.uniform(1.6, 2.7, (lamps, 1)) * (1, 0.8, 0.5)
    return 0.2 * values**GAMMA + ndimage.gaussian_filter(spots, (0.9, 0.9, 0))


def through_a_camera(light: NDArray, kernel: NDArray) -> tuple[NDArray, NDArray]:
    """Return (truth, photo): light is blurred, and then clipped, given a gamma and compressed."""
    blurred = np.maximum(signal.fftconvolve(light, kernel[..., None], "valid", axes=(0, 1)), 0)
    blurred += np.sqrt(blurred / FULL_WELL) * np.random.default_rng(0).standard_normal(
        blurred.shape
    )
    top, left = kernel.shape[0] // 2, kernel.shape[1] // 2
    truth = light[top : top + blurred.shape[0], left : left + blurred.shape[1]]
    truth, photo = (np.clip(one, 0, 1) ** (1 / GAMMA) for one in (truth, blurred))
    return truth.astype(np.float32), as_jpeg(photo)
