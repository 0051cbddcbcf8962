"""The plots that the lessons talk about. What would answer a question waits for the prediction."""

import numpy as np
import pandas as pd

from deblur_core import plots
from deblur_core.methods import CGLS, Method
from deblur_core.plots import Axis

from ..lab import current
from ..lab.experiment import LabExperiment, method_for
from ..lab.weight import stopping
from ..lab.weight.curves import ERROR_PARTS
from ..lab.workshop import guessing, row
from ..visit import state
from ..widgets.chart import Current, chart
from . import basics
from .pairs import has_guessed, is_told

# The lesson on stopping early goes this far.
LAST_STEP = 100


def _mark(name: str) -> Current | None:
    value = state.settings()[name]
    return None if isinstance(value, str) else Current(name, value)


def _scores(on: LabExperiment, method: Method, name: str, across: Axis, shown: bool) -> None:
    table = current.sweep(on, method, ERROR_PARTS)
    up = Axis("PSNR (dB)", ends=(0, max(30, table["psnr"].max() + 3)))
    table = table.assign(Restored=table["psnr"] if shown else np.nan)
    figure = plots.lines(
        table, "strength", "Restored", across=across, up=up, levels={"Degraded": on.psnr}
    )
    chart("scores", "PSNR against the weight", figure, current=_mark(name))


def contrast_kept() -> None:
    """How much of each frequency the blur lets through."""
    cycles = range(2, 33 if is_told() else 3)
    kept = [basics.contrast(basics.striped(count)[1]) / 100 for count in cycles]
    table = pd.DataFrame({"cycles": cycles, "Share let through": kept})
    across, up = Axis("Stripes across the picture", ends=(1, 33)), Axis("K", ends=(0, 1.1))
    chart(
        "contrast",
        "The share of the contrast that is let through, against the number of stripes",
        plots.lines(table, "cycles", "Share let through", across=across, up=up),
        current=_mark("cycles"),
    )


def score_by_weight() -> None:
    """PSNR against the weight, in the lab's experiment."""
    across, method = Axis("Weight λ", True, (1e-5, 1)), method_for(state.settings(), "tikhonov")
    _scores(current.experiment(), method, "tikhonov.weight", across, is_told())


def score_of_guess() -> None:
    """PSNR against the weight, in a puzzle."""
    across = Axis("Weight μ", True, (1e-6, 100))
    _scores(guessing.experiment(), guessing.METHOD, "answer", across, has_guessed())


def singular_values() -> None:
    """The singular values, and the data along them."""
    on = current.experiment()
    table = current.picard(on).rename(
        columns={"singular_value": "Singular value", "coefficient": "Data"}
    )
    figure = plots.lines(
        table,
        "index",
        ["Singular value", *["Data"] * is_told()],
        across=Axis("Pattern, strongest first", True, (100, max(table["index"].max(), 1000))),
        up=Axis("Size", True, (1e-4, 10)),
        levels={"Noise": on.sigma} if is_told() else None,
    )
    told = "The singular values and the data's coefficients, strongest first"
    chart("singular-values", told, figure, current=_mark("tsvd.rank"))


def bias_and_variance() -> None:
    """The two parts of the error, their total, and GCV's choice."""
    on, method = current.experiment(), method_for(state.settings(), "tikhonov")
    parts = {"error": "Total", "bias": "Bias²", "variance": "Variance"}
    table = current.sweep(on, method, tuple(parts)).rename(columns=parts).set_index("strength")
    table /= on.degraded.size
    lowest = max(table["Total"].min(), 1e-12)
    figure = plots.lines(
        table.reset_index(),
        "strength",
        table.columns,
        across=Axis("Weight μ", True, (1e-5, 10)),
        up=Axis("Error", True, (lowest / 10, lowest * 30)),
        marks={"GCV": current.finding(on, method, "gcv").strength} if is_told() else None,
    )
    told = "Bias², variance and the total error against the weight"
    chart("error-parts", told, figure, current=_mark("tikhonov.weight"))


def one_row() -> None:
    """One true row, the sum of the terms so far, and the shape of the latest."""
    rows, terms = row.current_rows()[1], state.settings()["terms"]
    table = rows.by_pixel(row.chosen_row(rows), terms)[["pixel", "sum", "truth"]]
    table = table.rename(columns={"truth": "True row"})
    if is_told():
        # A fine term is too faint to see at its own size, so it is enlarged, below the others.
        vector = rows.svd[2][terms - 1]
        table[f"Shape of term {terms}"] = 0.15 * vector / np.abs(vector).max() - 0.25
    chart(
        "one-row",
        "The true row, the sum of the terms so far and the shape of the latest term",
        plots.lines(
            table, "pixel", table.columns[1:], up=Axis("Brightness (white = 1)", ends=(-0.45, 1.15))
        ),
    )


def semi_convergence() -> None:
    """The residual at each step of CGLS, and then the error too."""
    table = stopping.steps(current.experiment(), CGLS(), LAST_STEP)
    figure = plots.semi_convergence(table if is_told() else table.drop(columns="psnr"))
    told = "The residual and the error after each step"
    chart("semi-convergence", told, figure, current=_mark("cgls.iterations"))
