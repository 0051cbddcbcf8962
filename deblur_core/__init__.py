"""Blur, restore and lock images. `docs/python.md` describes the interface."""

import importlib
from typing import TYPE_CHECKING, Any

from . import kernels, maps, methods, metrics
from .degrade import add_noise, blur
from .errors import DeblurError
from .estimation import Estimate, blur_map
from .files import load_image, load_kernel, save_image, save_kernel
from .keys import attacks
from .keys.lock import lock, unlock
from .linear import operator
from .restoration import Result, estimate_kernel, restore
from .rules import Finding
from .solvers.assumptions import Assumptions

if TYPE_CHECKING:
    from . import demos, handout, homework, plots, report, worked
    from .experiments import Experiment, Study, study
    from .handout import Handout

__all__ = [
    "Assumptions",
    "DeblurError",
    "Estimate",
    "Experiment",
    "Finding",
    "Handout",
    "Result",
    "Study",
    "add_noise",
    "attacks",
    "blur",
    "blur_map",
    "demos",
    "estimate_kernel",
    "handout",
    "homework",
    "kernels",
    "load_image",
    "load_kernel",
    "lock",
    "maps",
    "methods",
    "metrics",
    "operator",
    "plots",
    "report",
    "restore",
    "save_image",
    "save_kernel",
    "study",
    "unlock",
    "worked",
]


def __getattr__(name: str) -> Any:
    """Load the lab on first use. It needs pandas and Plotly, which restoring a photo does not."""
    if name in ("demos", "handout", "homework", "plots", "report", "worked"):
        return importlib.import_module(f".{name}", __name__)
    if name == "Handout":
        return importlib.import_module(".handout", __name__).Handout
    if name in ("Experiment", "Study", "study"):
        return getattr(importlib.import_module(".experiments", __name__), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
