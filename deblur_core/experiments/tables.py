"""An experiment's tables. What a plot needs besides their columns is in their `attrs`."""

import math
from collections.abc import Callable, Collection, Mapping
from dataclasses import asdict

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..arrays.images import Array, energy
from ..arrays.running import Progress
from ..errors import DeblurError, check_choice
from ..methods import Method, SpectralWindow, Tikhonov, TruncatedSVD
from ..methods.filtering import Filter
from ..metrics import psnr_from_mse
from ..rules import scenes
from ..rules.curves import Truth, curves
from ..rules.picard import Picard
from ..solvers.history import History, relative_change
from ..solvers.problem import Problem
from .inputs import as_strengths

USUAL = "residual", "size", "psnr", "gcv", "bias", "variance"
ON_REQUEST = "error", "ssim", "sharpness"
# A run's length is not known beforehand. Its progress bar is half full after this many steps.
HALF_WAY = 40


def sweep(
    problem: Problem,
    method: Method,
    truth: Truth,
    measures: Mapping[str, Callable[[Array], float]],
    values: ArrayLike | None,
    columns: Collection[str] | None,
    progress: Progress,
) -> pd.DataFrame:
    """Return `Experiment.sweep`'s table."""
    dial = method.dial(problem.blur.shape)
    names = _applicable(method, truth, columns)
    asked = {name: measure for name, measure in measures.items() if name in names}
    if values is None:
        # A measure of the picture takes a restoration at each strength, however quick the rest is.
        needs_pictures = asked or (truth.alignment and {"psnr", "error"} & set(names))
        is_dense = needs_pictures and scenes.is_instant(problem, method)
        values = dial.grid(scenes.SHARED_POINTS) if is_dense else scenes.grid(problem, method)
    given = as_strengths(values)
    for value in given.tolist():
        method.at(value)
    strengths, order = np.unique(given, return_inverse=True)
    wanted = {"error" if name == "psnr" else name for name in names} - set(measures)
    found = curves(problem, method.settled(problem), strengths, wanted, truth, asked, progress)
    found |= {name: np.sqrt(found[name]) for name in ("residual", "size") if name in names}
    if "psnr" in names:
        found["psnr"] = np.array([_psnr(problem, error) for error in found["error"]])
    shown = {"strength": given.astype(int) if dial.whole else given}
    table = pd.DataFrame(shown | {name: found[name][order] for name in names})
    table.attrs = {"dial": asdict(dial), "values": problem.observed.size}
    table.attrs["data_norm"] = math.sqrt(energy(problem.observed))
    return table


def _applicable(method: Method, truth: Truth, columns: Collection[str] | None) -> list[str]:
    """Return the columns asked for, or the usual ones, less those that cannot be had."""
    names = [columns] if isinstance(columns, str) else list(USUAL if columns is None else columns)
    for name in names:
        check_choice("column", name, ("strength", *USUAL, *ON_REQUEST))
    absent = {"strength"}
    if truth.original is None:
        absent |= {"psnr", "error", "ssim"}
    if truth.blurred is None:
        absent |= {"bias", "variance"}
    if not isinstance(method, Filter):
        # Only a linear method's error splits in two. Another's parts are given only on request.
        absent |= {"gcv"} if columns is not None else {"gcv", "bias", "variance"}
    return [name for name in names if name not in absent]


def iterations(problem: Problem, method: Method, truth: Truth, progress: Progress) -> pd.DataFrame:
    """Return `Experiment.iterations`'s table."""
    history, rows, last = History(), [], None
    for step, scene in enumerate(method.iterates(problem, history), start=1):
        planes = problem.blur.frame(scene)
        score = np.nan if truth.original is None else _psnr(problem, truth.error(planes))
        change = np.nan if last is None else relative_change(planes, last)
        rows.append((step, math.sqrt(problem.misfit(scene)), score, change))
        last = planes
        progress(step / (step + HALF_WAY))
    table = pd.DataFrame(rows, columns=["step", "residual", "psnr", "change"])
    if isinstance(method, Tikhonov):
        table["normal_residual"] = history.residual[1:]
    if truth.original is None:
        del table["psnr"]
    table.attrs = {"values": problem.observed.size}
    return table


def picard(problem: Problem) -> pd.DataFrame:
    """Return `Experiment.picard`'s table."""
    bands = _bands(problem)
    values, data = bands.singular_values, bands.coefficients
    columns = {"singular_value": values, "coefficient": data, "ratio": data / values}
    return pd.DataFrame({"index": bands.index} | columns)


def filter_factors(problem: Problem, method: Method) -> pd.DataFrame:
    """Return `Experiment.filter_factors`'s table."""
    if not isinstance(method, Filter) or getattr(method, "per_axis", False):
        raise DeblurError(
            f"{method.title} as it is set has no filter factors along the singular values. "
            "Use Tikhonov, Wiener, Landweber, the spectral window or truncated SVD by rank."
        )
    bands = _bands(problem)
    kept = np.maximum(bands.kept(method, np.array([method.strength])), 1.0)
    table = pd.DataFrame({"index": bands.index})
    table["strength"] = bands.strengths_keeping(method, bands.index)
    fading = Tikhonov() if method.factor_function() is None else method
    for other in fading, SpectralWindow(), TruncatedSVD():
        strength = other.dial(problem.blur.shape).nearest(bands.strengths_keeping(other, kept)[0])
        table[other.title] = bands.mean(other.at(strength).factors(problem))
    return table


def _bands(problem: Problem) -> Picard:
    return problem.once("picard", lambda: Picard(problem))


def _psnr(problem: Problem, error: float) -> float:
    return psnr_from_mse(error / problem.observed.size)
