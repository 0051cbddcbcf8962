"""Methods with no penalty, whose strength is the number of steps that they take.

The first steps bring in the strong components of the image, and later ones the weak components,
which are mostly noise. So the error falls and then rises, which is called semi-convergence.
"""

from abc import abstractmethod
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from typing import ClassVar

from ...arrays.images import Array, energy
from ...arrays.running import Progress
from ...operators.blur import Blur
from ...operators.penalty import darkened, seen_share
from ...solvers.history import History, ratio, relative_change
from ...solvers.problem import Problem
from ..base import Dial, Method, Solution, Strength


@dataclass(frozen=True)
class EarlyStopping(Method):
    """An iteration that is stopped after `iterations` steps."""

    iterations: Strength = "auto"

    rules: ClassVar[tuple[str, ...]] = ("auto", "discrepancy")
    # The top of the dial, beyond which no rule looks.
    most_iterations: ClassVar[int]

    def dials(self, shape: tuple[int, int]) -> tuple[Dial, ...]:
        told = "More: more detail, more noise."
        return (Dial("iterations", "Iterations", "n", 1, self.most_iterations, told, True, False),)

    @abstractmethod
    def steps(self, problem: Problem) -> Iterator[tuple[Array, float]]:
        """Yield the scene and ‖K f − g‖² after each step, for ever."""

    def iterations_to_reach(
        self, problem: Problem, target: float, progress: Progress
    ) -> int | None:
        """Return the first count that brings ‖K f − g‖² down to `target`, if any does."""
        for count, (_, misfit) in enumerate(islice(self.steps(problem), self.most_iterations), 1):
            progress(count / self.most_iterations)
            if misfit <= target:
                return count
        return None

    def iterates(self, problem: Problem, history: History) -> Iterator[Array]:
        return (scene for scene, _ in islice(self.steps(problem), int(self.iterations)))

    def solve(self, problem: Problem, progress: Progress) -> Solution:
        history, scale, total = History(), energy(problem.observed), int(self.iterations)
        last = 0 * problem.blur.guess(problem.observed)
        for count, (scene, misfit) in enumerate(islice(self.steps(problem), total), 1):
            history.record(count, ratio(misfit, scale), relative_change(scene, last))
            last = scene
            progress(count / total)
        history.stopped = asked_for(total)
        return Solution(last, darkened(problem.blur), history)


def asked_for(count: int) -> str:
    """Return why a run of a set length stopped."""
    return f"Stopped after the {count} iteration{'s' * (count > 1)} asked for."


def step_weights(blur: Blur) -> Array | float:
    """Return what each pixel's step is multiplied by: 1 / Kᵀ1 under the open boundary, else 1.

    From a start at zero, the barely seen margin would otherwise stay dark, and draw a border.
    """
    return 1 / seen_share(blur) if blur.boundary == "open" else 1.0
