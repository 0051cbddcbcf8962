"""The classroom experiment: a blur kernel as the secret, and L2 Tikhonov as the unlocking."""

from .. import kernels
from ..degrade import add_noise, blur
from ..images import Array
from ..methods import Tikhonov
from ..problem import Problem
from ..restoration import solve

KEY_SIZE = 21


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


def lock_by_blur(image: Array, secret: Array, noise: float) -> Array:
    """Return the image blurred by the secret kernel, with noise."""
    return add_noise(blur(image, secret), noise)


def recover(locked: Array, tried: Array, weight: float) -> Array:
    """Return what restoring with this kernel gives."""
    return solve(Problem(locked, tried, "periodic"), Tikhonov(weight)).image
