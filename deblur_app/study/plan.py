"""From a visitor's settings and files to a `dc.Study`.

Each image, kernel and method is made from the settings that give it on Explore. So a run can be
opened there, and comes out the same.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from itertools import product
from typing import Any

import deblur_core as dc
from deblur_core.arrays.images import Array

from .. import samples
from ..lab import sources
from ..lab.controls import KERNEL_SLIDERS
from ..lab.experiment import formula_kernel, method_for, strength_name
from ..offered import OFFERS
from ..visit import state
from ..visit.settings import CONTESTANTS, DEFAULTS, FIELDS, KERNELS, Settings
from . import cost, shelf

# Every kernel is made before the study is counted, so their number has a limit of its own.
MOST_KERNELS = 60
# The settings of Explore that change its PSNR, and that a study leaves at their defaults.
USUAL = "given", "crop", "stretch", "noise_kind", "assumed", "key_image"
SYMBOLS = {"length": "{:g} px", "angle": "at {:g}°", "sigma": "σ {:g} px", "radius": "R {:g} px"}
SYMBOLS |= {"pattern": "{:g},", "side": "{:g} px"}
NAMES = KERNELS | {"disk": "Disk", "seed": "Seed"}
NO_IMAGE = "Choose an image, or drop in your own. A link never holds an uploaded one."


@dataclass(frozen=True, eq=False)
class Part:
    """An image, a kernel or a method, with the lab's `settings` and `uploads` that give it."""

    value: Any
    settings: Settings
    uploads: dict[str, Any] = field(default_factory=dict)


@dataclass(frozen=True, eq=False)
class Plan:
    """A study and its parts by name. `key` is equal for two that give the same runs."""

    key: tuple
    study: dc.Study
    images: dict[str, Part]
    kernels: dict[str, Part]
    methods: dict[str, Part]

    @property
    def seconds(self) -> float:
        """About how long it takes."""
        study, values = self.study, sum(part.value.size for part in self.images.values())
        values *= len(study.kernels) * len(study.levels) * len(study.seeds)
        return sum(
            cost.seconds(part.settings["method"], part.value, study.boundary, values)
            for part in self.methods.values()
        )

    @property
    def is_too_large(self) -> bool:
        """Whether it is past what the page runs."""
        return len(self.study) > cost.MOST_RUNS or self.seconds > cost.MOST_SECONDS

    @property
    def sizes(self) -> dict[str, list[str]]:
        """What a caption needs beyond the study's own settings."""
        return {"Size": list(dict.fromkeys(size_of(part.value) for part in self.images.values()))}

    def on_explore(self, run: Mapping[str, Any]) -> tuple[Settings, dict[str, Any]]:
        """Return the settings and the uploads with which Explore shows a run."""
        study, method = self.study, self.methods[run["method"]]
        image, kernel = self.images[run["image"]], self.kernels[run["kernel"]]
        noise = {"noise": "snr", "snr": run.get("snr_db")}
        if study.noise == "sigma":
            noise = {"noise": "sigma", "noise_sigma": run["sigma"]}
        dials = [name for name in FIELDS if name.startswith(f"{method.settings['method']}.")]
        found = (
            {name: DEFAULTS[name] for name in (*USUAL, *dials)} | image.settings | kernel.settings
        )
        found |= noise | method.settings | {"seed": run["seed"], "boundary": study.boundary}
        found["known_noise"] = study.known_noise
        if method.value.dials((1, 1)) and method.value.strength == "best":
            found[strength_name(found)] = "auto" if run["error"] else run["strength"]
        return found, image.uploads | kernel.uploads


def size_of(image: Array) -> str:
    """Return an image's size and kind."""
    return f"{image.shape[1]} × {image.shape[0]} px {'grey' if image.ndim == 2 else 'colour'}"


def images() -> dict[str, Part]:
    """Return the chosen images at their working size: the visitor's own, and then the samples."""
    settings, found = state.settings(), {}
    sized = {"size": settings["study.size"], "grey": settings["study.grey"]}
    for name, photo in shelf.ticked("image").items():
        image = sources.prepared(f"study image {name}", photo, "", DEFAULTS | sized).image
        found[name] = Part(image, sized | {"image": "upload"}, {"image": photo})
    for name in settings["study.images"]:
        found[name.title()] = sample(name, sized)
    return found


