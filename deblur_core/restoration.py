"""`restore`: choose the strength, solve, and report."""

from dataclasses import dataclass, replace

from numpy.typing import ArrayLike

from . import fourier, rules
from .errors import DeblurError
from .estimation import Estimate, estimate_kernel
from .images import Array, as_image, from_planes, to_planes
from .kernels import as_kernel
from .methods import Method, Photographic
from .operators.blur import Blur
from .operators.penalty import Penalty
from .problem import Problem
from .running import Progress, rising, silent, stage
from .solvers.history import History


@dataclass(frozen=True, eq=False)
class Result:
    """A restored image, unclipped, with the kernel and the method's numbers that produced it.

    `notes` are plain sentences on anything doubtful. An iterative method also has a `history`.
    """

    image: Array
    kernel: Array
    method: Method
    notes: tuple[str, ...] = ()
    history: History | None = None


def restore(
    image: ArrayLike,
    kernel: ArrayLike | Estimate | None = None,
    method: Method | None = None,
    boundary: str = "open",
    *,
    noise_sigma: float | None = None,
    progress: Progress | None = None,
) -> Result:
    """Undo a blur, and return an image of the same size.

    With no `kernel`, it is estimated; a photo that is sharp or hopeless then comes back as it is.
    With no `method`, the best one for photographs is used. `boundary` is what lies past the frame.
    The noise is estimated unless `noise_sigma` is given. `progress` is called with the fraction
    done, and may raise an exception to cancel.
    """
    method, report = Photographic() if method is None else method, progress or silent
    if not isinstance(method, Method):
        raise DeblurError(
            f"{method!r} is not a method. Give one such as deblur_core.methods.Tikhonov()."
        )
    if kernel is None:
        kernel = estimate_kernel(image, progress=stage(report, 0, 0.4))
        report = stage(report, 0.4, 1)
    if not isinstance(kernel, Estimate):
        return solve(Problem(image, kernel, boundary, noise_sigma), method, report)
    problem = Problem(image, kernel.kernel, boundary, noise_sigma, kernel.error)
    if not kernel.is_usable:
        method, _ = rules.choose(problem, method)
        report(1.0)
        return Result(from_planes(problem.strided).copy(), kernel.kernel, method, (str(kernel),))
    result = solve(problem, method, report)
    return replace(result, notes=(str(kernel), *result.notes))


def solve(problem: Problem, method: Method, progress: Progress = silent) -> Result:
    """Restore a prepared problem, reusing whatever it has already worked out."""
    progress = rising(progress)
    by_rule = method.dials(problem.blur.shape) and method.strength in rules.RULES
    split = 0.8 if by_rule else 0.0
    method, notes = rules.choose(problem, method, stage(progress, 0, split))
    solution = method.solve(problem, stage(progress, split, 1))
    notes += solution.notes
    if solution.history and not solution.history.converged:
        notes.append(solution.history.stopped)
    progress(1.0)
    image = from_planes(problem.blur.frame(solution.scene))
    return Result(image, problem.kernel.astype(image.dtype), method, tuple(notes), solution.history)


def draft(image: Array, kernel: Array, weight: float) -> Array:
    """Return a rough H1 restoration of a photo in one pass, to show while a slider moves."""
    planes = to_planes(as_image(image))
    blur = Blur(as_kernel(kernel), planes.shape, "open", planes.dtype)
    response = blur.conjugate / (blur.gain + weight * Penalty(blur, 1).symbol())
    return from_planes(blur.frame(fourier.filtered(blur.guess(planes), response)))
