"""A blur as a kind and its numbers."""

from dataclasses import dataclass
from typing import Any, Self

from ... import kernels
from ...arrays.images import Array
from ...errors import DeblurError, check_choice, check_number, check_whole

# Each kind's numbers. "composed" is a motion followed by a Gaussian.
KINDS = {
    "motion": ("length", "angle"),
    "gaussian": ("sigma",),
    "disk": ("radius",),
    "box": ("side",),
    "composed": ("length", "angle", "sigma"),
}
# Each number's lowest and highest value, and the step that a draw keeps to: those of the sliders.
NUMBERS = {
    "length": (1, 101, 0.5),
    "angle": (0, 180, 0.5),
    "sigma": (0, 12, 0.1),
    "radius": (0.5, 30, 0.1),
    "side": (1, 64, 1),
}
WORDS = {
    "motion": "Motion, {length:g} px at {angle:g}°",
    "gaussian": "Gaussian, width {sigma:g} px",
    "disk": "Disk, radius {radius:g} px",
    "box": "Box, side {side:g} px",
    "composed": "Motion, {length:g} px at {angle:g}°, and Gaussian, width {sigma:g} px",
}


@dataclass(frozen=True)
class Blur:
    """A kind of blur, with the numbers that it needs: sizes in pixels, and the angle in degrees.

    >>> print(Blur("motion", length=21, angle=30))
    Motion, 21 px at 30°
    """

    kind: str
    length: float | None = None
    angle: float | None = None
    sigma: float | None = None
    radius: float | None = None
    side: int | None = None

    def __post_init__(self) -> None:
        check_choice("kind of blur", self.kind, KINDS)
        for name, (low, high, step) in NUMBERS.items():
            value = getattr(self, name)
            if name in KINDS[self.kind]:
                check = check_whole if step == 1 else check_number
                object.__setattr__(self, name, check(f"blur's {name}", value, low, high))
            elif value is not None:
                needed = " and ".join(KINDS[self.kind])
                raise DeblurError(f"A {self.kind} blur has no {name}. Give only its {needed}.")

    @classmethod
    def of(cls, kind: str, values: dict[str, Any]) -> Self:
        """Return the blur that takes its numbers from among these."""
        check_choice("kind of blur", kind, KINDS)
        return cls(kind, **{name: values[name] for name in KINDS[kind]})

    @property
    def numbers(self) -> dict[str, Any]:
        """The numbers by name."""
        return {name: getattr(self, name) for name in KINDS[self.kind]}

    @property
    def kernel(self) -> Array:
        """The kernel, from `dc.kernels`."""
        numbers = list(self.numbers.values())
        if self.kind == "composed":
            return kernels.compose(kernels.motion(*numbers[:2]), kernels.gaussian(numbers[2]))
        return getattr(kernels, self.kind)(*numbers)

    def __str__(self) -> str:
        return WORDS[self.kind].format(**self.numbers)


def stored(blur: Blur | None) -> dict[str, Any] | None:
    """Return a blur as a document holds it."""
    return {"kind": blur.kind, **blur.numbers} if blur else None


def loaded(content: Any) -> Blur:
    """Return the blur that a document holds."""
    return Blur.of(content["kind"], content)
