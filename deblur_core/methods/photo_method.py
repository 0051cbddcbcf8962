"""What the methods for real photos share: their fields, and the call into `photos.pipeline`."""

import math
from abc import abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Self

import numpy as np

from ..arrays.images import Array, as_image, energy
from ..arrays.regions import Region, whole
from ..arrays.running import Progress, stages
from ..operators import gradient
from ..operators.blur import Blur
from ..photos import pipeline
from ..photos.analysis import PhotoAnalysis
from ..photos.camera.forward_model import ForwardModel
from ..photos.measured.channels import channels_of
from ..solvers.history import History, ratio, relative_change
from ..solvers.problem import Problem
from .base import Choice, Dial, Method, Solution, Strength

# Even a camera's true kernel is no exact account of its photo: the tone curve is never quite
# sRGB's, and the camera has sharpened. This is the misfit allowed for that, as a σ.
CAMERA_ERROR = 0.003
LEAST_WEIGHT = 1e-5


@dataclass(frozen=True)
class Allowance:
    """The residual to tolerate at the working size, as two σs: noise, and the model's error."""

    noise: float
    error: float
    analysis: PhotoAnalysis


@dataclass(frozen=True)
class PhotoMethod(Method):
    """A prior, on top of the camera's model in `photos.camera.forward_model`.

    `weight` is the noise level that it allows for: a higher one is smoother. `linear_light` says
    whether the blur mixed light, as a camera's does, or pixel values; "auto" tells from the photo.
    """

    weight: Strength = "auto"
    linear_light: bool | str = "auto"

    in_image_units = ("weight",)
    choices = (
        Choice(
            "linear_light",
            "Linear light",
            (False, True, "auto"),
            "Whether the blur mixed light, as a camera's does. The lab's does not.",
            True,
        ),
    )

    def dials(self, shape: tuple[int, int]) -> tuple[Dial, ...]:
        return (
            Dial("weight", "Weight", "λ", 1e-4, 0.5, "The noise allowed for. Higher is smoother."),
        )

    def size(self, problem: Problem, scene: Array) -> float:
        return energy(gradient.forward(problem.blur.frame(scene), False))

    def settled(self, problem: Problem) -> Self:
        if self.linear_light != "auto":
            return self
        return replace(self, linear_light=PhotoAnalysis.of(problem).mixed_light)

    def automatic(self, problem: Problem, progress: Progress) -> Self:
        method = self.settled(problem)
        level = math.hypot(PhotoAnalysis.of(problem).noise, method._error(problem))
        return method.at(self.dials(problem.blur.shape)[0].nearest(max(level, problem.noise_floor)))

    def _error(self, problem: Problem) -> float:
        return max(problem.kernel_error, CAMERA_ERROR if self.linear_light else 0)

    def solve(self, problem: Problem, progress: Progress) -> Solution:
        history, notes = History(), []
        scene = self.part(problem, whole(problem.samples), progress, history)
        if problem.boundary in ("reflect", "zero"):
            notes.append(
                f"The {problem.boundary} boundary is treated as open, so this is approximate."
            )
        if PhotoAnalysis.of(problem).overlays.is_plain_to_see(problem.samples):
            notes.append(
                "Sharp things round or over the photo, such as bars or text, were left alone."
            )
        if problem.assume.separate_channels is not True:
            notes += PhotoAnalysis.of(problem).notes
        return Solution(scene, tuple(notes), history if history.steps else None)

    def part(
        self, problem: Problem, region: Region, progress: Progress, history: History | None = None
    ) -> Array:
        """Return a region's planes, exactly as they are in the whole restoration."""
        analysis, method = PhotoAnalysis.of(problem), self.settled(problem)
        error = method._error(problem)
        scale = max(float(self.weight), LEAST_WEIGHT) / max(
            math.hypot(analysis.noise, error), 1e-12
        )

        if problem.assume.separate_channels is True:
            return method._apart(problem, scale, region, progress)
        allowed = Allowance(scale * analysis.model.noise, scale * error, analysis)

        def solver(camera: ForwardModel, blur: Blur, report: Progress) -> Array:
            scenes = pairwise(self.scenes(camera, blur, allowed, report))
            for count, (before, scene) in enumerate(scenes, start=1):
                # Only a photo that is restored in one piece has one history.
                if history is not None and blur.shape == problem.blur.shape:
                    misfit = energy(camera.misfits(camera.to_light(scene))[1])
                    residual = ratio(misfit, energy(blur.frame(camera.values)))
                    history.record(count, residual, relative_change(scene, before))
                    history.stopped = f"Stopped after its fixed {count} rounds."
            return scene

        return pipeline.restored(
            problem, self.turning(problem), bool(method.linear_light), solver, region, progress
        )

    def _apart(self, problem: Problem, scale: float, region: Region, progress: Progress) -> Array:
        """Restore each channel as a grey image, at `scale` times its own automatic weight."""
        planes = []
        for index, ((own, levels), report) in enumerate(stages(progress, channels_of(problem))):
            if own.is_flat:
                planes.append(as_image(problem.samples[*region, index])[None])
                continue
            own.trust = problem.trust
            weight = scale * math.hypot(PhotoAnalysis.of(own).noise, self._error(own))
            planes.append(levels.original(self.at(weight).part(own, region, report)))
        return np.concatenate(planes)

    @abstractmethod
    def scenes(
        self, camera: ForwardModel, blur: Blur, allowed: Allowance, progress: Progress
    ) -> Iterator[Array]:
        """Yield the initial estimate and each iterate: on the blur's grid, in pixel values."""
