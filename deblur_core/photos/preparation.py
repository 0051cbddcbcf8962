"""An image as the search for its blur should see it."""

from ..arrays.images import Array
from ..solvers.assumptions import Assumptions, as_assumptions
from .measured.nature import Nature


def for_estimation(samples: Array, assume: Assumptions, is_blurred: bool = True) -> Array:
    """Return the image on the standard scale. An ordinary photo is returned as it is."""
    nature = Nature.of(samples, as_assumptions(assume))
    return nature.levels.standard(samples)
