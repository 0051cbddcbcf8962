"""`restore`: find the blur if need be, undo it, and see that no harm is done."""

from dataclasses import replace

from numpy.typing import ArrayLike

from ..arrays.images import LARGEST_VALUE
from ..arrays.running import Progress, rising, silent, stage
from ..arrays.scale import as_samples
from ..errors import check_choice, check_number
from ..estimation import Estimate, likeliest_blur
from ..kernels import as_kernel
from ..methods import Method, default_method
from ..methods.base import USUAL_STRENGTH, as_method
from ..operators.blur import BOUNDARIES
from ..photos.measured.nature import Nature
from ..photos.networks import runtime
from ..solvers.assumptions import UNAIDED, Assumptions, as_assumptions
from .solving import Result
from .steps import Restoration, is_large
from .wrapping import WRAPS, wraps


def restore(
    image: ArrayLike,
    kernel: ArrayLike | Estimate | None = None,
    method: Method | None = None,
    boundary: str = "auto",
    *,
    noise_sigma: float | None = None,
    strength: float = USUAL_STRENGTH,
    spared: ArrayLike | None = None,
    assume: Assumptions = UNAIDED,
    progress: Progress | None = None,
) -> Result:
    """Undo a blur, and return an image of the same size.

    With no `kernel`, it is estimated; a photo that is sharp or hopeless then comes back as it is.
    With no `method`, the one that suits the image is used, and the result is checked for
    harm. `boundary` is what lies past the frame. "auto" is "open", unless a kernel is given for
    an image that wraps round, as `blur` makes by default. The noise is estimated unless
    `noise_sigma` is given. A `strength` from 0 to 100 asks for less or more sharpening than the
    method's own. `spared` marks pixels that are no part of the photo, such as transparent ones.
    `assume` overrides what is told from the image, such as whether it is a measured one.
    `progress` is called with the fraction done, and may raise an exception to cancel.
    """
    is_named = method is not None
    method = default_method() if method is None else as_method(method)
    strength, report = check_number("strength", strength, 0, 100), rising(progress or silent)
    check_choice("boundary", boundary, (*BOUNDARIES, "auto"))
    samples = as_samples(image)
    nature = Nature.of(samples, as_assumptions(assume))
    if noise_sigma is not None:
        noise_sigma = check_number("noise sigma", noise_sigma, 0, LARGEST_VALUE)
    if method.dials((1, 1)) and not isinstance(method.strength, str):
        # Numbers that a caller sets are in the image's units.
        method = method.scaled(1 / nature.levels.gain)
    if kernel is None:
        linear = getattr(method, "linear_light", False)
        kernel = likeliest_blur(
            image, linear_light=linear, spared=spared, assume=assume, progress=stage(report, 0, 0.5)
        )
        report = stage(report, 0.5, 1)
    is_given, told = not isinstance(kernel, Estimate), []
    if not isinstance(kernel, Estimate):
        kernel = Estimate(as_kernel(kernel), "measured", "the blur given", 1.0, chosen=True)
    if boundary == "auto":
        told = [WRAPS] * (is_given and spared is None and wraps(samples, kernel.kernel))
        boundary = "periodic" if told else "open"
    # A small image is restored whole while it is tried, which leaves nothing more to do.
    split = 0.2 if is_named or is_large(samples) or strength != USUAL_STRENGTH else 0.95
    restoration = Restoration.planned(
        samples,
        kernel,
        method,
        boundary=boundary,
        noise_sigma=noise_sigma,
        spared=spared,
        assume=nature,
        named=is_named,
        progress=stage(report, 0, split),
    )
    result = restoration.result(strength, stage(report, split, 1))
    report(1.0)
    if is_given:
        return replace(result, notes=(*told, *restoration.notes[1:], *result.notes))
    missing = () if runtime.available() else (runtime.MISSING,)
    return replace(result, notes=(*restoration.notes, *missing, *result.notes))
