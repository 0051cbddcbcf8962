"""What estimation reports."""

from dataclasses import dataclass

import numpy as np

from ..images import Array
from .kernel_fit import extent

SURE, FAIRLY_SURE = 0.75, 0.4


@dataclass(frozen=True, eq=False)
class Estimate:
    """A kernel, what it is in words, and a confidence from 0 to 1.

    `kind` is "shake", "motion", "defocus", "gaussian" or "measured"; or "sharp" or "hopeless",
    for which the kernel is a single point and `restore` leaves the photo alone. `numbers` are the
    length and angle, the radius or the σ. `error` is the misfit that the kernel's own inexactness
    is expected to leave, on the scale of a noise σ.
    """

    kernel: Array
    kind: str
    description: str
    confidence: float
    numbers: tuple[float, ...] = ()
    error: float = 0.0

    @classmethod
    def nothing(cls, kind: str, description: str, confidence: float) -> "Estimate":
        """Return the verdict that there is nothing to undo, or no way to."""
        return cls(np.ones((1, 1), np.float32), kind, description, confidence)

    @classmethod
    def of_shape(
        cls, kernel: Array, kind: str, confidence: float, numbers: tuple[float, ...], error: float
    ) -> "Estimate":
        """Return a finding of "shake", "motion" or "defocus", put into words."""
        if kind == "shake":
            description = f"camera shake, {extent(kernel):.0f} px across"
        elif kind == "motion":
            description = f"motion, {numbers[0]:.0f} px at {round(numbers[1]) % 180}°"
        else:
            description = f"defocus, {numbers[0]:.1f} px in radius"
        return cls(kernel, kind, description, confidence, numbers, error)

    @property
    def is_usable(self) -> bool:
        """Whether there is a blur to undo."""
        return self.kind not in ("sharp", "hopeless")

    @property
    def sureness(self) -> str:
        """The confidence in words."""
        if self.confidence >= SURE:
            return "high confidence"
        return "fair confidence" if self.confidence >= FAIRLY_SURE else "low confidence"

    def __str__(self) -> str:
        if self.is_usable:
            return f"Found {self.description} ({self.sureness})."
        return f"The photo was left as it is: {self.description}."
