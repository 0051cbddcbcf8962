"""Photos as a camera makes them, by SciPy and Pillow alone."""

import numpy as np
from scipy import ndimage

from assets.make_samples import shake
from benchmarks.camera import as_jpeg, by_night, through_a_camera
from deblur_core.operators.rotation import RotationalBlur

__all__ = ["SHAKE", "TIME", "as_jpeg", "by_night", "rolled", "sweep", "through_a_camera"]

SHAKE = shake() / shake().sum()
TIME = (np.arange(31) - 15) / 31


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
