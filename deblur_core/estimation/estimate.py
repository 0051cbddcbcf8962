"""What estimation reports."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from .. import display
from ..arrays.images import Array
from ..operators.field import KernelField
from ..photos.observation import Observation
from .decision import SURE
from .kernel_fit import extent, roundness
from .regions.thing import Thing

FAIRLY_SURE = 0.6
# A free shape that fills this much of a disk is no trail, and may well be missed focus.
ROUND, ROUND_BLUR = 0.75, "a round blur"
NEXT = "Try pointing at a light's trail or at one part of it, or set the blur by hand"


@dataclass(frozen=True, eq=False, repr=False)
class Estimate:
    """A kernel, what it is in words, and about the chance that it is right.

    `kind` is "shake", "motion", "defocus", "gaussian" or "measured"; or "sharp" or "hopeless",
    for which the kernel is a single point and `restore` leaves the photo alone. `numbers` are the
    length and angle, the radius or the σ. `error` is the misfit that the kernel's own inexactness
    is expected to leave, on the scale of a noise σ. `alternatives` are the runners-up, best first.
    `linear_light` says whether the blur mixed light, if that is known. If the blur varies across
    the frame, as when the camera turned, `turning` has it all and `kernel` stands for it.
    A blur that a person has `chosen` is undone as it is, and any other is first checked for harm.
    If it is the blur of one `thing`, only that is restored.
    A search of the photo alone adds its `sharp_chance`, that the photo needs nothing, and the
    `observation` that it made of the photo. It is `in_pattern` if the scene may repeat one shape,
    which can pass for a blur. Trying a blur revises its confidence, and what that was before is
    kept as the `prior`.
    """

    kernel: Array
    kind: str
    description: str
    confidence: float
    numbers: tuple[float, ...] = ()
    error: float = 0.0
    alternatives: tuple["Estimate", ...] = ()
    linear_light: bool | None = None
    turning: KernelField | None = None
    chosen: bool = False
    thing: Thing | None = None
    sharp_chance: float | None = None
    observation: Observation | None = None
    prior: float | None = None
    in_pattern: bool = False

    @classmethod
    def nothing(cls, kind: str, description: str, confidence: float) -> "Estimate":
        """Return the verdict that there is nothing to undo, or no way to."""
        return cls(np.ones((1, 1), np.float32), kind, description, confidence)

    @classmethod
    def of_shape(
        cls, kernel: Array, kind: str, confidence: float, numbers: tuple[float, ...], error: float
    ) -> "Estimate":
        """Return a finding of "shake", "motion", "defocus" or "gaussian", put into words."""
        if kind == "shake":
            name = ROUND_BLUR if roundness(kernel) > ROUND else "camera shake"
            description = f"{name}, {extent(kernel):.0f} px across"
        elif kind == "motion":
            description = f"motion, {numbers[0]:.0f} px at {round(numbers[1]) % 180}°"
        elif kind == "gaussian":
            description = f"Gaussian softness, σ {numbers[0]:.1f} px"
        else:
            description = f"defocus, {numbers[0]:.1f} px in radius"
        return cls(kernel, kind, description, confidence, numbers, error)

    @classmethod
    def of_turning(
        cls, turning: KernelField, confidence: float, error: float, usual: Array | None = None
    ) -> "Estimate":
        """Return a finding of blur that varies across the frame.

        Its kernel is the centre's if the camera turned, and otherwise the `usual` one.
        """
        if turning.degrees or usual is None:
            usual = turning.at(*turning.centre)
        description = f"blur that differs from place to place, about {extent(usual):.0f} px across"
        if turning.degrees:
            description = f"camera shake with a turn of {turning.degrees:.1f}°"
        return cls(usual, "shake", description, confidence, error=error, turning=turning)

    def moved(self, down: float, across: float) -> "Estimate":
        """Return the estimate for the photo placed this far from the top left of a larger one."""
        others = tuple(other.moved(down, across) for other in self.alternatives)
        turning = self.turning and self.turning.moved(down, across)
        return replace(self, alternatives=others, turning=turning)

    def throughout(self, **fields: Any) -> "Estimate":
        """Return the estimate with these fields replaced, in its alternatives too."""
        others = tuple(replace(other, **fields) for other in self.alternatives)
        return replace(self, alternatives=others, **fields)

    @property
    def is_usable(self) -> bool:
        """Whether there is a blur to undo."""
        return self.kind not in ("sharp", "hopeless")

    @property
    def is_guess(self) -> bool:
        """Whether it is a blur that nobody measured or chose."""
        return self.is_usable and self.kind != "measured" and not self.chosen

    @property
    def is_doubtful(self) -> bool:
        """Whether it is a guess with low confidence."""
        return self.is_guess and self.confidence < FAIRLY_SURE

    @property
    def is_provisional(self) -> bool:
        """Whether it is a search's unsure leader, which a trial may turn down or replace."""
        is_unsure = self.is_doubtful or (self.is_guess and self.in_pattern)
        return is_unsure and self.sharp_chance is not None and self.prior is None

    @property
    def sureness(self) -> str:
        """The confidence in words."""
        if self.confidence >= SURE:
            return "high confidence"
        return "fair confidence" if self.confidence >= FAIRLY_SURE else "low confidence"

    def __repr__(self) -> str:
        return f"<Estimate: {self.kind}, confidence {self.confidence:.2f}. {self}>"

    def _repr_html_(self) -> str:
        pictures = {"Kernel": display.kernel_picture(self.kernel)}
        for place, other in enumerate(self.alternatives, start=1):
            pictures[f"Runner-up {place}"] = display.kernel_picture(other.kernel)
        return display.as_html(pictures, [str(self), f"Confidence: {self.confidence:.2f}"])

    def __str__(self) -> str:
        if self.is_usable:
            return f"Found {self.description} ({self.sureness})."
        return f"The photo was left as it is: {self.description}."


Early = Callable[[Estimate], object]
"""Called at most once, on the caller's thread, with a likely blur while the search goes on."""


def hopeless(reason: str) -> Estimate:
    """Return the verdict that the photo cannot be helped."""
    return Estimate.nothing("hopeless", reason, 0.0)


def left_alone(sharp_chance: float) -> Estimate:
    """Return the verdict that no blur is undone, worded by the chance that the photo is sharp."""
    if sharp_chance >= SURE:
        found = Estimate.nothing("sharp", "it looks sharp already", sharp_chance)
    else:
        seems = "looks blurred" if 1 - sharp_chance >= SURE else "may be soft"
        found = hopeless(f"it {seems}, but no blur that was tried clearly helped. {NEXT}")
    return replace(found, sharp_chance=sharp_chance)
