"""The visitor's private-key experiment: its keys, and the image that they lock."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

import deblur_core as dc
from deblur_core.arrays.images import Array, to_grey
from deblur_core.arrays.resample import resize
from deblur_core.keys import attacks, classroom
from deblur_core.keys.classroom import KEY_SIZE, lock_by_blur

from .. import samples
from ..lab import current as lab
from ..visit import cache, state


@dataclass(frozen=True, eq=False)
class Locked:
    """An image, the secret kernel, and the locked image. `key` stands for all three in caches."""

    key: tuple
    original: Array
    secret: Array
    image: Array

    @cached_property
    def psnr(self) -> float:
        """What doing nothing scores, in dB."""
        return dc.metrics.psnr(self.original, self.image)


def secret_kernel(kind: str, image: Array) -> Array:
    """Return the secret kernel of one kind."""
    settings = state.settings()
    if kind == "seed":
        return dc.kernels.from_seed(settings["secret_seed"], KEY_SIZE)
    if kind == "key":
        return lab.suited(lab.key_kernel(settings["secret_image"], KEY_SIZE), image)
    return classroom.fixed_kernels()[kind]


def locked() -> Locked:
    """Return the lab's image, locked as the settings say."""
    settings, source = state.settings(), lab.source()
    secret, noise = secret_kernel(settings["secret"], source.image), settings["key_noise"]
    key = source.key, cache.digest(secret), noise
    return state.remember(
        "locked",
        key,
        lambda: Locked(key, source.image, secret, lock_by_blur(source.image, secret, noise)),
    )


def wrong_kernel(on: Locked) -> Array:
    """Return the wrong key, as the settings say. It is never a copy of the secret."""
    settings = state.settings()
    if settings["wrong"] == "perturbed":
        return attacks.perturb(on.secret, settings["key_error"])
    if settings["wrong"] == "gaussian":
        return classroom.gaussian_other_than(on.secret)
    if settings["wrong"] == "seed":
        keys = [dc.kernels.from_seed(settings["secret_seed"] + n, KEY_SIZE) for n in (1, 2)]
    else:
        keys = [lab.key_kernel(name, KEY_SIZE) for name in ("astronaut", "poster")]
    return lab.suited(classroom.other_than(on.secret, *keys), on.original)


def known_image(own: str, like: Array) -> Array:
    """Return another picture of the same size and kind, which the attacker is taken to have."""
    name = "chart" if own == "ink" else "ink"
    grey = resize(to_grey(samples.load(name)), (like.shape[0], like.shape[1]))
    return grey if like.ndim == 2 else np.dstack([grey] * 3)
