"""Blur, restore and lock images. `docs/python.md` describes the interface."""

from . import kernels, methods, metrics
from .degrade import add_noise, blur
from .errors import DeblurError
from .files import load_image, save_image
from .restoration import Result, restore

__all__ = [
    "DeblurError",
    "Result",
    "add_noise",
    "blur",
    "kernels",
    "load_image",
    "methods",
    "metrics",
    "restore",
    "save_image",
]
