"""From settings to a lab experiment. Nothing here knows of a visitor or a page."""

from dataclasses import fields, replace
from functools import cached_property
from typing import Any, Self

import numpy as np
from numpy.typing import ArrayLike

import deblur_core as dc
from deblur_core.arrays.images import Array
from deblur_core.arrays.resample import shrink_to
from deblur_core.methods import Method, Tikhonov

from ..offered import OFFERS
from ..visit.cache import digest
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
        image = dc.maps.grey(image)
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
    if name not in OFFERS:
        as_set = name == settings["tikhonov.penalty"]
        return method_for(settings, "tikhonov") if as_set else Tikhonov(penalty=name)
    method = OFFERS[name].method
    keys = {field.name: f"{name}.{field.name}" for field in fields(method)}
    return replace(
        method, **{field: settings[key] for field, key in keys.items() if key in settings}
    )


def strength_name(settings: Settings) -> str:
    """Return the name of the setting that holds the current method's strength."""
    return f"{settings['method']}.{OFFERS[settings['method']].method.dial((1, 1)).field}"


def assumed_boundary(settings: Settings) -> str:
    """Return the boundary that the solver works under."""
    return settings["boundary"] if settings["assumed"] == "same" else settings["assumed"]


def fitted(method: Method, shape: tuple[int, int]) -> Method:
    """Return the method with a cut-off or rank that an image of this size has room for."""
    if not method.dials(shape) or isinstance(method.strength, str):
        return method
    return method.at(method.dial(shape).nearest(method.strength))


def arguments(settings: Settings) -> dict[str, Any]:
    """Return the keywords of `dc.Experiment` that the settings stand for."""
    is_ratio = settings["noise"] == "snr"
    level = {"snr_db": settings["snr"]} if is_ratio else {"sigma": settings["noise_sigma"]}
    same = {name: settings[name] for name in ("boundary", "seed", "known_noise")}
    return level | same | {"noise": settings["noise_kind"]}


class LabExperiment(dc.Experiment):
    """An experiment with the `key` that stands for it in caches. That starts with its image's."""

    key: Any = None

    def assuming(self, kernel: ArrayLike | None = None, boundary: str | None = None) -> Self:
        other = super().assuming(kernel, boundary)
        other.key = self.key and (*self.key, digest(other.kernel), other.boundary)
        return other

    def psnr_of(self, image: Array) -> float:
        """Return an image's PSNR, measured as a restoration's is."""
        return dc.metrics.psnr_from_mse(dc.metrics.mse(*self.aligned(image)))

    @cached_property
    def scores(self) -> tuple[float, float]:
        """The degraded image's SSIM and sharpness."""
        return self.ssim(self.degraded), dc.metrics.sharpness(self.degraded)


def build(image: Array, kernel: Array, settings: Settings, key: Any = None) -> LabExperiment:
    """Blur the image and add noise as the settings say."""
    experiment = LabExperiment(image, kernel, **arguments(settings))
    if settings["assumed"] != "same":
        experiment = experiment.assuming(boundary=settings["assumed"])
    experiment.key = key
    return experiment
