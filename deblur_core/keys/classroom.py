"""The classroom experiment: a blur kernel as the secret, and L2 Tikhonov as the unlocking."""

import numpy as np

from .. import kernels
from ..arrays.fourier import transfer
from ..arrays.images import Array, to_grey, to_planes
from ..arrays.running import Progress
from ..degrade import add_noise, blur
from ..methods import Tikhonov
from ..metrics import psnr, psnr_from_mse
from ..restoration import solve
from ..rules import sweep
from ..solvers.problem import Problem
from .attacks import perturb

KEY_SIZE = 21
# A key within this share of the secret's norm is a copy of it, as from a rescaled or JPEG key
# image. The sample pictures' kernels are all more than twice as far from each other.
SAME_KEY_ERROR = 0.1


def fixed_kernels() -> dict[str, Array]:
    """Return the experiment's three ordinary blurs."""
    return {
        "gaussian": kernels.gaussian(5, 25),
        "motion": kernels.motion(31, 60),
        "box": kernels.box(20),
    }


def wrong_gaussian() -> Array:
    """Return the experiment's usual wrong key."""
    return kernels.gaussian(2, 11)


def other_than(secret: Array, usual: Array, spare: Array) -> Array:
    """Return the `usual` wrong key, or the `spare` one if the usual one is really the secret."""
    side = max(*secret.shape[:2], *usual.shape[:2])
    right, tried = (transfer(to_grey(key), (side, side)) for key in (secret, usual))
    is_copy = np.linalg.norm(tried - right) < SAME_KEY_ERROR * np.linalg.norm(right)
    return spare if is_copy else usual


def gaussian_other_than(secret: Array) -> Array:
    """Return a Gaussian that is a wrong key for this secret."""
    return other_than(secret, wrong_gaussian(), fixed_kernels()["gaussian"])


def lock_by_blur(image: Array, secret: Array, noise: float) -> Array:
    """Return the image blurred by the secret kernel, with noise."""
    return add_noise(blur(image, secret), noise)


def recover(locked: Array, tried: Array, weight: float) -> Array:
    """Return what restoring with this kernel gives."""
    return solve(Problem(locked, tried, "periodic"), Tikhonov(weight)).image


def psnr_by_weight(image: Array, locked: Array, tried: Array, weights: Array) -> Array:
    """Return the PSNR of recovering with this kernel at each of the weights."""
    problem = Problem(locked, tried, "periodic")
    errors = sweep.errors(problem, Tikhonov(), weights, to_planes(image), problem.observed)
    return np.array([psnr_from_mse(total / image.size) for total in errors.total])


def psnr_by_key_error(
    image: Array, secret: Array, noise: float, weight: float, errors: Array, progress: Progress
) -> Array:
    """Return the PSNR of recovering with the secret, perturbed by each of the errors."""
    locked, scores = lock_by_blur(image, secret, noise), np.empty(len(errors))
    for index, error in enumerate(errors):
        progress(index / len(errors))
        scores[index] = psnr(image, recover(locked, perturb(secret, error), weight))
    return scores


def psnr_by_noise(
    image: Array, secret: Array, wrong: Array, weight: float, levels: Array, progress: Progress
) -> Array:
    """Return the PSNR at each level of noise: a row for the secret, and one for the wrong key."""
    scores = np.empty((2, len(levels)))
    for index, level in enumerate(levels):
        progress(index / len(levels))
        locked = lock_by_blur(image, secret, level)
        scores[:, index] = [psnr(image, recover(locked, key, weight)) for key in (secret, wrong)]
    return scores
