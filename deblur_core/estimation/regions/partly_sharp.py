"""Telling of a photo that is left alone whether it has a sharp subject and a soft background."""

from dataclasses import replace

import numpy as np

from ...arrays.images import Array
from ..decision import Verdict
from ..estimate import Estimate
from ..loop import REASONS
from .survey import Survey

# A photo is soft in part if its blur reaches this many times further at the second quantile than
# at the first. Half the simulated portraits exceed that, and hardly any photo with one blur. So
# do some with a plain sky, which is why the words are true of those too.
SHARES, CONTRAST = (0.03, 0.75), 2.0
PARTLY = "part of it is sharp already. If a softer part should be sharp too, point at that part"
UNEVEN = (
    "part of it is sharper than the rest, and no one blur helped it all. If a softer part should "
    "be sharp too, point at that part"
)
# The sentence for such a photo, by the one that the loop gave.
INVITATIONS = {
    REASONS[Verdict.SHARP]: PARTLY,
    REASONS[Verdict.UNSURE]: UNEVEN,
    REASONS[Verdict.BLURRED]: UNEVEN,
}


def with_invitation(photo: Array, estimate: Estimate) -> Estimate:
    """Return a verdict, reworded if it leaves alone a photo that is sharp only in part."""
    if not (words := INVITATIONS.get(estimate.description)):
        return estimate
    sharp, soft = np.quantile(Survey.of(photo).reach, SHARES)
    return replace(estimate, description=words) if soft > CONTRAST * sharp else estimate
