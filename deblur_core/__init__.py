"""Blur, restore and lock images. `docs/python.md` describes the interface."""

from . import kernels, methods, metrics
from .degrade import add_noise, blur
from .errors import DeblurError
from .estimation import Estimate, blur_map, estimate_kernel
from .files import load_image, load_kernel, save_image, save_kernel
from .keys.lock import lock, unlock
from .restoration import Result, restore
from .solvers.assumptions import Assumptions

__all__ = [
    "Assumptions",
    "DeblurError",
    "Estimate",
    "Result",
    "add_noise",
    "blur",
    "blur_map",
    "estimate_kernel",
    "kernels",
    "load_image",
    "load_kernel",
    "lock",
    "methods",
    "metrics",
    "restore",
    "save_image",
    "save_kernel",
    "unlock",
]
