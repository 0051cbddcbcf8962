"""`estimate_kernel`: the likeliest blur, tried first if it is doubtful."""

from numpy.typing import ArrayLike

from ..arrays.running import Progress, rising, silent, stage
from ..estimation import Early, Estimate, likeliest_blur
from ..solvers.assumptions import UNAIDED, Assumptions
from .steps import Restoration


def estimate_kernel(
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
    """Find the blur in a photo: camera shake, a straight streak, defocus or Gaussian softness.

    A blur that is doubtful, or may be a shape in the scene, is given only if undoing it helps.
    Given a `sharp` copy of the same size, the kernel is
    measured instead, whatever shift or change of exposure lies between the two. Given the row and
    column of a `light`, the kernel is lifted from that light's trail. Given those of a point to
    look `at`, it is the blur of the thing there, and `restore` changes only that thing.
    `linear_light`, `spared` and `assume` are as for the default method and for `restore`.
    From the photo alone, `early` is called with the first likely blur while the search goes on.
    """
    report = rising(progress or silent)
    found = likeliest_blur(
        photo,
        sharp,
        light=light,
        at=at,
        linear_light=linear_light,
        spared=spared,
        assume=assume,
        progress=stage(report, 0, 0.8),
        early=early,
    )
    found = Restoration.confirmed(photo, found, spared, assume, stage(report, 0.8, 1))
    report(1.0)
    return found
