"""Estimating the response curve: did the blur act on linear light, or on pixel values?

A network tells, if it can run. Otherwise a crop is restored by total variation under each
hypothesis, which misses about half of the blurs that mixed light. The residual and the total
variation are both measured in pixel values, so the two results can be compared. The wrong curve
leaves ringing beside strong edges, which raises both.

References:
Tai et al., "Nonlinear camera response functions and image deblurring", 2013, on why the wrong curve
    rings.
"""

from functools import partial

import numpy as np
from scipy import ndimage, optimize

from ...arrays import fourier
from ...arrays.images import Array, from_linear, to_grey, to_linear
from ...arrays.regions import busiest
from ...arrays.resample import reduced, rescale
from ...arrays.running import in_threads
from ...operators import gradient
from ...operators.blur import Blur
from ..networks import runtime
from ..networks.curve import odds_of_light
from .forward_model import WHITE, ForwardModel

# With an exact kernel, light must have these log odds, since taking it also gives up the
# restorer's last, finest steps. With an estimated one, either mistake costs about the same.
LEAST_ODDS_IF_EXACT = 1.0
SIDE, STEPS = 200, 30
# A wider blur is tested in a reduced copy, so that the crop is still several blurs wide.
WIDEST = 36
# The weight of the total variation, and the ε in its smoothed form, √(|Df|² + ε²).
WEIGHT, ROUNDING = 4e-4, 0.004
# Grain and heavy JPEG are about five times the usual noise, and would otherwise decide the matter.
WORN_WEIGHT = 5 * WEIGHT
# The score is log TV + MISFIT_SHARE · log residual, which separates simulated photos best. Linear
# light must win by LEAST_LEAD, since assuming it wrongly deepens ringing in the shadows.
MISFIT_SHARE, LEAST_LEAD = 0.015, 0.02
LEAST_SIDE = 32


def mixed_light(photo: Array, kernel: Array, is_worn: bool = False, is_exact: bool = False) -> bool:
    """Return whether blurred linear light explains the photo better than blurred pixel values."""
    if min(photo.shape[:2]) < max(LEAST_SIDE, *kernel.shape[:2]) or not np.ptp(photo):
        return False
    if runtime.available():
        return odds_of_light(photo, to_grey(kernel)) > LEAST_ODDS_IF_EXACT * is_exact
    return _by_total_variation(photo, to_grey(kernel), is_worn)


def _by_total_variation(photo: Array, kernel: Array, is_worn: bool) -> bool:
    factor = max(1.0, max(kernel.shape) / WIDEST)
    part = reduced(photo[busiest(photo, round(SIDE * factor))], factor).astype(np.float32)
    kernel = rescale(kernel, 1 / factor) if factor > 1 else kernel
    if min(part.shape[:2]) < max(LEAST_SIDE, *kernel.shape) or not np.ptp(part):
        return False
    blur = Blur(kernel / kernel.sum(), (1, *part.shape[:2]), "open", np.float32)
    clipped = ndimage.binary_dilation(np.atleast_3d(part >= WHITE).any(axis=2), iterations=2)
    greys = to_grey(part), from_linear(to_grey(to_linear(part)))
    cameras = [
        ForwardModel(grey[None], blur.transfer, blur.grid, bool(linear), False, clipped)
        for linear, grey in enumerate(greys)
    ]
    weight = WORN_WEIGHT if is_worn else WEIGHT
    plain, light = in_threads(partial(_least_cost, weight=weight), cameras)
    return plain - light > LEAST_LEAD


def _least_cost(camera: ForwardModel, weight: float) -> float:
    """Restore by total variation, with L-BFGS, and return the score. Lower is better."""
    rough = fourier.difference_symbol(camera.grid, np.float32)
    # A Fourier preconditioner: about the inverse square root of the Hessian, so few steps will do.
    whitening = 1 / np.sqrt(camera.gain + 0.02 * rough + 1e-3)
    start, back = camera.values, camera.transfer.conj()

    def slope(values: Array) -> Array | float:
        """The derivative of T⁻¹: light for each unit of pixel value."""
        base = (np.maximum(values, 0.04) + 0.055) / 1.055
        return 2.4 / 1.055 * base**1.4 if camera.linear else 1.0

    def tried(change: Array) -> tuple[Array, Array, Array, Array]:
        scene = start + fourier.filtered(change.astype(np.float32).reshape(start.shape), whitening)
        light = fourier.filtered(camera.to_light(scene), camera.transfer)
        edges = gradient.forward(scene, True)
        return (
            scene,
            camera.to_values(light),
            edges,
            np.sqrt(edges[0] ** 2 + edges[1] ** 2 + ROUNDING**2),
        )

    def cost(change: Array) -> tuple[float, Array]:
        scene, predicted, edges, length = tried(change)
        misfit = (predicted - start) * camera.seen
        derivative = slope(scene) * fourier.filtered(misfit / slope(predicted), back)
        derivative += weight * gradient.adjoint(edges / length, True)
        total = np.sum(misfit**2, dtype=float) / 2 + weight * np.sum(length, dtype=float)
        return float(total), fourier.filtered(derivative, whitening).ravel().astype(float)

    options = {"maxfun": STEPS, "maxiter": STEPS, "maxcor": 4}
    best = optimize.minimize(
        cost, np.zeros(start.size), jac=True, method="L-BFGS-B", options=options
    )
    _, predicted, _, length = tried(best.x)
    # Smoothing takes the noise out of the misfit, and leaves what the curve got wrong.
    misfit = ndimage.gaussian_filter((predicted - start)[0] * camera.seen, 1.5)
    return float(np.log(length.sum()) + MISFIT_SHARE * np.log(np.sum(misfit**2) + 1e-12))
