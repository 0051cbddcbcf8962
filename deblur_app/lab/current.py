"""The visitor's current experiment, computed no more often than it changes."""

import math
import time
from dataclasses import dataclass, replace

import deblur_core as dc
from deblur_core import rules
from deblur_core.arrays.images import Array, to_grey
from deblur_core.arrays.running import Progress, stage
from deblur_core.files import as_picture
from deblur_core.methods import Method
from deblur_core.metrics import mse, psnr_from_mse
from deblur_core.restoration import Result, solve

from .. import samples
from ..serving import jobs, uploads
from ..visit import cache, notices, state
from ..visit.settings import DEFAULTS, RULES, Settings
from ..widgets.text import number
from .experiment import (
    DEGRADATION,
    FORMULA_SETTINGS,
    Scene,
    Scores,
    formula_kernel,
    method_for,
    working_image,
)

NO_IMAGE = (
    "A link never holds an uploaded image, so the astronaut stands in for it. "
    "Drop yours in again to see it here."
)


@dataclass(frozen=True, eq=False)
class Source:
    """The sharp image at working size, with a key for caches and what to tell of it."""

    key: tuple
    name: str
    image: Array
    notes: tuple[str, ...]


@dataclass(frozen=True, eq=False)
class Trial:
    """One restoration of a scene, measured. `key` stands for it in caches."""

    key: tuple
    result: Result
    mse: float
    seconds: float

    @property
    def psnr(self) -> float:
        """In dB."""
        return psnr_from_mse(self.mse)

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


def source() -> Source:
    """Return the image that the lab works on."""
    settings, photo = state.settings(), uploads.get("image")
    name, notes = settings["image"], []
    if name != "upload":
        photo = None
    elif not photo:
        name = DEFAULTS["image"]
        notices.give(NO_IMAGE)
    key = photo.key if photo else name, *(settings[n] for n in ("size", "crop", "grey", "stretch"))

    def prepare(_progress: Progress) -> tuple[Array, tuple[str, ...]]:
        if photo and photo.original:
            picture = as_picture(photo.original)
            return working_image(picture.image, settings), picture.notes
        return working_image(photo.image() if photo else samples.load(name), settings), ()

    image, told = jobs.compute("source", key, "Preparing the image", prepare, photo and jobs.FILES)
    if photo:
        notes += told
        if photo.has_planes:
            notes.append("The file holds several planes. The lab uses only the first.")
        (height, width), (rows, columns) = photo.samples.shape[:2], image.shape[:2]
        if (height, width) != (rows, columns):
            how = "cropped" if settings["crop"] else "scaled"
            notes.append(
                f"{photo.name} was {how} from {width} × {height} to {columns} × {rows} px."
            )
        if 0 < image.max() < 0.1:
            notes.append("This image is very dark. “Stretch brightness” is under “More”.")
    return Source(key, photo.name if photo else name, image, tuple(notes))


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
    return to_grey(kernel) if image.ndim == 2 else kernel


def kernel() -> Array:
    """Return the kernel that the lab blurs with."""
    settings = state.settings()
    if settings["kernel"] == "key":
        return key_kernel(settings["key_image"], settings["side"])
    if settings["kernel"] == "upload":
        return uploaded_kernel()
    key = tuple(settings[name] for name in FORMULA_SETTINGS)
    return state.remember("formula kernel", key, lambda: formula_kernel(settings))


def uploaded_kernel() -> Array:
    """Return the kernel from the visitor's file."""
    if (uploaded := uploads.get("kernel")) is None:
        raise dc.DeblurError("There is no kernel file yet. Drop one in, or choose another blur.")
    return uploaded.single()


def scene(settings: Settings | None = None, slot: str = "", blur: Array | None = None) -> Scene:
    """Return the degraded image and all that goes with it. `blur` replaces the lab's kernel."""
    settings, original = settings or state.settings(), source()
    blur = suited(kernel() if blur is None else blur, original.image)
    key = original.key, cache.digest(blur), *(settings[name] for name in DEGRADATION)

    def build() -> Scene:
        return Scene.build(original.image, blur, settings, key)

    # A class that follows one link shares one scene. Uploads and passing drafts are not shared.
    if "upload" in (settings["image"], settings["kernel"], settings["key_image"]):
        return state.remember(("scene", slot), key, build)
    if state.visit().dragging and not cache.shared.holds(key, key):
        return state.remember(("scene", slot), key, build)
    return cache.shared.get(key, key, build)


def staged(changes: Settings, slot: str) -> Scene:
    """Return a scene made from a sample, whatever the visitor has set."""
    settings = DEFAULTS | changes
    key = (settings["image"], settings["grey"]), repr(changes)

    def build() -> Scene:
        image = working_image(samples.load(settings["image"]), settings)
        return Scene.build(image, formula_kernel(settings), settings, key)

    return state.remember(("scene", slot), key, build)


def trial(on: Scene, method: Method | None = None, slot: str = "", best: bool = False) -> Trial:
    """Restore the scene: by the method as it is set, unless another is given."""
    asked = on.within_range(method or method_for(state.settings()))
    if best and asked.dials(on.problem.blur.shape):
        asked = asked.at("auto")
    key = on.key, asked, best

    def run(progress: Progress) -> Trial:
        used = asked
        if best:
            used = rules.best_possible(on.problem, asked, on.truth, stage(progress, 0, 0.85))
        start = time.perf_counter()
        result = solve(on.problem, used, stage(progress, 0.85 * best, 1))
        seconds = time.perf_counter() - start
        error = mse(on.original, result.image)
        if error > on.degraded_mse and not best and used.dials(on.problem.blur.shape):
            loss = on.degraded_psnr - psnr_from_mse(error)
            if used.strength in RULES and math.isfinite(loss):
                note = f"This rule's choice is {loss:.1f} dB worse than doing nothing."
                result = replace(result, notes=(*result.notes, note))
        return Trial(key, result, error, seconds)

    return jobs.compute(("trial", slot), key, f"Restoring by {asked.title}", run)


def scores(on: Scene, of: Trial, slot: str = "") -> Scores:
    """Return a restoration's SSIM and sharpness."""
    return state.remember(("scores", slot), of.key, lambda: on.score(of.result.image))
