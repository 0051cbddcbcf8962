"""Which blur is undone: the one found, another that was chosen, or one that was set by hand."""

from dataclasses import replace

import numpy as np

import deblur_core as dc
from deblur_core.arrays.images import Array
from deblur_core.arrays.regions import shape_of, surrounding, whole
from deblur_core.arrays.running import Progress
from deblur_core.estimation import Early, likeliest_blur, nearest_streak
from deblur_core.restoration import PART_ERROR, Restoration

from ..lab import current as lab
from ..serving import jobs, uploads
from ..serving.uploads import Photo
from ..visit.cache import digest
from . import current, things
from .copying import found_in, softened

# A part is widened to about this side for finding its blur, since less shows none.
LEAST_PART = 64
# By choice of blur, the upload that it needs and the request for that.
NEEDS = {
    "upload": ("kernel", "Drop in the kernel file. Until then, the blur is as found."),
    "pair": ("sharp", "Drop in the sharp copy. Until then, the blur is as found."),
}


def curve() -> bool | str:
    """Return the methods' `linear_light`, as it is set."""
    return current.settings()["linear"] or "auto"


def kind() -> str:
    """Return the choice of blur. One whose file has yet to come counts as "found"."""
    chosen = current.settings()["fix"]
    return "found" if chosen in NEEDS and uploads.get(NEEDS[chosen][0]) is None else chosen


