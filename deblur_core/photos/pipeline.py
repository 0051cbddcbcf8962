"""Running a solver over a photo: overlays masked, at the working size, a tile at a time."""

from collections.abc import Callable

import numpy as np

from ..arrays.images import Array, as_image, to_planes
from ..arrays.regions import Region, overlap, within
from ..arrays.resample import reduced, resize_planes
from ..arrays.running import Progress, one_blas_thread
from ..operators.blur import Blur
from ..operators.field import KernelField
from ..operators.varying import VaryingBlur
from ..solvers.problem import Problem
from .analysis import PhotoAnalysis
from .blend import fade
from .camera.clipped_lights import without_dark_rings
from .camera.forward_model import ForwardModel
from .networks.runtime import reusing_memory
from .tiles import tiled

# With all its grain smoothed away, a photo looks waxy. This share is put back, for about 0.1 dB.
KEPT_GRAIN = 0.35

Solver = Callable[[ForwardModel, Blur, Progress], Array]
"""Returns the scene on the blur's grid, in pixel values."""


@one_blas_thread
@reusing_memory()
def restored(
    problem: Problem,
    turning: KernelField | None,
    linear: bool,
    solver: Solver,
    wanted: Region,
    progress: Progress,
) -> Array:
    """Return the planes of the `wanted` part of the restored photo."""
    analysis = PhotoAnalysis.of(problem)
    samples, overlays, factor = analysis.samples, analysis.unseen, analysis.factor
    # Any boundary but the periodic one is a special case of an unknown scene beyond the frame.
    boundary = "periodic" if analysis.boundary == "periodic" else "open"
    side = max(analysis.kernel.shape[:2])
    if turning:
        side = int(turning.widest(samples.shape) / factor)
    # A measured image holds light itself, unless it has been found to have a tone curve.
    keeps_light = analysis.is_measured and not linear
    may_clip = analysis.may_clip and not (keeps_light and analysis.is_unclipped)

    def tile(region: Region, report: Progress) -> Array:
        part, mask = analysis.dusted[region], overlays.over(region)
        if (mask is not None and mask.all()) or (part == part[0, 0]).all():
            return to_planes(as_image(part))
        planes = to_planes(reduced(part, factor))
        if analysis.is_grey:
            # The networks would tint it. The one plane is later added to all three.
            planes = planes[:1]
        unseen = mask if mask is None or factor == 1 else np.abs(reduced(mask, factor)) > 0.02
        if factor > 1 and may_clip:
            np.clip(planes, 0, 1, out=planes)
        blur = (
            VaryingBlur(turning.within(region).scaled(1 / factor), planes.shape, planes.dtype)
            if turning
            else Blur(analysis.kernel, planes.shape, boundary, planes.dtype)
        )
        camera = ForwardModel(
            planes, blur.transfer, blur.grid, linear, may_clip, unseen, blur.pieces
        )
        scene = solver(camera, blur, report)
        grain = _grain(part, scene, camera, blur) if analysis.is_grainy else 0
        scene = blur.frame(_with_all_light(scene, camera) if keeps_light else scene)
        if may_clip and not keeps_light:
            scene = without_dark_rings(scene, planes, side)
        if factor > 1:
            # Enlarging a lamp far brighter than white would draw a dark ring round it.
            scene = np.minimum(scene, 1.1) if may_clip else scene
            scene = resize_planes(scene, part.shape[:2], sharp=True)
        return scene + KEPT_GRAIN * grain if analysis.is_grainy else scene

    original = np.atleast_3d(samples[wanted])
    # Laid out as the finished image is, which saves copying it.
    result = np.zeros(original.shape, as_image(samples[:1, :1]).dtype).transpose(2, 0, 1)
    if analysis.boundary == "open":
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


def _grain(photo: Array, scene: Array, camera: ForwardModel, blur: Blur) -> Array:
    """Return the planes of what the scene, blurred again, leaves unexplained of the photo."""
    explained = blur.frame(camera.values - camera.misfits(camera.to_light(scene))[1])
    if explained.shape[1:] != photo.shape[:2]:
        explained = resize_planes(explained, photo.shape[:2], sharp=True)
    return to_planes(as_image(photo))[: len(explained)] - explained


def _with_all_light(scene: Array, camera: ForwardModel) -> Array:
    """Return the scene with the light that its prior lost or added spread evenly over it."""
    missing = camera.misfits(scene)[0].sum(axis=(1, 2), keepdims=True, dtype=np.float64)
    return scene + (missing / max(camera.seen.sum(), 1)).astype(scene.dtype)
