"""Measuring a kernel from a blurred and a sharp copy of one scene.

It is non-negative least squares on gradients, so an offset in brightness drops out and a change
of gain only scales the kernel. A shift stays in the kernel, so a restoration lines up with the
sharp copy.
"""

import numpy as np
from scipy import ndimage

from ..arrays import fourier
from ..arrays.images import Array, as_image, energy, from_linear, to_grey, to_linear
from ..arrays.regions import busiest
from ..arrays.running import Progress, stage, stages
from ..degrade import blur, inner
from ..errors import DeblurError
from ..operators import gradient
from .estimate import Estimate
from .kernel_fit import around_origin, cropped, extent, fit_kernel, main_part

REGION, LEAST_SIDE, MOST_REACH = 1024, 24, 75
# Two images of which no blur explains this share are not a pair.
LEAST_EXPLAINED = 0.5
# Light that is wrongly assumed deepens ripples in the shadows, so it has to fit clearly better.
LIGHTS_HANDICAP = 1.05


def estimate_from_pair(
    blurred: Array, sharp: Array, progress: Progress, linear: bool | str = "auto"
) -> Estimate:
    """Return the kernel that takes `sharp` to `blurred`, under the curve that does so best."""
    if blurred.shape[:2] != sharp.shape[:2]:
        raise DeblurError(
            f"The sharp copy is {sharp.shape[1]} × {sharp.shape[0]} px but the photo is "
            f"{blurred.shape[1]} × {blurred.shape[0]}. Crop them to the same size."
        )
    if min(sharp.shape[:2]) < LEAST_SIDE:
        raise DeblurError(f"A pair must be at least {LEAST_SIDE} px a side to show its blur.")
    region = busiest(sharp, REGION)
    parts = [as_image(image[region]).astype(np.float32) for image in (sharp, blurred)]
    curves = (False, True) if linear == "auto" else (bool(linear),)
    tries = [_measured(parts, curve, report) for curve, report in stages(progress, curves)]
    if not (found := [one for one in tries if one]):
        raise DeblurError(
            "No blur turns the sharp copy into the photo. Check that both show the same scene, "
            "at the same scale and the same way up, and that they are not swapped."
        )
    return min(found, key=lambda one: one.error * (LIGHTS_HANDICAP if one.linear_light else 1))


def _measured(parts: list[Array], linear: bool, progress: Progress) -> Estimate | None:
    """Return the blur between a sharp and a blurred part under one curve, if there is one."""
    greys = [to_grey(to_linear(part) if linear else part) for part in parts]
    shift = _shift(*greys)
    # Cut both to the part that they share, so that the kernel to fit is roughly centred.
    before, after = (
        grey[
            tuple(
                slice(max(s, 0), n + min(s, 0))
                for s, n in zip(sign * shift, grey.shape, strict=True)
            )
        ]
        for grey, sign in zip(greys, (-1, 1), strict=True)
    )
    reach = min(MOST_REACH, min(before.shape) // 6)
    kernel, _ = _fit(before, after, np.zeros((2 * reach + 1,) * 2), stage(progress, 0, 0.6))
    explained = 0.0
    if kernel.any():
        kernel = cropped(kernel, main_part(kernel, 0.02), np.array([reach, reach]), 5, reach)
        # Far from the trail, the fit is only noise that being non-negative has made one-sided.
        allowed = ndimage.binary_dilation(main_part(kernel, 0.02), iterations=2)
        kernel, explained = _fit(before, after, kernel, stage(progress, 0.6, 1), ~allowed)
    if explained < LEAST_EXPLAINED:
        return None
    # What the kernel fails to predict, apart from broad differences of light, is its error.
    seen, told = inner(after, kernel.shape), kernel.sum() * blur(before, kernel, "open")
    rest = from_linear(seen) - from_linear(told) if linear else seen - told
    error = float((rest - ndimage.gaussian_filter(rest, 8)).std())
    kernel = np.pad(kernel, [(2 * max(s, 0), 2 * max(-s, 0)) for s in shift])
    description = f"a measured blur, {extent(kernel):.0f} px across"
    kernel = (kernel / kernel.sum()).astype(np.float32)
    return Estimate(kernel, "measured", description, explained, (), error, linear_light=linear)


def _shift(sharp: Array, blurred: Array) -> Array:
    """Return how far the blurred copy lies down and to the right, up to a fifth of the image."""
    spectra = [fourier.forward(gradient.forward(grey, False)) for grey in (sharp, blurred)]
    match = fourier.inverse((spectra[1] * spectra[0].conj()).sum(axis=0), sharp.shape)
    reach = np.array(sharp.shape) // 5
    near = ndimage.gaussian_filter(around_origin(match, tuple(2 * reach + 1)), 3, mode="constant")
    return np.array(np.unravel_index(near.argmax(), near.shape)) - reach


def _fit(
    sharp: Array, blurred: Array, kernel: Array, progress: Progress, barred: Array | float = 0
) -> tuple[Array, float]:
    """Return the kernel, and the share of the blurred copy's coarser detail that it explains."""
    grid = fourier.fast_grid(*sharp.shape)
    edges = fourier.forward(gradient.forward(sharp, False), grid)
    auto = fourier.inverse(fourier.power(edges).sum(axis=0), grid)
    # Nearer the frame than the kernel reaches, the blurred copy shows things that the other lacks.
    inside: tuple = (
        ...,
        *(slice(k // 2, n - k // 2 - 1) for k, n in zip(kernel.shape, sharp.shape, strict=True)),
    )
    wanted, rounds = gradient.forward(blurred, False)[inside], 8
    for count in range(rounds):
        progress(count / rounds)
        filled = fourier.inverse(edges * fourier.transfer(kernel.astype(np.float32), grid), grid)
        rest = wanted - filled[inside]
        filled[inside] = wanted
        cross = fourier.inverse((fourier.forward(filled) * edges.conj()).sum(axis=0), grid)
        kernel = fit_kernel(auto, cross, kernel, 1e-5, 1e3 * barred, 200)
    rest, wanted = (ndimage.gaussian_filter(part, (0, 2, 2)) for part in (rest, wanted))
    return kernel, max(0.0, 1 - energy(rest) / energy(wanted)) if wanted.any() else 0.0
