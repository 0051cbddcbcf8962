"""What restoring one thing adds: a photo that has its blur all over, and a bound on halos."""

import numpy as np
import scipy
from scipy import ndimage

from ..arrays.images import Array, as_image, white_of
from ..arrays.moments import reach
from ..arrays.regions import Region, surrounding, within


def evenly_blurred(samples: Array, cover: Array, kernel: Array) -> Array:
    """Return a photo with a thing's blur given to all that the thing does not `cover`.

    A sharp background fits no scene under that kernel, and would ring into the thing. Blurred, it
    fits. In simulated scenes that gained more at the outline than leaving it out of the solve did.
    """
    result, weights = samples.copy(), np.atleast_3d(kernel).astype(np.float32)
    margins = [((side - 1) // 2, side // 2) for side in kernel.shape[:2]]
    for channel, plane in enumerate(np.moveaxis(np.atleast_3d(result), 2, 0)):
        own, sharp = weights[..., channel % weights.shape[2]], as_image(plane)
        soft = scipy.signal.oaconvolve(
            np.pad(sharp, margins, "symmetric"), own / own.sum(), "valid"
        )
        soft = soft.clip(sharp.min(), sharp.max())
        mixed = soft + cover * (sharp - soft)
        plane[:] = mixed if plane.dtype.kind == "f" else np.rint(mixed * white_of(plane))
    return result


def without_overshoot(values: Array, photo: Array, region: Region, kernel: Array) -> Array:
    """Return a region's restored values, held within the photo's values in the kernel's reach.

    A Gaussian's width is only ever guessed, and too wide a one draws halos and blackens eyes. In
    simulated scenes this bound gained more than it cost in thin lines.
    """
    side = int(reach(kernel)) | 1
    outer = surrounding(region, side, photo)
    around = as_image(photo[outer])
    least, most = (
        extreme(around, side, axes=(0, 1))[within(region, outer)]
        for extreme in (ndimage.minimum_filter, ndimage.maximum_filter)
    )
    return values.clip(least, most)
