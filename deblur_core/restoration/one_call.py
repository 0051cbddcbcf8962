"""`restore`: find the blur if need be, undo it, and see that no harm is done."""

from dataclasses import replace

from numpy.typing import ArrayLike

from ..arrays.running import Progress, rising, silent, stage
from ..errors import DeblurError, check_choice, check_number
from ..estimation import Estimate, estimate_kernel
from ..methods import Method, default_method
from ..methods.base import USUAL_STRENGTH
from ..operators.blur import BOUNDARIES
from ..photos.networks import runtime
from ..solvers.problem import Problem
from .solving import Result, solve
from .steps import Restoration


def restore(
    image: ArrayLike,
    kernel: ArrayLike | Estimate | None = None,
    method: Method | None = None,
    boundary: str = "open",
    *,
    noise_sigma: float | None = None,
    strength: float = USUAL_STRENGTH,
    spared: ArrayLike | None = None,
    progress: Progress | None = None,
) -> Result:
    """Undo a blur, and return an image of the same size.

    With no `kernel`, it is estimated; a photo that is sharp or hopeless then comes back as it is.
    With no `method`, the best one for photographs is used, and the result of an estimate is
    checked for harm. `boundary` is what lies past the frame. The noise is estimated unless
    `noise_sigma` is given. A `strength` from 0 to 100 asks for less or more sharpening than the
    method's own. `spared` marks pixels that are no part of the photo, such as transparent ones.
    `progress` is called with the fraction done, and may raise an exception to cancel.
    """
    method, report = default_method() if method is None else method, rising(progress or silent)
    if not isinstance(method, Method):
        raise DeblurError(
            f"{method!r} is not a method. Give one such as deblur_core.methods.Tikhonov()."
        )
    strength = check_number("strength", strength, 0, 100)
    check_choice("boundary", boundary, BOUNDARIES)
    if kernel is None:
        linear = getattr(method, "linear_light", False)
        kernel = estimate_kernel(
            image, linear_light=linear, spared=spared, progress=stage(report, 0, 0.5)
        )
        report = stage(report, 0.5, 1)
    if not isinstance(kernel, Estimate):
        return solve(
            Problem(image, kernel, boundary, noise_sigma, spared=spared), method, report, strength
        )
    restoration = Restoration.planned(
        image,
        kernel,
        method,
        boundary=boundary,
        noise_sigma=noise_sigma,
        spared=spared,
        progress=stage(report, 0, 0.2),
    )
    result = restoration.result(strength, stage(report, 0.2, 1))
    report(1.0)
    missing = () if runtime.available() else (runtime.MISSING,)
    return replace(result, notes=(*restoration.notes, *missing, *result.notes))
