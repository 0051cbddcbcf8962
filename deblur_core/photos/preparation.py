"""An image as the search for its blur should see it."""

from ..arrays.images import Array
from ..solvers.assumptions import Assumptions, as_assumptions
from .measured.nature import Nature
from .overlays import Overlays
from .wear.dust import find_dust, without_dust


def on_standard_scale(samples: Array, assume: Assumptions) -> Array:
    """Return the image on the standard scale. An ordinary photo is returned as it is."""
    return Nature.of(samples, as_assumptions(assume)).levels.standard(samples)


def dusted(image: Array, assume: Assumptions, spared: Array | None) -> tuple[Array, Overlays]:
    """Return an image with any dust painted out, since that would look sharp, and its overlays."""
    overlays = Overlays.find(image, spared)
    if assume.dust is False:
        return image, overlays
    dust = find_dust(image[overlays.frame], overlays.mask, assume.dust is True)
    if dust is None:
        return image, overlays
    image = without_dust(image, dust, overlays.frame)
    return image, Overlays.find(image, spared)
