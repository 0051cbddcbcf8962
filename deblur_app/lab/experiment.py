"""From settings to a lab experiment. Nothing here knows of a visitor or a page."""

from dataclasses import dataclass, fields
from functools import cached_property
from typing import Any

import numpy as np

import deblur_core as dc
from deblur_core.arrays.images import Array, to_grey, to_planes
from deblur_core.arrays.resample import shrink_to
from deblur_core.degrade import inner, sigma_for_snr
from deblur_core.methods import REGISTRY, Method, Tikhonov
from deblur_core.metrics import Similarity, psnr_from_mse
from deblur_core.solvers.problem import Problem

from ..visit.settings import Settings

# Each kernel's function in `dc.kernels`, and the settings that are its arguments.
KERNEL_CALLS = {
    "motion": ("motion", "length", "angle"),
    "gaussian": ("gaussian", "sigma"),
    "disk": ("disk", "radius"),
    "box": ("box", "side"),
    "seed": ("from_seed", "pattern", "side"),
}
FORMULA_SETTINGS = "kernel", *(name for call in KERNEL_CALLS.values() for name in call[1:])
DEGRADATION = (
    "noise",
    "snr",
    "noise_sigma",
    "noise_kind",
    "seed",
    "boundary",
    "assumed",
    "known_noise",
)


def working_image(image: Array, settings: Settings) -> Array:
    """Return the image cropped or scaled to the working size, and made grey or stretched."""
    side = int(settings["size"])
    if settings["crop"]:
        top, left = (max(0, (length - side) // 2) for length in image.shape[:2])
        image = image[top : top + side, left : left + side].copy()
    image = shrink_to(image, side)
    if settings["grey"]:
        image = to_grey(image)
    if settings["stretch"] and np.ptp(image) > 0:
        image = (image - image.min()) / np.ptp(image)
    return image


def formula_kernel(settings: Settings, kind: str | None = None) -> Array:
    """Return a kernel of any kind that needs no file."""
    kind = kind or settings["kernel"]
    if kind == "composed":
        return dc.kernels.compose(*(formula_kernel(settings, k) for k in ("motion", "gaussian")))
    function, *arguments = KERNEL_CALLS[kind]
    return getattr(dc.kernels, function)(*(settings[name] for name in arguments))


def method_for(settings: Settings, name: str | None = None) -> Method:
    """Return the method as it is set. `name` may be any method, or one of Tikhonov's penalties."""
    name = name or settings["method"]
    if name not in REGISTRY:
        as_set = name == settings["tikhonov.penalty"]
        return method_for(settings, "tikhonov") if as_set else Tikhonov(penalty=name)
    kind = REGISTRY[name]
    keys = {field.name: f"{name}.{field.name}" for field in fields(kind)}
    return kind(**{field: settings[key] for field, key in keys.items() if key in settings})


def strength_name(settings: Settings) -> str:
    """Return the name of the setting that holds the current method's strength."""
    return f"{settings['method']}.{fields(REGISTRY[settings['method']])[0].name}"


def assumed_boundary(settings: Settings) -> str:
    """Return the boundary that the solver works under."""
    return settings["boundary"] if settings["assumed"] == "same" else settings["assumed"]


@dataclass(frozen=True)
class Scores:
    """The metrics that take longer than a linear restoration does, and so are made on request."""

    ssim: float
    sharpness: float


@dataclass(frozen=True, eq=False)
class Scene:
    """An original, its blur without and with noise, and the problem of undoing that.

    `key` stands for all of it in caches.
    """

    key: Any
    original: Array
    kernel: Array
    clean: Array
    degraded: Array
    sigma: float
    problem: Problem

    @classmethod
    def build(cls, image: Array, kernel: Array, settings: Settings, key: Any = None) -> "Scene":
        """Blur the image and add noise as the settings say."""
        clean = dc.blur(image, kernel, settings["boundary"])
        sigma = settings["noise_sigma"]
        if settings["noise"] == "snr":
            sigma = sigma_for_snr(clean, settings["snr"])
        degraded = dc.add_noise(clean, sigma, settings["seed"], kind=settings["noise_kind"])
        if settings["boundary"] == "open":
            image = np.ascontiguousarray(inner(image, kernel.shape))
        known = sigma if settings["known_noise"] else None
        problem = Problem(degraded, kernel, assumed_boundary(settings), known)
        return cls(key, image, kernel, clean, degraded, sigma, problem)

    @property
    def truth(self) -> Array:
        """The original's planes."""
        return self.similarity.planes

    @property
    def clean_planes(self) -> Array:
        """The noise-free blur's planes."""
        return to_planes(self.clean)

    @cached_property
    def similarity(self) -> Similarity:
        """SSIM against the original."""
        return Similarity(self.original)

    @cached_property
    def degraded_mse(self) -> float:
        """The error of doing nothing."""
        return dc.metrics.mse(self.original, self.degraded)

    @property
    def degraded_psnr(self) -> float:
        """In dB."""
        return psnr_from_mse(self.degraded_mse)

    @cached_property
    def degraded_scores(self) -> Scores:
        """What doing nothing scores."""
        return self.score(self.degraded)

    def score(self, image: Array) -> Scores:
        """Measure an image, unclipped."""
        return Scores(self.similarity(image), dc.metrics.sharpness(image))

    def within_range(self, method: Method) -> Method:
        """Return the method with a cut-off or rank that this image's size has room for."""
        dials = method.dials(self.problem.blur.shape)
        if not dials or isinstance(method.strength, str):
            return method
        return method.at(dials[0].nearest(method.strength))
