"""The plots that the lessons talk about. What would answer a question waits for the prediction."""

import numpy as np

from deblur_core.arrays.images import Array
from deblur_core.methods import Method
from deblur_core.metrics import psnr_from_mse
from deblur_core.rules import sweep
from deblur_core.rules.picard import Picard

from ..lab import current
from ..lab.experiment import Scene, method_for
from ..lab.weight.curves import finding, swept
from ..lab.workshop import guessing, row
from ..serving import jobs
from ..visit import state
from ..widgets.chart import Axis, Current, Series, chart
from . import basics
from .pairs import has_guessed, is_told


def _mark(name: str) -> Current | None:
    value = state.settings()[name]
    return None if isinstance(value, str) else Current(name, value)


def _errors(scene: Scene, method: Method) -> tuple[Array, sweep.Errors]:
    strengths = sweep.grid(scene.problem, method)

    def run(progress: jobs.Progress) -> sweep.Errors:
        truth, clean = scene.truth, scene.clean_planes
        return sweep.errors(scene.problem, method, strengths, truth, clean, progress)

    return strengths, swept(scene, method, "errors", run)


def _scores(scene: Scene, method: Method, name: str, across: Axis, shown: bool) -> None:
    weights, errors = _errors(scene, method)
    scores = np.array([psnr_from_mse(total / scene.original.size) for total in errors.total])
    series = [Series("Restored", weights, scores if shown else np.nan * scores)]
    series.append(Series("Degraded", across.ends or (), [scene.degraded_psnr] * 2))
    up = Axis("PSNR (dB)", ends=(0, max(30, scores.max() + 3)))
    chart("scores", "PSNR against the weight", series, across, up, current=_mark(name))


def contrast_kept() -> None:
    """How much of each frequency the blur lets through."""
    cycles = range(2, 33 if is_told() else 3)
    kept = [basics.contrast(basics.striped(count)[1]) / 100 for count in cycles]
    chart(
        "contrast",
        "The share of the contrast that is let through, against the number of stripes",
        [Series("Share let through", cycles, kept)],
        Axis("Stripes across the picture", ends=(1, 33)),
        Axis("K", ends=(0, 1.1)),
        current=_mark("cycles"),
    )


def score_by_weight() -> None:
    """PSNR against the weight, in the lab's scene."""
    across, method = Axis("Weight λ", True, (1e-5, 1)), method_for(state.settings(), "tikhonov")
    _scores(current.scene(), method, "tikhonov.weight", across, is_told())


def score_of_guess() -> None:
    """PSNR against the weight, in a puzzle."""
    across = Axis("Weight μ", True, (1e-6, 100))
    _scores(guessing.scene(), guessing.METHOD, "answer", across, has_guessed())


def singular_values() -> None:
    """The singular values, and the data along them."""
    scene = current.scene()
    plot = jobs.compute(
        "picard", scene.key, "Sorting the spectrum", lambda _: Picard(scene.problem)
    )
    series = [Series("Singular value", plot.index, plot.singular_values)]
    if is_told():
        series.append(Series("Data", plot.index, plot.coefficients))
        series.append(Series("Noise", plot.index, np.full(len(plot.index), scene.sigma)))
    chart(
        "singular-values",
        "The singular values and the data's coefficients, strongest first",
        series,
        Axis("Pattern, strongest first", True, (100, max(plot.index[-1], 1000))),
        Axis("Size", True, (1e-4, 10)),
        current=_mark("tsvd.rank"),
    )


def bias_and_variance() -> None:
    """The two parts of the error, their total, and GCV's choice."""
    scene, method = current.scene(), method_for(state.settings(), "tikhonov")
    weights, errors = _errors(scene, method)
    parts = {"Total": errors.total, "Bias²": errors.bias, "Variance": errors.variance}
    lowest = max(float(errors.total.min()) / scene.original.size, 1e-12)
    chart(
        "error-parts",
        "Bias², variance and the total error against the weight",
        [Series(name, weights, part / scene.original.size) for name, part in parts.items()],
        Axis("Weight μ", True, (1e-5, 10)),
        Axis("Error", True, (lowest / 10, lowest * 30)),
        current=_mark("tikhonov.weight"),
        marks={"GCV": finding(scene, method, "gcv").strength} if is_told() else None,
    )


def one_row() -> None:
    """One true row, the sum of the terms so far, and the shape of the latest."""
    rows, terms = row.current_rows()[1], state.settings()["terms"]
    at, vector = row.chosen_row(rows), rows.svd[2][terms - 1]
    lines = {"Sum": rows.solution(terms)[at], "True row": rows.truth[at]}
    if is_told():
        # A fine term is too faint to see at its own size, so it is enlarged, below the others.
        lines[f"Shape of term {terms}"] = 0.15 * vector / np.abs(vector).max() - 0.25
    chart(
        "one-row",
        "The true row, the sum of the terms so far and the shape of the latest term",
        [Series(title, range(len(line)), line) for title, line in lines.items()],
        Axis("Pixel"),
        Axis("Brightness", ends=(-0.45, 1.15)),
    )
