"""What every method has in common."""

from abc import ABC, abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass, fields, replace
from typing import ClassVar, Self

import numpy as np

from ..arrays.images import Array, energy
from ..arrays.running import Progress
from ..errors import DeblurError, check_choice, check_number, check_whole
from ..operators.field import KernelField
from ..solvers.history import History
from ..solvers.problem import Problem

Strength = float | str
"""A method's first field: a number, "auto", or the name of a rule."""

BEST = "best"
"""The strength that comes closest to the original, which only an `Experiment` can find."""

USUAL_STRENGTH = 50
"""The middle of the scale of 0 to 100 on which people ask for more or less sharpening."""


@dataclass(frozen=True)
class Dial:
    """A numeric field: its name for people, its useful range on a log scale, and what it does."""

    field: str
    label: str
    symbol: str
    low: float
    high: float
    help: str
    whole: bool = False
    # True where raising it smooths more (a weight); false where it smooths less (a cut-off).
    smooths: bool = True

    def grid(self, points: int) -> Array:
        """Return rising values spaced evenly on the log scale, from end to end."""
        values = np.geomspace(self.low, self.high, points)
        return np.unique(np.round(values)) if self.whole else values

    def nearest(self, value: float) -> float:
        """Return the closest value that the dial has."""
        value = min(max(float(value), self.low), self.high)
        return round(value) if self.whole else value


@dataclass(frozen=True)
class Choice:
    """A field that takes one of a few values. A `rare` one is kept out of the way."""

    field: str
    label: str
    options: tuple[str | bool, ...]
    help: str
    rare: bool = False


@dataclass(frozen=True)
class Solution:
    """The scene's planes, in the shape that the blur operator takes, and how they were reached."""

    scene: Array
    notes: tuple[str, ...] = ()
    history: History | None = None


@dataclass(frozen=True)
class Method(ABC):
    """A way to restore. Its first field, if it has one, is its strength."""

    title: ClassVar[str]
    summary: ClassVar[str]
    # The names that the first field takes besides a number.
    rules: ClassVar[tuple[str, ...]] = ("auto",)
    choices: ClassVar[tuple[Choice, ...]] = ()
    # Whether it undoes a blur that varies across the frame, and not just the centre's.
    follows_a_turn: ClassVar[bool] = False
    # Whether `automatic` gives a choice to trust, and not only a place to start a search from.
    knows_its_strength: ClassVar[bool] = True
    # The fields that are in the units of the image's values, such as a noise level.
    in_image_units: ClassVar[tuple[str, ...]] = ()

    def __init_subclass__(cls) -> None:
        cls.title = getattr(cls, "title", cls.__name__)
        cls.summary = getattr(cls, "summary", "")

    def __new__(cls, *_values: object, **_named: object) -> Self:
        if cls.__abstractmethods__:
            raise DeblurError(
                f"{cls.__name__} does not define {' or '.join(sorted(cls.__abstractmethods__))}. "
                "The simplest method of your own subclasses deblur_core.methods.Custom, and "
                "defines deblur(self, image, kernel, boundary)."
            )
        return super().__new__(cls)

    def __post_init__(self) -> None:
        dials, own = self.dials((1, 1)), [one.name for one in fields(self)]
        named = [dial.field for dial in dials] + [choice.field for choice in self.choices]
        if missing := [name for name in named if name not in own]:
            raise DeblurError(
                f"{type(self).__name__} has no field {missing[0]!r}. Declare it with a type and "
                "a default, and put @dataclass(frozen=True) above the class."
            )
        for choice in self.choices:
            self._check(choice)
        for index, dial in enumerate(dials):
            value = getattr(self, dial.field)
            if index == 0 and isinstance(value, str):
                if value not in (*self.rules, BEST):
                    raise DeblurError(
                        f"{type(self).__name__} cannot choose its {dial.field} by {value!r}. "
                        f"Give a number or one of: {', '.join(self.rules)}."
                    )
            elif dial.whole:
                object.__setattr__(self, dial.field, check_whole(dial.field, value, 1, 1e12))
            else:
                object.__setattr__(self, dial.field, check_number(dial.field, value, 0, 1e12))

    def _check(self, choice: Choice) -> None:
        check_choice(choice.field, getattr(self, choice.field), choice.options)

    @property
    def strength(self) -> Strength:
        """The first field."""
        return getattr(self, self.dial((1, 1)).field)

    def dial(self, shape: tuple[int, int]) -> Dial:
        """Return the strength's name and range, for an image of this size."""
        if not (dials := self.dials(shape)):
            raise DeblurError(f"{self.title} has no strength. Use a method such as Tikhonov.")
        return dials[0]

    def at(self, strength: Strength) -> Self:
        """Return this method with another strength."""
        return replace(self, **{self.dial((1, 1)).field: strength})

    def sharper(self, strength: float, shape: tuple[int, int]) -> Self:
        """Return this method made gentler (0) or sharper (100) by up to a factor of ten."""
        if strength == USUAL_STRENGTH or not self.dials(shape):
            return self
        dial, caution = self.dials(shape)[0], 10 ** (1 - strength / USUAL_STRENGTH)
        value = float(self.strength)
        return self.at(value * caution if dial.smooths else dial.nearest(value / caution))

    def scaled(self, gain: float) -> Self:
        """Return the method that does the same to an image with `gain` times the values."""
        changes = {
            name: gain * value
            for name in self.in_image_units
            if not isinstance(value := getattr(self, name), str)
        }
        return replace(self, **changes) if changes else self

    def formula(self) -> str:
        """Return the method's definition in LaTeX, if it has one."""
        return ""

    def dials(self, shape: tuple[int, int]) -> tuple[Dial, ...]:
        """Return the numeric fields, strength first, with ranges for an image of this size."""
        return ()

    def size(self, problem: Problem, scene: Array) -> float:
        """Return ‖L f‖², the L-curve's measure of a solution."""
        return energy(problem.blur.frame(scene))

    def automatic(self, problem: Problem, progress: Progress) -> Self:
        """Return this method with "auto" replaced by a number."""
        if self.dials(problem.blur.shape):
            raise DeblurError(
                f"{self.title} cannot choose its own strength. Give it a number, or define "
                "automatic(self, problem, progress)."
            )
        return self

    def turning(self, problem: Problem) -> KernelField | None:
        """Return the problem's spatially varying blur, if it has one that this method can undo."""
        return problem.turning if self.follows_a_turn and problem.boundary == "open" else None

    def settled(self, problem: Problem) -> Self:
        """Return this method with any field but the strength that was left open now chosen."""
        return self

    @abstractmethod
    def solve(self, problem: Problem, progress: Progress) -> Solution:
        """Restore. The strength is a number by now."""

    def iterates(self, problem: Problem, history: History) -> Iterator[Array]:
        """Yield the scene after each step of `solve`. A solver of its own writes the `history`."""
        raise DeblurError(
            f"{self.title} has no iterates to show. Use CGLS, Landweber, RichardsonLucy, "
            'TotalVariation, PeronaMalik, PlugAndPlay, or Tikhonov with solver="cg".'
        )


def as_method(method: object) -> Method:
    """Return a caller's method, checked."""
    if isinstance(method, type) and issubclass(method, Method):
        raise DeblurError(f"Give the method with its brackets, as in {method.__name__}().")
    if not isinstance(method, Method):
        raise DeblurError(
            f"{method!r:.60} is not a method. Give one such as deblur_core.methods.Tikhonov()."
        )
    return method
