"""The visitor's real photo: its blur, a preview at full resolution, and the export."""

from dataclasses import dataclass, replace

import deblur_core as dc
from deblur_core import tiles
from deblur_core.estimation.kernel_fit import nearest_streak
from deblur_core.estimation.regions import busiest
from deblur_core.images import Array, quantise
from deblur_core.methods.photographic import MOST_UNTILED
from deblur_core.restoration import draft
from deblur_core.running import Progress

from .. import samples
from ..lab import current as lab
from ..serving import jobs, uploads
from ..serving.uploads import Photo
from ..serving.worker import in_background
from ..visit import cache, state
from ..visit.settings import DEFAULTS
from .recipe import Recipe

# What a new photo sets back, so that it is not treated with the last one's blur.
FRESH = {
    name: DEFAULTS[name]
    for name in (
        *("strength", "fix", "fix_length", "fix_angle", "fix_radius", "softness", "linear"),
        *("region_x", "region_y", "from_region"),
    )
}


def photo() -> Photo | None:
    """Return the photo being fixed, if there is one."""
    name = state.settings()["photo"]
    if name in samples.BLURRED:
        return state.remember(
            "sample", name, lambda: Photo(name, name, quantise(samples.load(name)))
        )
    return uploads.get("photo") if name == "upload" else None


def is_large(of: Photo) -> bool:
    """Return whether the photo is previewed a region at a time."""
    return of.samples.shape[0] * of.samples.shape[1] > MOST_UNTILED


def region(of: Photo) -> tiles.Region:
    """Return the chosen region: at first, the one with most detail."""
    settings, (height, width) = state.settings(), of.samples.shape[:2]
    side = settings["region_size"]
    busy = state.remember("busiest", (of.key, side), lambda: busiest(of.samples, side))

    def span(centre: float | str, length: int, automatic: slice) -> slice:
        if isinstance(centre, str):
            return automatic
        start = max(0, min(round(centre / 100 * length - side / 2), length - side))
        return slice(start, min(start + side, length))

    return span(settings["region_y"], height, busy[0]), span(settings["region_x"], width, busy[1])


def previewed(of: Photo) -> tiles.Region:
    """Return the part that the preview shows."""
    return (
        region(of)
        if is_large(of)
        else (slice(0, of.samples.shape[0]), slice(0, of.samples.shape[1]))
    )


def found(of: Photo) -> dc.Estimate:
    """Return the blur as estimated from the photo alone."""
    part = region(of) if state.settings()["from_region"] else (slice(None), slice(None))

    def run(progress: Progress) -> dc.Estimate:
        return dc.estimate_kernel(of.samples[part], progress=progress)

    return jobs.compute("found", (of.key, repr(part)), "Working out the blur", run)


def by_hand(of: Photo) -> dict[str, float]:
    """Return the hand controls' values. Until they are moved, they follow what was found."""
    estimate, settings = found(of), state.settings()
    length, angle = estimate.numbers if estimate.kind == "motion" else (15.0, 0.0)
    if estimate.kind == "shake":
        length, angle = nearest_streak(estimate.kernel)
    radius = estimate.numbers[0] if estimate.kind == "defocus" else 4
    starts = {"fix_length": length, "fix_angle": angle, "fix_radius": radius}
    return {
        name: start if settings[name] == "auto" else settings[name]
        for name, start in starts.items()
    }


def blur(of: Photo) -> dc.Estimate:
    """Return the blur to undo: as found, or as the visitor has corrected it."""
    settings = state.settings()
    kind, softness = settings["fix"], settings["softness"]
    if kind == "found":
        estimate = found(of)
    elif kind == "pair":
        estimate = _measured(of)
    else:
        # A blur set by hand fits this photo no better than the one found did.
        error = found(of).error if kind in ("motion", "disk") else 0.0
        given = lab.suited(_given(of, kind), of.samples)
        estimate = dc.Estimate(given, kind, "your blur", 1.0, error=error)
    if not softness:
        return estimate
    softer = dc.kernels.compose(estimate.kernel, dc.kernels.gaussian(softness))
    return replace(
        estimate, kernel=softer, kind=estimate.kind if estimate.is_usable else "gaussian"
    )


def _given(of: Photo, kind: str) -> Array:
    if kind == "upload":
        return lab.uploaded_kernel()
    if kind == "gaussian":
        return dc.kernels.gaussian(0)
    values = by_hand(of)
    if kind == "disk":
        return dc.kernels.disk(values["fix_radius"])
    return dc.kernels.motion(values["fix_length"], values["fix_angle"])


def _measured(of: Photo) -> dc.Estimate:
    if not (sharp := uploads.get("sharp")):
        raise dc.DeblurError("There is no sharp copy yet. Drop one in under “Correct it by hand”.")

    def run(progress: Progress) -> dc.Estimate:
        return dc.estimate_kernel(of.samples, sharp.samples, progress=progress)

    return jobs.compute("measured", (of.key, sharp.key), "Measuring the blur", run)


@dataclass(frozen=True, eq=False)
class Repair(Recipe):
    """The recipe for a visitor's photo, with the caching of its preview and its export."""

    photo: Photo

    @classmethod
    def current(cls, of: Photo) -> "Repair":
        """Return the repair as it is set. Each end of the strength slider is a factor of ten."""
        settings = state.settings()
        return cls(
            of.samples, blur(of), 10 ** (1 - settings["strength"] / 50), settings["linear"], of
        )

    @property
    def key(self) -> tuple:
        """The photo and the blur, then the method's settings."""
        return (
            self.photo.key,
            cache.digest(self.estimate.kernel),
            self.estimate.error,
            self.caution,
            self.linear,
        )

    def preview(self) -> tuple[tuple, Array]:
        """Return the previewed part, restored as the export will be, and a key for it."""
        shown, kernel = previewed(self.photo), self.estimate.kernel
        outer, inner = tiles.widened(shown, tiles.margin_for(max(kernel.shape[:2])))
        key = *self.key, repr(shown)
        if state.visit().dragging and not state.visit().cache.holds("preview", key):
            return (*key, "draft"), draft(
                self.photo.samples[outer], kernel, 3e-3 * self.caution**2
            )[inner]
        queue = jobs.FILES if is_large(self.photo) else None
        part = jobs.compute(
            "part",
            (self.key[:3], repr(outer)),
            "Measuring the noise",
            lambda _: self.problem().part(outer),
            queue,
        )
        return key, jobs.compute(
            "preview", key, "Sharpening", lambda progress: self.restore(part, progress)[inner]
        )

    def export(self, start: bool) -> Array | None:
        """Return the whole restored photo. A large one is made only when asked to `start`."""
        if not is_large(self.photo):
            return self.preview()[1]
        if state.finished("export", self.key) is None and start:
            recipe = Recipe(self.samples, self.estimate, self.caution, self.linear)
            with jobs.working("Sharpening the whole photo", jobs.EXPORTS) as progress:
                state.finish("export", self.key, in_background(recipe.restore, (None,), progress))
        return state.finished("export", self.key)
