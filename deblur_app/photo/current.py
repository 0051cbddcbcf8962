"""The visitor's real photo: its blur, a preview at full resolution, and the export."""

from dataclasses import dataclass, replace

import deblur_core as dc
from deblur_core import safeguard
from deblur_core.estimation.kernel_fit import nearest_streak
from deblur_core.images import Array, from_planes, quantise
from deblur_core.methods import DEFAULT_METHOD
from deblur_core.methods.base import USUAL_STRENGTH
from deblur_core.methods.photo_method import PhotoMethod
from deblur_core.photos.tiles import MOST_UNTILED, margin_for
from deblur_core.problem import Problem
from deblur_core.regions import Region, busiest, overlap, whole, widened, within
from deblur_core.restoration import draft
from deblur_core.running import Progress, silent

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


def region(of: Photo) -> Region:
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


def previewed(of: Photo) -> Region:
    """Return the part that the preview shows."""
    return region(of) if is_large(of) else whole(of.samples)


def _transparent(of: Photo) -> Array | None:
    return of.original.transparent if of.original else None


def _curve() -> bool | str:
    return state.settings()["linear"] or "auto"


def found(of: Photo) -> dc.Estimate:
    """Return the blur as estimated from the photo alone."""
    part = region(of) if state.settings()["from_region"] else whole(of.samples)
    linear = _curve()

    def run(progress: Progress) -> dc.Estimate:
        spared = None if (clear := _transparent(of)) is None else clear[part]
        return dc.estimate_kernel(
            of.samples[part], linear_light=linear, spared=spared, progress=progress
        )

    return jobs.compute("found", (of.key, repr(part), linear), "Working out the blur", run)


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
    kind = estimate.kind if estimate.is_usable else "gaussian"
    return replace(estimate, kernel=softer, kind=kind, confidence=1.0)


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
class Repair:
    """A visitor's photo and the blur to undo, with the caching of its plan, preview and export."""

    photo: Photo
    wanted: dc.Estimate
    strength: float
    linear: bool | str

    @classmethod
    def current(cls, of: Photo) -> "Repair":
        """Return the repair as it is set."""
        return cls(of, blur(of), state.settings()["strength"], _curve())

    @property
    def key(self) -> tuple:
        """The photo and the blur, then the strength."""
        blur = cache.digest(self.wanted.kernel), self.wanted.error, str(self.wanted)
        return self.photo.key, blur, self.linear, self.strength

    @property
    def estimate(self) -> dc.Estimate:
        """The blur that is undone: the one wanted, unless trying it did harm."""
        return self.wanted if self.wanted.confidence == 1 else self.plan().estimate

    def plan(self) -> safeguard.Plan:
        """Return the way to restore that has been checked for harm."""

        def posed(estimate: dc.Estimate) -> Problem:
            samples, spared = self.photo.samples, _transparent(self.photo)
            return Problem(samples, estimate.kernel, kernel_error=estimate.error, spared=spared)

        # It refers to the whole photo, so it would push everything else out of the cache.
        if state.finished("plan", self.key[:3]) is None:
            with jobs.working("Sharpening") as progress:
                method = DEFAULT_METHOD(linear_light=self.linear)
                state.finish(
                    "plan", self.key[:3], safeguard.planned(self.wanted, posed, method, progress)
                )
        return state.finished("plan", self.key[:3])

    def _method(self) -> PhotoMethod:
        plan = self.plan()
        method = plan.method.automatic(plan.problem, silent)
        assert isinstance(method, PhotoMethod)
        return method.sharper(self.strength, plan.problem.blur.shape)

    def preview(self) -> tuple[tuple, Array]:
        """Return the previewed part, exactly as it will be in the export, and a key for it."""
        shown, samples = previewed(self.photo), self.photo.samples
        key = *self.key, repr(shown)
        if state.visit().dragging and not state.visit().cache.holds("preview", key):
            kernel = self.estimate.kernel
            outer = overlap(widened(shown, margin_for(max(kernel.shape[:2]))), whole(samples))
            weight = 3e-3 * 100 ** (1 - self.strength / USUAL_STRENGTH)
            return (*key, "draft"), draft(samples[outer], kernel, weight)[within(shown, outer)]
        plan = self.plan()

        def run(progress: Progress) -> Array:
            if plan.result and self.strength == USUAL_STRENGTH:
                image = plan.result.image
            else:
                image = from_planes(self._method().part(plan.problem, shown, progress))
            return quantise(image, 8 * samples.itemsize)

        return key, jobs.compute("preview", key, "Sharpening", run)

    def export(self, start: bool) -> Array | None:
        """Return the whole restored photo. A large one is made only when asked to `start`."""
        if not is_large(self.photo):
            return self.preview()[1]
        if state.finished("export", self.key) is None and start:
            problem = self.plan().problem
            recipe = Recipe(
                problem.samples,
                problem.spared,
                problem.kernel,
                problem.kernel_error,
                self._method(),
            )
            with jobs.working("Sharpening the whole photo", jobs.EXPORTS) as progress:
                state.finish("export", self.key, in_background(recipe.restore, (), progress))
        return state.finished("export", self.key)
