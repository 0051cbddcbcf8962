"""Solving one prepared problem: choose the strength, solve, and report."""

from dataclasses import dataclass

from .. import display, rules
from ..arrays.images import Array, from_planes
from ..arrays.running import Progress, rising, silent, stage
from ..errors import DeblurError
from ..methods.base import USUAL_STRENGTH, Method, Solution
from ..metrics import psnr_from_mse
from ..solvers.history import History
from ..solvers.problem import Problem

ONE_KERNEL = (
    "The blur varies across the frame, but only one kernel was undone. "
    "The Learned method, with the open boundary, undoes it all."
)


@dataclass(frozen=True, eq=False, repr=False)
class Result:
    """A restored image, unclipped, with the kernel and the method's numbers that produced it.

    `notes` are plain sentences on anything doubtful. An iterative method also has a `history`.
    One from an `Experiment` that knows its original has its `mse` and `psnr`.
    """

    image: Array
    kernel: Array
    method: Method
    notes: tuple[str, ...] = ()
    history: History | None = None
    mse: float | None = None

    @property
    def psnr(self) -> float | None:
        """In dB."""
        return None if self.mse is None else psnr_from_mse(self.mse)

    def __repr__(self) -> str:
        return f"<Result: {' × '.join(map(str, self.image.shape))}. {' '.join(self._lines())}>"

    def _repr_html_(self) -> str:
        kernel = self.kernel if self.image.ndim == 1 else display.kernel_picture(self.kernel)
        return display.as_html({"Restored": self.image, "Kernel": kernel}, self._lines())

    def _lines(self) -> list[str]:
        score = "" if self.psnr is None else f", PSNR {self.psnr:.2f} dB"
        return [f"{self.method!r}{score}.", *self.notes]


def solve(
    problem: Problem, method: Method, progress: Progress = silent, strength: float = USUAL_STRENGTH
) -> Result:
    """Restore a prepared problem, reusing whatever it has already worked out."""
    progress = rising(progress)
    by_rule = method.dials(problem.blur.shape) and method.strength in rules.RULES
    split = 0.8 if by_rule else 0.0
    method, notes = rules.choose(problem, method, stage(progress, 0, split))
    method = method.settled(problem).sharper(strength, problem.blur.shape)
    solution = method.solve(problem, stage(progress, split, 1))
    if not isinstance(solution, Solution):
        raise DeblurError(
            f"{method.title}'s solve returned no Solution. To return a plain image, subclass "
            "deblur_core.methods.Custom, and define deblur(self, image, kernel, boundary)."
        )
    notes += solution.notes
    if problem.turning and not method.turning(problem):
        notes.append(ONE_KERNEL)
    if solution.history and not solution.history.converged:
        notes.append(solution.history.stopped)
    progress(1.0)
    image = from_planes(problem.blur.frame(solution.scene))
    return Result(image, problem.kernel.astype(image.dtype), method, tuple(notes), solution.history)
