"""What restoring one thing adds: a photo that has its blur all over, and words for the outcome."""

from dataclasses import replace

import numpy as np
import scipy
from scipy import ndimage

from ..arrays.images import Array, as_image, white_of
from ..arrays.moments import reach
from ..arrays.regions import Region, overlap, whole, widened, within
from ..estimation import Estimate
from ..estimation.regions.own_blur import OTHER
from .safeguard import Plan

# What tells "sharper" from "partly sharper" was fitted on whole photos, so this claims neither.
DONE = "What you pointed at was sharpened."
HARMED = f"undoing the likeliest blur of what you pointed at did not make it better. {OTHER}"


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
    outer = overlap(widened(region, side), whole(photo))
    around = as_image(photo[outer])
    least, most = (
        extreme(around, side, axes=(0, 1))[within(region, outer)]
        for extreme in (ndimage.minimum_filter, ndimage.maximum_filter)
    )
    return values.clip(least, most)


def reworded(plan: Plan, wanted: Estimate) -> Plan:
    """Return a plan whose sentence speaks of the thing, and not of the whole photo."""
    if wanted.is_usable and not plan.estimate.is_usable:
        refusal = replace(plan.estimate, description=HARMED)
        return replace(plan, estimate=refusal, notes=(str(refusal),))
    if plan.verdict is None:
        return plan
    return replace(plan, notes=(f"{DONE} {plan.estimate}", *plan.notes[1:]))
