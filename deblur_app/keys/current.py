"""The visitor's private-key experiment: its keys, and the image that they lock."""

import numpy as np

import deblur_core as dc
from deblur_core.arrays.images import Array
from deblur_core.arrays.resample import resize

from .. import samples
from ..lab import current as lab
from ..lab.experiment import LabExperiment
from ..visit import cache, state

KEY_SIZE = 21
# The experiment's three ordinary blurs and its usual wrong key, as calls into `dc.kernels`.
SHAPES = {"gaussian": ("gaussian", 5, 25), "motion": ("motion", 31, 60), "box": ("box", 20)}
WRONG_GAUSSIAN = "gaussian", 2, 11


def shaped(call: tuple) -> Array:
    """Return the kernel that a function's name and its arguments stand for."""
    return getattr(dc.kernels, call[0])(*call[1:])


def secret_kernel(kind: str, image: Array) -> Array:
    """Return the secret kernel of one kind."""
    settings = state.settings()
    if kind == "seed":
        return dc.kernels.from_seed(settings["secret_seed"], KEY_SIZE)
    if kind == "key":
        return lab.suited(lab.key_kernel(settings["secret_image"], KEY_SIZE), image)
    return shaped(SHAPES[kind])


def locked() -> LabExperiment:
    """Return the lab's image, locked as the settings say. Its kernel is the secret."""
    settings, source = state.settings(), lab.source()
    secret, noise = secret_kernel(settings["secret"], source.image), settings["key_noise"]
    key = source.key, cache.digest(secret), noise

    def make() -> LabExperiment:
        experiment = LabExperiment(source.image, secret, sigma=noise)
        experiment.key = key
        return experiment

    return state.remember("locked", key, make)


def wrong_gaussian(secret: Array) -> Array:
    """Return a Gaussian that is a wrong key for this secret."""
    return _other_than(secret, shaped(WRONG_GAUSSIAN), shaped(SHAPES["gaussian"]))


def wrong_kernel(on: LabExperiment) -> Array:
    """Return the wrong key, as the settings say. It is never a copy of the secret."""
    settings = state.settings()
    if settings["wrong"] == "perturbed":
        return dc.attacks.perturb(on.kernel, settings["key_error"])
    if settings["wrong"] == "gaussian":
        return wrong_gaussian(on.kernel)
    if settings["wrong"] == "seed":
        keys = [dc.kernels.from_seed(settings["secret_seed"] + n, KEY_SIZE) for n in (1, 2)]
    else:
        keys = [lab.key_kernel(name, KEY_SIZE) for name in ("astronaut", "poster")]
    return lab.suited(_other_than(on.kernel, *keys), on.original)


def _other_than(secret: Array, usual: Array, spare: Array) -> Array:
    return spare if dc.attacks.is_same_key(secret, usual) else usual


def known_image(own: str, like: Array) -> Array:
    """Return another picture of the same size and kind, which the attacker is taken to have."""
    name = "chart" if own == "ink" else "ink"
    grey = resize(dc.maps.grey(samples.load(name)), (like.shape[0], like.shape[1]))
    return grey if like.ndim == 2 else np.dstack([grey] * 3)
