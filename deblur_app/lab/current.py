"""The visitor's current experiment, computed no more often than it changes."""

import math
import time
from dataclasses import dataclass, replace
from functools import partial

import pandas as pd

import deblur_core as dc
from deblur_core.arrays.images import Array
from deblur_core.arrays.resample import shrunk
from deblur_core.arrays.running import Progress, stage
from deblur_core.methods import Method, Wiener

from .. import samples
from ..serving import jobs, uploads
from ..visit import cache, state
from ..visit.settings import DEFAULTS, RULES, Settings
from ..widgets.text import number
from . import sources
from .experiment import (
    DEGRADATION,
    FORMULA_SETTINGS,
    LabExperiment,
    build,
    fitted,
    formula_kernel,
    method_for,
    working_image,
)
from .sources import sharp as source
from .unknown.exercise import Exercise

# A loss of fewer decibels than this would be told as "0.0 dB".
NOTICEABLE = 0.05


@dataclass(frozen=True, eq=False)
class Trial:
    """One restoration of an experiment, measured. `key` stands for it in caches.

    With no original, its `mse` and `psnr` are NaN.
    """

    key: tuple
    result: dc.Result
    mse: float
    psnr: float
    seconds: float

    @property
    def is_quick(self) -> bool:
        """Whether another like it can be made for every move of a slider."""
        return self.seconds < jobs.QUICK

    @property
    def setting(self) -> str:
        """The strength in words, such as "λ = 0.01"."""
        method = self.result.method
        dials = method.dials(self.result.image.shape[:2])
        return f"{dials[0].symbol} = {number(getattr(method, dials[0].field))}" if dials else ""


def key_kernel(choice: str, size: int) -> Array:
    """Return the kernel made from a sample key image, or from the visitor's own."""
    if choice != "upload":
        return dc.kernels.from_image(samples.load(choice), size)
    if not (photo := uploads.get("key")):
        raise dc.DeblurError("There is no key image yet. Drop one in, or choose a sample.")
    return state.remember(
        "key kernel", (photo.key, size), lambda: dc.kernels.from_image(photo.image(), size)
    )


def suited(kernel: Array, image: Array) -> Array:
    """Return the kernel, made grey if the image is."""
    return dc.maps.grey(kernel) if image.ndim == 2 else kernel


def kernel() -> Array:
    """Return the kernel that the lab blurs with."""
    settings = state.settings()
    if settings["kernel"] == "key":
        return key_kernel(settings["key_image"], settings["side"])
    if settings["kernel"] == "upload":
        return uploaded_kernel()
    if settings["kernel"] == "found":
        if (found := uploads.get("found")) is None:
            raise dc.DeblurError("No blur has come from Fix my photo yet. Choose another blur.")
        return found
    key = tuple(settings[name] for name in FORMULA_SETTINGS)
    return state.remember("formula kernel", key, lambda: formula_kernel(settings))


def uploaded_kernel() -> Array:
    """Return the kernel from the visitor's file."""
    if (uploaded := uploads.get("kernel")) is None:
        raise dc.DeblurError("There is no kernel file yet. Drop one in, or choose another blur.")
    return uploaded.single()


def assumed(exercise: Exercise) -> Array:
    """Return the kernel that is undone. One that was made for a file is reduced as that was."""
    if exercise.kernel is not None:
        return exercise.kernel
    if state.settings()["kernel"] in ("upload", "found") and exercise.reduction > 1:
        return shrunk(kernel(), exercise.reduction)
    return kernel()


def attempt(exercise: Exercise) -> LabExperiment:
    """Return an image that is already blurred, with the kernel that is assumed."""
    blur = assumed(exercise)
    return state.remember("attempt", exercise.key_with(blur), lambda: exercise.assuming(blur))


