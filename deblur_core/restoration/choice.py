"""Choosing the method when none was named, and saying what was made of the image."""

from ..estimation import Estimate
from ..methods import Method, Photographic, PhotoMethod, RichardsonLucy
from ..photos.measured.nature import Nature

MEASURED = "This was taken as a measured image, and restored on its own scale"
APART = "Its channels were taken as unrelated, and restored apart."
SPARSE = "it shows separate things on an empty ground, unlike the photos that the network learned"


def suited(method: Method, nature: Nature, estimate: Estimate, is_plain: bool) -> Method:
    """Return the method to use in place of the default one, which may be that one.

    On a sparse field the learned prior loses up to a fifth of the light. Richardson–Lucy keeps it,
    and there its positivity is worth up to 11 dB. But it takes one exact kernel and no spared
    pixels, which `is_plain` says, and allows for no error in an estimate. Nor can it deepen a
    dark spot, which its positivity holds at the darkest value seen.
    """
    if not (nature.is_sparse and isinstance(method, PhotoMethod) and method.weight == "auto"):
        return method
    is_known = (estimate.chosen or estimate.kind == "measured") and not estimate.turning
    is_positive = estimate.kernel.min() >= 0 and not nature.has_dark_spots
    if is_known and is_plain and is_positive and method.linear_light is not True:
        return RichardsonLucy()
    return Photographic(linear_light=method.linear_light is True)


def told(nature: Nature, method: Method, was_replaced: bool) -> tuple[str, ...]:
    """Return what was done differently from a photo."""
    why = f", since {SPARSE}" * was_replaced
    notes = [f"{MEASURED} by the {method.title} method{why}."] * (nature.assume.measured is True)
    return (*notes, *[APART] * (nature.assume.separate_channels is True))
