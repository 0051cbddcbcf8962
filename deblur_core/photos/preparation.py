"""An image as the search for its blur should see it."""

from ..arrays.images import Array
from ..solvers.assumptions import Assumptions, as_assumptions
from .measured.nature import Nature
from .overlays import Overlays
from .wear.dust import find_dust, without_dust


def for_estimation(samples: Array, assume: Assumptions, is_blurred: bool = True) -> Array:
    """Return the image on the standard scale and without its dust. A clean photo is not copied."""
    nature = Nature.of(samples, as_assumptions(assume))
    image = nature.levels.standard(samples)
    if assume.dust is False or not is_blurred:
        return image
    overlays = Overlays.find(image)
    dust = find_dust(image[overlays.frame], overlays.mask, assume.dust is True)
    return image if dust is None else without_dust(image, dust, overlays.frame)
