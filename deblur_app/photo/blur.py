"""Which blur is undone: the one found, another that was chosen, or one that was set by hand."""

from dataclasses import replace

import deblur_core as dc
from deblur_core.arrays.images import Array
from deblur_core.arrays.regions import overlap, whole, widened
from deblur_core.arrays.running import Progress
from deblur_core.estimation import Early, nearest_streak
from deblur_core.restoration import PART_ERROR

from ..lab import current as lab
from ..serving import jobs, uploads
from ..serving.uploads import Photo
from . import current, things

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
    if tapped := things.blurs(of, curve()):
        return tapped[-1]
    part, linear, shape = current.part(of), curve(), of.samples.shape
    region = current.region(of) if current.settings()["from_region"] else whole(of.samples)
    if part:
        marked = part.region(shape)
        short = LEAST_PART - min(span.stop - span.start for span in marked)
        region = overlap(widened(marked, max(0, -(-short // 2))), whole(of.samples))

    def run(progress: Progress) -> dc.Estimate:
        spared = None if (clear := current.transparent(of)) is None else clear[region]
        if part and part.dabs and region == marked:
            bare = part.shares(shape, region) < 0.5
            spared = bare if spared is None else spared | bare
        estimate = dc.estimate_kernel(
            of.samples[region],
            linear_light=linear,
            spared=spared,
            progress=progress,
            early=early if region == whole(of.samples) else None,
        )
        return estimate.moved(region[0].start, region[1].start)

    # Undo goes back to the unaided finding most often, so that one has a slot of its own.
    slot, key = ("found", region == whole(of.samples)), (of.key, repr(region), part, linear)
    return jobs.compute(slot, key, "Finding the blur", run)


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


def by_hand(of: Photo) -> dict[str, float]:
    """Return the hand controls' values. Until they are moved, they follow what was found."""
    estimate, settings = (*others(of), found(of))[0], current.settings()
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
    how, softness, choice = kind(), current.settings()["softness"], current.settings()["choice"]
    if how == "found" and current.settings()["used_light"]:
        estimate = replace(of_light(of, "used_light"), chosen=True)
    elif how == "found":
        estimate = found(of)
        if 0 < choice <= len(others(of)):
            estimate = replace(others(of)[choice - 1], chosen=True)
    elif how == "pair":
        estimate = _measured(of)
    else:
        # A blur set by hand fits this photo no better than the one found did.
        error = found(of).error if how in ("motion", "disk") else 0.0
        given = lab.suited(_given(of, how), of.samples)
        estimate = dc.Estimate(given, how, "your blur", 1.0, error=error, chosen=True)
    thing = (None, *things.outlined(of))[-1]
    if thing and not thing.inside.any():
        return found(of)
    if thing or current.part(of):
        estimate = replace(estimate, error=max(estimate.error, PART_ERROR), thing=thing)
    if not softness:
        return estimate
    softer = dc.kernels.compose(estimate.kernel, dc.kernels.gaussian(softness))
    how = estimate.kind if estimate.is_usable else "gaussian"
    turning = estimate.turning and estimate.turning.softened(softness)
    return replace(estimate, kernel=softer, kind=how, chosen=True, turning=turning)


def _given(of: Photo, how: str) -> Array:
    if how == "upload":
        return lab.uploaded_kernel()
    if how == "gaussian":
        return dc.kernels.gaussian(0)
    values = by_hand(of)
    if how == "disk":
        return dc.kernels.disk(values["fix_radius"])
    return dc.kernels.motion(values["fix_length"], values["fix_angle"])


def _measured(of: Photo) -> dc.Estimate:
    sharp = uploads.get("sharp")

    def run(progress: Progress) -> dc.Estimate:
        return dc.estimate_kernel(of.samples, sharp.samples, progress=progress)

    return jobs.compute("measured", (of.key, sharp.key), "Measuring the blur", run)
