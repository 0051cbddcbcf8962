"""Any of a method's curves against its strength, in one pass."""

from collections.abc import Callable, Collection, Iterator, Mapping
from dataclasses import dataclass
from functools import partial
from itertools import repeat

import numpy as np

from ..arrays.alignment import Alignment
from ..arrays.images import Array, energy, from_planes
from ..arrays.running import Progress, silent, together
from ..methods import Method, Tikhonov
from ..methods.filtering import Filter
from ..solvers.problem import Problem
from ..solvers.shared_space import Effort
from . import sweep
from .scenes import LEAST_SHARED, MOST_SHARED, scenes

# The bias is read on a log scale over decades, so its restorations can be a little rougher.
FOR_BIAS = Effort(spacing=11, settled=1e-3)
FIT, SPLIT = {"residual", "size", "gcv"}, {"bias", "variance"}


@dataclass(frozen=True, eq=False)
class Truth:
    """The original's planes and their noise-free blur's, where they are known.

    With an `alignment`, an error is measured once any shift is undone, which takes the picture.
    """

    original: Array | None = None
    blurred: Array | None = None
    alignment: Alignment | None = None

    def error(self, planes: Array) -> float:
        """Return ‖planes − original‖². After a shift it is the overlap's, scaled to the whole."""
        if self.alignment:
            return self.alignment.error(planes) * planes.size
        return energy(planes - self.original)


def curves(
    problem: Problem,
    method: Method,
    strengths: Array,
    wanted: Collection[str],
    truth: Truth,
    measures: Mapping[str, Callable[[Array], float]],
    progress: Progress,
) -> dict[str, Array]:
    """Return the curves that are `wanted`, and what each of `measures` makes of the images.

    "residual", "size", "error", "bias" and "variance" are sums of squares, and "gcv" is GCV's.
    """
    if truth.alignment and "error" in wanted:
        return _by_restoring(problem, method, strengths, wanted, truth, measures, progress)
    if isinstance(method, Filter) and method.is_diagonal(problem):
        found = _by_spectrum(problem, method, strengths, wanted, truth)
    elif isinstance(method, Tikhonov) and _is_mirrored(problem, method):
        found = _by_mirror(problem, method, strengths, wanted, truth)
    else:
        return _by_restoring(problem, method, strengths, wanted, truth, measures, progress)
    if measures:
        found |= _by_restoring(problem, method, strengths, (), truth, measures, progress)
    return found


def _by_spectrum(
    problem: Problem, method: Filter, strengths: Array, wanted: Collection[str], truth: Truth
) -> dict[str, Array]:
    def fit() -> dict[str, Array]:
        if FIT.isdisjoint(wanted):
            return {}
        found = vars(sweep.fit(problem, method, strengths)).copy()
        if "gcv" in wanted:
            found["gcv"] = sweep.gcv(problem, method, strengths)
        return found

    def errors() -> dict[str, Array]:
        if truth.original is None or FIT.issuperset(wanted):
            return {}
        blurred = problem.observed if truth.blurred is None else truth.blurred
        parts = sweep.errors(problem, method, strengths, truth.original, blurred)
        return {"error": parts.total, "bias": parts.bias, "variance": parts.variance}

    # Both halves need the bins, and would each make them.
    method.bins(problem)
    first, second = together(errors, fit)
    return first | second


def _is_mirrored(problem: Problem, method: Tikhonov) -> bool:
    """Return whether the problem is a quarter of a periodic one, on the image mirrored."""
    kernel = problem.kernel
    return (
        problem.boundary == "reflect"
        and isinstance(method.penalty, str)
        and LEAST_SHARED <= problem.observed.size <= MOST_SHARED / 4
        and all(
            kernel.shape[axis] % 2 and np.allclose(kernel, np.flip(kernel, axis)) for axis in (0, 1)
        )
    )


def _by_mirror(
    problem: Problem, method: Tikhonov, strengths: Array, wanted: Collection[str], truth: Truth
) -> dict[str, Array]:
    def mirrored(planes: Array) -> Array:
        return np.pad(planes, [(0, 0), *((0, side) for side in problem.blur.shape)], "symmetric")

    whole = Problem(from_planes(mirrored(problem.observed)), problem.kernel, "periodic")
    known = truth.original, truth.blurred
    original, blurred = (None if one is None else mirrored(one) for one in known)
    found = _by_spectrum(whole, method, strengths, wanted, Truth(original, blurred))
    # GCV divides one such sum by the square of another.
    return {name: 4 * values if name == "gcv" else values / 4 for name, values in found.items()}


def _by_restoring(
    problem: Problem,
    method: Method,
    strengths: Array,
    wanted: Collection[str],
    truth: Truth,
    measures: Mapping[str, Callable[[Array], float]],
    progress: Progress,
) -> dict[str, Array]:
    def calm_scenes() -> Iterator[Array | None]:
        if truth.blurred is None or SPLIT.isdisjoint(wanted):
            return repeat(None)
        return scenes(problem.with_observed(truth.blurred), method, strengths, silent, FOR_BIAS)

    def freedom() -> Array | None:
        is_wanted = "gcv" in wanted and isinstance(method, Filter)
        return sweep.freedom(problem, method, strengths, silent) if is_wanted else None

    def row(scene: Array, calm: Array | None) -> dict[str, float]:
        planes = problem.blur.frame(scene)
        found: dict[str, float] = {}
        if not FIT.isdisjoint(wanted):
            found |= {"residual": problem.misfit(scene), "size": method.size(problem, scene)}
        if truth.original is not None and not FIT.issuperset(wanted):
            found["error"] = truth.error(planes)
            if calm is not None:
                calm = problem.blur.frame(calm)
                found |= {"bias": energy(calm - truth.original), "variance": energy(planes - calm)}
        return found | {name: measure(from_planes(planes)) for name, measure in measures.items()}

    noisy = partial(scenes, problem, method, strengths, progress)
    restored, calms, free = together(noisy, calm_scenes, freedom)
    rows = list(map(row, restored, calms))
    table = {name: np.array([one[name] for one in rows]) for name in rows[0]}
    return table if free is None else table | {"gcv": sweep.gcv_of(table["residual"], free)}
