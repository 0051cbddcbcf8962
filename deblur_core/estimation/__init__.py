"""Finding a photo's blur: from the photo alone, from a light in it, or with a sharp copy."""

import numpy as np
from numpy.typing import ArrayLike

from ..arrays.images import Array, as_mask
from ..arrays.running import Progress, one_blas_thread, rising, silent
from ..arrays.scale import as_samples
from ..errors import DeblurError, check_choice, check_number
from ..photos.measured.nature import Nature
from ..photos.networks.runtime import reusing_memory
from ..photos.observation import Observation
from ..solvers.assumptions import UNAIDED, Assumptions, as_assumptions
from .estimate import ROUND_BLUR, Early, Estimate
from .kernel_fit import around_origin, nearest_streak
from .pair import estimate_from_pair
from .regions.own_blur import estimate_thing
from .regions.partly_sharp import with_invitation
from .regions.survey import Survey, blur_map
from .regions.thing import Thing
from .scales import estimate_at_either_scale
from .tapped import estimate_from_light

__all__ = [
    "ROUND_BLUR",
    "Early",
    "Estimate",
    "Survey",
    "Thing",
    "around_origin",
    "blur_map",
    "estimate_thing",
    "likeliest_blur",
    "nearest_streak",
]


@one_blas_thread
@reusing_memory()
def likeliest_blur(
    photo: ArrayLike,
    sharp: ArrayLike | None = None,
    *,
    light: tuple[float, float] | None = None,
    at: tuple[float, float] | None = None,
    linear_light: bool | str = "auto",
    spared: ArrayLike | None = None,
    assume: Assumptions = UNAIDED,
    progress: Progress | None = None,
    early: Early | None = None,
) -> Estimate:
    """Return the likeliest blur, however doubtful. The arguments are `estimate_kernel`'s.

    `Restoration.planned` judges it under a method for photos. For any other use, have it
    `confirmed` first.
    """
    check_choice("linear_light", linear_light, (False, True, "auto"))
    image, report = as_samples(photo, "photo"), rising(progress or silent)
    image, has_dust = _on_standard_scale(image, assume)
    if at is not None:
        if sharp is not None or light is not None or np.shape(at) != (2,):
            raise DeblurError(
                "Give the point as (row, column), and no light or sharp copy with it."
            )
        row = check_number("point's row", at[0], 0, len(image) - 1)
        column = check_number("point's column", at[1], 0, image.shape[1] - 1)
        image = Observation.of(image, None, has_dust).dusted(image)
        thing = Survey.of(image).thing_at((column + 0.5) / image.shape[1], (row + 0.5) / len(image))
        return estimate_thing(image, thing, linear_light, as_mask(spared, image), report)
    if light is not None:
        if sharp is not None or np.shape(light) != (2,):
            raise DeblurError("Give the light as (row, column), and no sharp copy with it.")
        row = check_number("light's row", light[0], 0, len(image) - 1)
        column = check_number("light's column", light[1], 0, image.shape[1] - 1)
        return estimate_from_light(image, (row, column), linear_light, report)
    if sharp is None:
        seen = Observation.of(image, as_mask(spared, image), has_dust)
        image = seen.dusted(image)
        found = estimate_at_either_scale(image, linear_light, seen.overlays, report, early)
        return with_invitation(image, found).throughout(observation=seen)
    copy, _ = _on_standard_scale(as_samples(sharp, "sharp copy"), assume)
    return estimate_from_pair(image, copy, report, linear_light)


def _on_standard_scale(samples: Array, assume: Assumptions) -> tuple[Array, bool | str]:
    """Return the image as the searches see it, and whether to take it as dusty."""
    nature = Nature.of(samples, as_assumptions(assume))
    return nature.levels.standard(samples), nature.assume.dust
