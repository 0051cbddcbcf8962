"""Photos as a camera makes them, by SciPy and Pillow alone."""

import io

import numpy as np
from PIL import Image
from scipy import ndimage, signal

from assets.make_samples import shake
from deblur_core.operators.rotation import RotationalBlur

SHAKE = shake() / shake().sum()
TIME = (np.arange(31) - 15) / 31


def as_jpeg(image, quality=92):
    file = io.BytesIO()
    Image.fromarray(np.uint8(np.clip(image, 0, 1) * 255 + 0.5)).save(file, "JPEG", quality=quality)
    return np.asarray(Image.open(file)) / np.float32(255)


def by_night(values, lamps=20):
    """The light of a dim scene, with lamps of up to a hundred times white in it."""
    rng, spots = np.random.default_rng(3), np.zeros(values.shape)
    places = rng.integers(30, min(values.shape[:2]) - 30, (2, lamps))
    spots[*places] = 10 ** rng.uniform(1.6, 2.7, (lamps, 1)) * (1, 0.8, 0.5)
    return 0.2 * values**2.2 + ndimage.gaussian_filter(spots, (0.9, 0.9, 0))


def through_a_camera(light, kernel):
    """(truth, photo): light is blurred, and only then clipped, given a gamma and compressed."""
    blurred = np.maximum(signal.fftconvolve(light, kernel[..., None], "valid", axes=(0, 1)), 0)
    blurred += np.sqrt(blurred / 1e4) * np.random.default_rng(0).standard_normal(blurred.shape)
    top, left = kernel.shape[0] // 2, kernel.shape[1] // 2
    truth = light[top : top + blurred.shape[0], left : left + blurred.shape[1]]
    truth, photo = (np.clip(one, 0, 1) ** (1 / 2.2) for one in (truth, blurred))
    return truth.astype(np.float32), as_jpeg(photo)


def rolled(image, degrees, shift=(4, 9)):
    """The mean of copies that are turned about the centre and shifted, by SciPy's warps."""
    centre, total = (np.array(image.shape[:2]) - 1) / 2, np.zeros_like(np.atleast_3d(image))
    for time in TIME:
        cos, sin = np.cos(np.radians(degrees) * time), np.sin(np.radians(degrees) * time)
        back = np.array([[cos, sin], [-sin, cos]])
        offset = centre - back @ (centre + time * np.array(shift))
        for channel, plane in enumerate(np.moveaxis(np.atleast_3d(image), 2, 0)):
            total[..., channel] += ndimage.affine_transform(
                plane, back, offset, order=1, mode="nearest"
            )
    return total.reshape(image.shape) / len(TIME)


def sweep(shape, degrees, shift=(4, 9)):
    """The same motion as the product describes it."""
    return RotationalBlur.along(np.outer(TIME, shift), np.radians(degrees) * TIME, shape, lens=0.45)