def found(of: Photo, early: Early | None = None) -> dc.Estimate:
    """Return the blur as estimated: of the last thing, in a part, or unaided.

    If the whole frame has yet to be searched, `early` is given a likely blur on the way.
    """
    if of.has_planes:
        return _of_group(of)
    if tapped := things.blurs(of, curve()):
        return tapped[-1]
    part, linear, shape = current.part(of), curve(), of.samples.shape
    region = current.region(of) if current.settings()["from_region"] else whole(of.samples)
    if part:
        marked = part.region(shape)
        short = LEAST_PART - min(shape_of(marked))
        region = surrounding(marked, max(0, -(-short // 2)), of.samples)

    is_whole = region == whole(of.samples) and not part

    def run(progress: Progress) -> dc.Estimate:
        spared = None if (clear := current.transparent(of)) is None else clear[region]
        if part and part.dabs and region == marked:
            bare = part.shares(shape, region) < 0.5
            spared = bare if spared is None else spared | bare
        # The whole frame's blur is judged as it is undone, so it need not be tried here too.
        estimate = (likeliest_blur if is_whole else dc.estimate_kernel)(
            of.samples[region],
            linear_light=linear,
            spared=spared,
            progress=progress,
            early=early if is_whole else None,
        )
        return estimate.moved(region[0].start, region[1].start)

    # Undo goes back to the unaided finding most often, so that one has a slot of its own.
    slot, key = ("found", is_whole), (of.key, repr(region), part, linear)
    return jobs.compute(slot, key, "Finding the blur", run)


def _of_group(of: Photo) -> dc.Estimate:
    """Return the blur that a plane shares with the others of its page or its channel."""
    stack, linear = of.planes, curve()
    group = stack.group_of(of.plane)

    def run(progress: Progress) -> dc.Estimate:
        return found_in(stack, group, linear, progress)

    return jobs.compute(("group", group), (of.file_key, linear), "Finding the blur", run)


def _confirmed(of: Photo) -> dc.Estimate:
    """Return the blur found, unless it is doubtful and fails its trial. Nothing judges it later."""
    if not (estimate := found(of)).is_doubtful or of.has_planes or current.part(of):
        return estimate

    def run(progress: Progress) -> dc.Estimate:
        return Restoration.confirmed(
            of.samples, estimate, current.transparent(of), progress=progress
        )

    key = of.key, digest(estimate.kernel)
    return jobs.compute("confirmed", key, "Checking the blur", run)


def of_light(of: Photo, setting: str) -> dc.Estimate:
    """Return the blur that drew the trail at a setting's point."""
    ((x, y),), (height, width), linear = current.places(setting), of.samples.shape[:2], curve()

    def run(progress: Progress) -> dc.Estimate:
        at = y * (height - 1), x * (width - 1)
        return dc.estimate_kernel(of.samples, light=at, linear_light=linear, progress=progress)

    # Each light keeps its own, so that one on offer does not push out the one in use.
    return jobs.compute(("light", x, y), (of.key, linear), "Reading the light's trail", run)


def others(of: Photo) -> tuple[dc.Estimate, ...]:
    """Return every blur that can be chosen, the likeliest first."""
    estimate = found(of)
    return (estimate,) * estimate.is_usable + estimate.alternatives


def number_of(of: Photo, estimate: dc.Estimate) -> int:
    """Return the `choice` that takes one of the `others`, or 0 if it is none of them."""
    for number, one in enumerate(others(of), 1):
        # A mosaic has the kernel of the blur that it began from.
        if one.description == estimate.description and np.array_equal(one.kernel, estimate.kernel):
            return number
    return 0


def by_hand(of: Photo) -> dict[str, float]:
    """Return the hand controls' values. Until they are moved, they follow what was found."""
    first = _first(of)
    estimate, settings = _confirmed(first), current.settings()
    estimate = estimate if estimate.is_usable else (*estimate.alternatives, estimate)[0]
    length, angle = estimate.numbers if estimate.kind == "motion" else (15.0, 0.0)
    if estimate.kind == "shake":
        length, angle = nearest_streak(estimate.kernel)
    radius = estimate.numbers[0] if estimate.kind == "defocus" else 4
    starts = {"fix_length": length, "fix_angle": angle, "fix_radius": radius}
    return {
        name: start if settings[name] == "auto" else settings[name]
        for name, start in starts.items()
    }


def wanted(of: Photo) -> dc.Estimate:
    """Return the blur to undo. One that the visitor chose is not overruled."""
    how, choice = kind(), current.settings()["choice"]
    if how != "found":
        estimate = _set(of, of.plane)
    elif current.settings()["used_light"]:
        estimate = replace(of_light(of, "used_light"), chosen=True)
    elif 0 < choice <= len(others(of)):
        estimate = replace(others(of)[choice - 1], chosen=True)
    else:
        estimate = _confirmed(of) if current.settings()["softness"] else found(of)
    thing = (None, *things.outlined(of))[-1]
    if thing and not thing.inside.any():
        return found(of)
    if thing or current.part(of):
        estimate = replace(estimate, error=max(estimate.error, PART_ERROR), thing=thing)
    return softened(estimate, current.settings()["softness"])


def given(of: Photo, plane: int) -> dc.Estimate:
    """Return what `wanted` would for any plane of the file, if the blur is not as found."""
    return softened(_set(of, plane), current.settings()["softness"])


def from_file(of: Photo, plane: int) -> tuple[Array, tuple[str, ...]]:
    """Return the kernel file's kernel for a plane's channel and pixel size, with notes on that."""
    kernel, notes = uploads.get("kernel").fitted(of.planes, plane)
    return lab.suited(kernel, of.planes.planes[plane].samples), notes


def _set(of: Photo, plane: int) -> dc.Estimate:
    """Return the blur that is set by hand or by a file."""
    how, error = kind(), 0.0
    if how == "pair":
        return _measured(_first(of))
    if how == "upload":
        kernel, _ = from_file(of, plane)
    elif how == "gaussian":
        kernel = dc.kernels.gaussian(0)
    else:
        # A blur set by hand fits this photo no better than the one found did.
        values, error = by_hand(of), found(_first(of)).error
        kernel = dc.kernels.disk(values["fix_radius"])
        if how == "motion":
            kernel = dc.kernels.motion(values["fix_length"], values["fix_angle"])
    return dc.Estimate(kernel, how, "your blur", 1.0, error=error, chosen=True)


def _first(of: Photo) -> Photo:
    """Return the file's first plane. A blur that is set for all its planes goes by that one."""
    return current.plane_of(of, 0, current.FIRST_PLANE)


def _measured(of: Photo) -> dc.Estimate:
    sharp = uploads.get("sharp")

    def run(progress: Progress) -> dc.Estimate:
        return dc.estimate_kernel(of.samples, sharp.samples, progress=progress)

    return jobs.compute("measured", (of.key, sharp.key), "Measuring the blur", run)