def sample(name: str, sized: Settings) -> Part:
    """Return a sample image at the size that these settings give it."""

    source = sources.prepared(f"study sample {name}", None, name, DEFAULTS | sized)
    return Part(source.image, sized | {"image": name})


def _kernels(kind: str, settings: Settings) -> Iterator[tuple[str, Part]]:
    """Yield a kind's kernels by name: one for each mix of its sizes, and for each file."""
    names = KERNEL_SLIDERS[kind]
    for values in product(*(settings[f"study.{name}"] for name in names)):
        given: Settings = {"kernel": kind} | dict(zip(names, values, strict=True))
        sizes = " ".join(SYMBOLS[name].format(given[name]) for name in names)
        if kind == "upload":
            for name, file in shelf.ticked("kernel").items():
                yield f"File {name}", Part(file.single(), given, {"kernel": file})
        elif kind != "key":
            yield f"{NAMES[kind]} {sizes}", Part(formula_kernel(DEFAULTS | given), given)
        elif not (keys := shelf.ticked("key")):
            kernel = dc.kernels.from_image(samples.load("key"), given["side"])
            yield f"Key image {sizes}", Part(kernel, given)
        else:
            for name, photo in keys.items():
                kernel = state.remember(
                    ("study key", name, sizes),
                    photo.key,
                    lambda: dc.kernels.from_image(photo.image(), given["side"]),  # noqa: B023
                )
                own = given | {"key_image": "upload"}
                yield f"Key {name} {sizes}", Part(kernel, own, {"key": photo})


def _method(name: str, settings: Settings) -> tuple[str, Part]:
    given = {"method": name} if name in OFFERS else {"method": "tikhonov", "tikhonov.penalty": name}
    strength = settings["study.strength"]
    if f"study.strength.{name}" in settings:
        strength = settings[f"study.strength.{name}"] if strength == "each" else strength
        given[strength_name(given)] = strength
    # Only "auto" fits how Wiener's ratio rises with frequency.
    title = CONTESTANTS[name] + " (constant ratio)" * (name == "wiener" and strength != "auto")
    return title, Part(method_for(DEFAULTS | given), given)


def plan() -> Plan:
    """Return the study that the visitor has set up, or refuse it if a part is missing."""
    settings, pictures = state.settings(), images()
    kinds, is_ratio = settings["study.kernels"], settings["study.noise"] == "snr"
    levels = sorted(settings["study.snr" if is_ratio else "study.noise_sigma"])
    sizes = [[len(settings[f"study.{name}"]) for name in KERNEL_SLIDERS[kind]] for kind in kinds]
    needed = {
        NO_IMAGE: pictures,
        "Choose a kernel.": kinds,
        "Give each of the kernels' sizes at least one value.": all(map(all, sizes)),
        f"That is more than {MOST_KERNELS} kernels. Give fewer sizes, or use Python.": (
            sum(map(math.prod, sizes)) <= MOST_KERNELS
        ),
        "Drop in a kernel file, or untick “From a file”. A link never holds one.": (
            "upload" not in kinds or shelf.ticked("kernel")
        ),
        "Give a noise level.": levels,
        "Choose a method.": settings["study.methods"],
        "Give a noise seed.": settings["study.seed"],
    }
    if lacking := [remedy for remedy, is_there in needed.items() if not is_there]:
        raise dc.DeblurError(lacking[0])
    kernels = dict(one for kind in kinds for one in _kernels(kind, settings))
    methods = dict(_method(name, settings) for name in settings["study.methods"])
    values = [
        {name: one.value for name, one in side.items()} for side in (pictures, kernels, methods)
    ]
    study = dc.Study(
        values[0],
        values[1],
        methods=values[2],
        snr_db=levels if is_ratio else None,
        sigma=None if is_ratio else levels,
        seeds=settings["study.seed"],
        boundary=settings["study.boundary"],
        known_noise=settings["study.known_noise"],
    )
    key = *map(key_of, (pictures, kernels, methods)), study.noise, levels, study.seeds
    return Plan((*key, study.boundary, study.known_noise), study, pictures, kernels, methods)


def key_of(parts: Mapping[str, Part]) -> tuple:
    """Return what stands for some parts."""
    return tuple(
        (name, part.settings, *map(shelf.key_of, part.uploads.values()))
        for name, part in parts.items()
    )
