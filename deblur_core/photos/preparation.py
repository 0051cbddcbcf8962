"""An image as the search for its blur should see it."""

from ..arrays.images import Array
from ..solvers.assumptions import Assumptions, as_assumptions
from .measured.nature import Nature
from .overlays import Overlays
from .wear.dust import find_dust, without_dust


def for_estimation(samples: Array, assume: Assumptions, is_blind: bool) -> Array:
    """Return the image on the standard scale. An ordinary, clean photo is returned as it is.

    If the search `is_blind`, any dust is painted out too, since it would look sharp.
    """
    image = Nature.of(samples, as_assumptions(assume)).levels.standard(samples)
    if not is_blind or assume.dust is False:
        return image
    overlays = Overlays.find(image)
    dust = find_dust(image[overlays.frame], overlays.mask, assume.dust is True)
    return image if dust is None else without_dust(image, dust, overlays.frame)
