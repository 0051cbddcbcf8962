"""From a photo to its restoration: past the overlays, at the size that pays, a tile at a time."""

from collections.abc import Callable

import numpy as np

from ..images import Array, as_image, from_planes, to_planes
from ..operators.blur import Blur
from ..operators.varying import VaryingBlur
from ..problem import Problem
from ..regions import Region, overlap, within
from ..resample import reduced, resize
from ..running import Progress, one_blas_thread
from ..turning import Turning
from .harm import fade
from .lights import without_dark_rings
from .recording import Recording
from .survey import Survey
from .tiles import tiled

Solver = Callable[[Recording, Blur, Progress], Array]
"""Returns the scene on the blur's grid, in pixel values."""


@one_blas_thread
def restored(
    problem: Problem,
    turning: Turning | None,
    linear: bool,
    solver: Solver,
    wanted: Region,
    progress: Progress,
) -> Array:
    """Return the planes of the `wanted` part of the restored photo."""
    survey = Survey.of(problem)
    samples, overlays, factor = survey.samples, survey.overlays, survey.factor
    # Any boundary but the periodic one is a special case of an unknown scene beyond the frame.
    boundary = "periodic" if survey.boundary == "periodic" else "open"
    side = turning.widest(samples.shape) // factor if turning else max(survey.kernel.shape[:2])

    def tile(region: Region, report: Progress) -> Array:
        part, mask = samples[region], overlays.over(region)
        if (mask is not None and mask.all()) or (part == part[0, 0]).all():
            return to_planes(as_image(part))
        planes = to_planes(reduced(part, factor)) / survey.white
        unseen = mask if mask is None or factor == 1 else np.abs(reduced(mask, factor)) > 0.02
        if factor > 1 and survey.may_clip:
            np.clip(planes, 0, 1, out=planes)
        blur = (
            VaryingBlur(turning.within(region).scaled(1 / factor), planes.shape, planes.dtype)
            if turning
            else Blur(survey.kernel, planes.shape, boundary, planes.dtype)
        )
        recording = Recording(
            planes, blur.transfer, blur.grid, linear, survey.may_clip, unseen, blur.pieces
        )
        scene = blur.frame(solver(recording, blur, report))
        if survey.may_clip:
            scene = without_dark_rings(scene, planes, side)
        if factor > 1:
            # Enlarging a lamp far brighter than white would draw a dark ring round it.
            scene = np.minimum(scene, 1.1) if survey.may_clip else scene
            scene = to_planes(resize(from_planes(scene), part.shape[:2], sharp=True))
        return survey.white * scene

    original = np.atleast_3d(samples[wanted])
    # Laid out as the finished image is, which saves copying it.
    result = np.zeros(original.shape, as_image(samples[:1, :1]).dtype).transpose(2, 0, 1)
    if survey.boundary == "open":
        tiled(tile, overlays.frame, wanted, result, side, progress, factor)
    else:
        result[:] = tile(overlays.frame, progress)[:, *wanted]

    photo = overlap(overlays.frame, wanted)
    if problem.trust is not None and result[:, *within(photo, wanted)].size:
        frame = overlays.frame
        fade(result[:, *within(photo, wanted)], samples[frame], problem.trust, within(photo, frame))
    spared = np.ones(original.shape[:2], bool)
    mask = overlays.over(photo)
    spared[within(photo, wanted)] = False if mask is None else mask
    if spared.any():
        for channel, plane in enumerate(result):
            plane[spared] = as_image(original[..., channel][spared][None])[0]
    return result
