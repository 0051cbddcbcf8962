"""Telling a photo that is sharp all over from one with a sharp subject and a soft background."""

from dataclasses import replace

import numpy as np

from ...arrays.images import Array
from ..estimate import Estimate
from .survey import Survey

# A photo is soft in part if its blur reaches this many times further at the second quantile than
# at the first. Three in four simulated portraits exceed that. So do some photos with a plain sky,
# which is why the words are true of those too.
SHARES, CONTRAST = (0.03, 0.75), 2.5
PARTLY = "part of it is sharp already. If a softer part should be sharp too, point at that part"


def with_invitation(photo: Array, estimate: Estimate) -> Estimate:
    """Return a verdict of "sharp", reworded if only part of the photo is."""
    survey = Survey.of(photo)
    sharp, soft = np.quantile(survey.reach, SHARES)
    return replace(estimate, description=PARTLY) if soft > CONTRAST * sharp else estimate
