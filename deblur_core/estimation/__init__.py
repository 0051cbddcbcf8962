"""Finding a photo's blur: from the photo alone, or with a sharp copy."""

from numpy.typing import ArrayLike

from ..errors import check_choice
from ..images import as_mask, as_numbers
from ..running import Progress, rising, silent
from .estimate import Estimate
from .pair import estimate_from_pair
from .scales import estimate_at_either_scale

__all__ = ["Estimate", "estimate_kernel"]


def estimate_kernel(
    photo: ArrayLike,
    sharp: ArrayLike | None = None,
    *,
    linear_light: bool | str = "auto",
    spared: ArrayLike | None = None,
    progress: Progress | None = None,
) -> Estimate:
    """Find the blur in a photo: camera shake, a straight streak, defocus or Gaussian softness.

    One kernel is found for the whole frame. Given a `sharp` copy of the same size, the kernel is
    measured instead, whatever shift or change of exposure lies between the two. `linear_light` and
    `spared` are as for the default method and for `restore`.
    """
    check_choice("linear_light", linear_light, (False, True, "auto"))
    image, report = as_numbers(photo, "photo"), rising(progress or silent)
    if sharp is None:
        return estimate_at_either_scale(image, linear_light, as_mask(spared, image), report)
    return estimate_from_pair(image, as_numbers(sharp, "sharp copy"), report)
