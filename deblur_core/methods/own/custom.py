"""A method of one's own, written as one function on plain arrays."""

import math
from abc import abstractmethod
from collections import deque
from dataclasses import dataclass
from itertools import islice
from typing import Self

import numpy as np

from ...arrays.images import Array, from_planes, to_planes
from ...arrays.running import Progress
from ...solvers import krylov
from ...solvers.problem import Problem
from ..base import Dial, Method, Solution, Strength
from ..stopped.early_stopping import step_weights
from .supplied import returned

# The steps of CGLS that fit an open scene's margin. The residual has settled by then.
MARGIN_STEPS = 30


@dataclass(frozen=True)
class Custom(Method):
    """Subclass this and define `deblur`, which reads `self.weight`. A higher weight is smoother.

    The rules and sweeps look within `weights`. "auto" is the discrepancy principle, since nothing
    else is known of the method.
    """

    weight: Strength = "auto"

    knows_its_strength = False
    weights = 1e-6, 100.0
    rules = ("auto", "discrepancy", "lcurve")

    def __init_subclass__(cls) -> None:
        cls.title = vars(cls).get("title", cls.__name__)
        cls.summary = vars(cls).get("summary", (cls.__doc__ or "").strip().partition("\n")[0])

    @abstractmethod
    def deblur(self, image: Array, kernel: Array, boundary: str) -> Array:
        """Return the restoration of a float image, (H, W) or (H, W, 3), in the same shape."""

    def dials(self, shape: tuple[int, int]) -> tuple[Dial, ...]:
        return (Dial("weight", "Weight", "λ", *self.weights, "Higher is smoother."),)

    def automatic(self, problem: Problem, progress: Progress) -> Self:
        """Return the middle of the range, from which the discrepancy principle sets out."""
        return self.at(math.sqrt(math.prod(self.weights)))

    def solve(self, problem: Problem, progress: Progress) -> Solution:
        image = from_planes(problem.observed).copy()
        restored = self.deblur(image, problem.kernel.astype(image.dtype), problem.boundary)
        planes = to_planes(returned(f"deblur function of {self.title}", restored, image))
        return Solution(_with_margin(problem, planes) if problem.boundary == "open" else planes)


def _with_margin(problem: Problem, planes: Array) -> Array:
    """Return the planes within the margin that best explains the data, which the residual needs."""
    blur = problem.blur
    scene = blur.guess(planes)
    weights = step_weights(blur) * (1 - blur.embed(np.ones_like(planes)))
    run = krylov.cgls(blur.forward, blur.adjoint, problem.observed - blur.forward(scene), weights)
    return scene + sum(margin for margin, _ in deque(islice(run, MARGIN_STEPS), maxlen=1))
