"""Telling of a photo that is left alone whether it has a sharp subject and a soft background."""

from dataclasses import replace

import numpy as np

from ...arrays.images import Array
from ..estimate import Estimate
from .survey import Survey

# The blur's size is read where it is least and where it is usual: at these quantiles of the frame.
SHARES = 0.03, 0.75
# A photo is soft in part if the second reading is this many times the first. Half the simulated
# portraits exceed that, and hardly any photo with one blur. So do some with a plain sky, which is
# why the words are true of those too.
CONTRAST = 2.0
PARTLY = "part of it is sharp already. If a softer part should be sharp too, point at that part"
UNEVEN = (
    "part of it is sharper than the rest, and no one blur helped it all. If a softer part should "
    "be sharp too, point at that part"
)


def with_invitation(photo: Array, estimate: Estimate) -> Estimate:
    """Return an estimate, reworded if a search left alone a photo that is sharp only in part."""
    if estimate.is_usable or estimate.sharp_chance is None:
        return estimate
    sharp, soft = np.quantile(Survey.of(photo).reach, SHARES)
    if soft <= CONTRAST * sharp:
        return estimate
    return replace(estimate, description=PARTLY if estimate.kind == "sharp" else UNEVEN)