def experiment(
    settings: Settings | None = None, slot: str = "", blur: Array | None = None
) -> LabExperiment:
    """Return the degraded image and all that goes with it.

    Given `settings` or a `blur` to replace the lab's, it is always made from the sharp image.
    """
    if settings is None and blur is None and sources.is_given():
        return attempt(sources.exercise())
    settings, original = settings or state.settings(), source()
    blur = suited(kernel() if blur is None else blur, original.image)
    key = original.key, cache.digest(blur), *(settings[name] for name in DEGRADATION)

    def make() -> LabExperiment:
        return build(original.image, blur, settings, key)

    # A class that follows one link shares one experiment, but no upload or passing draft.
    if "upload" in (settings["image"], settings["kernel"], settings["key_image"]):
        return state.remember(("experiment", slot), key, make)
    if state.visit().dragging and not cache.shared.holds(key, key):
        return state.remember(("experiment", slot), key, make)
    return cache.shared.get(key, key, make)


def staged(changes: Settings, slot: str) -> LabExperiment:
    """Return an experiment made from a sample, whatever the visitor has set."""
    settings = DEFAULTS | changes
    key = (settings["image"], settings["grey"]), repr(changes)

    def make() -> LabExperiment:
        image = working_image(samples.load(settings["image"]), settings)
        return build(image, formula_kernel(settings), settings, key)

    return state.remember(("experiment", slot), key, make)


def at_best(on: LabExperiment, method: Method) -> Method:
    """Return the method with "best" for its strength, if it has one."""
    if isinstance(method, Wiener) and method.strength == "auto":
        # Its automatic choice also fits the slope, which its best must not do without.
        method = trial(on, method, "wiener's slope").result.method
    return method.at("best") if method.dials(on.shape) else method


def is_fair(on: LabExperiment) -> bool:
    """Return whether methods are compared at their best, which takes the original."""
    return state.settings()["fair"] and on.has_original


def contestant(method: Method) -> Method:
    """Return the method as it takes part in a comparison: as it is, or else at its best."""
    on = experiment()
    return at_best(on, method) if is_fair(on) else fitted(method, on.shape)


def trial(
    on: LabExperiment, method: Method | None = None, slot: str = "", best: bool = False
) -> Trial:
    """Restore the degraded image: by the method as it is set, unless another is given."""
    asked = fitted(method or method_for(state.settings()), on.shape)
    asked = at_best(on, asked) if best else asked
    key, rule = (on.key, asked), asked.strength if asked.dials(on.shape) else None

    def run(progress: Progress) -> Trial:
        used = asked
        if rule == "best":
            # The search is no part of the method's own time.
            used = asked.at(on.choose(asked, stage(progress, 0, 0.85)).strength or rule)
        start = time.perf_counter()
        result = on.restore(used, stage(progress, 0.85 * (rule == "best"), 1))
        seconds = time.perf_counter() - start
        error, score = result.mse, result.psnr
        if error is None or score is None:
            return Trial(key, result, math.nan, math.nan, seconds)
        if rule in RULES and NOTICEABLE <= (loss := on.psnr - score) < math.inf:
            note = f"This rule's choice is {loss:.1f} dB worse than doing nothing."
            result = replace(result, notes=(*result.notes, note))
        return Trial(key, result, error, score, seconds)

    return jobs.compute(("trial", slot), key, f"Restoring by {asked.title}", run)


def scores(on: LabExperiment, of: Trial, slot: str = "") -> tuple[float, float]:
    """Return a restoration's SSIM and sharpness."""
    image = of.result.image
    return state.remember(
        ("scores", slot), of.key, lambda: (on.ssim(image), dc.metrics.sharpness(image))
    )


def sweep(on: LabExperiment, method: Method, columns: tuple[str, ...]) -> pd.DataFrame:
    """Return these columns across the method's strengths."""
    run = partial(on.sweep, method, None, columns)
    return jobs.compute(("sweep", columns), (on.key, method.at(1)), "Sweeping the strength", run)


def finding(on: LabExperiment, method: Method, rule: str) -> dc.Finding:
    """Return what a rule chooses."""
    asked = method.at(rule)
    return jobs.compute(("rule", rule), (on.key, asked), "Choosing", partial(on.choose, asked))


def picard(on: LabExperiment) -> pd.DataFrame:
    """Return the data along the singular values."""
    return jobs.compute("picard", on.key, "Sorting the spectrum", lambda _: on.picard())
