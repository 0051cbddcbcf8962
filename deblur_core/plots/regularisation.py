"""The field's own plots, from an experiment's tables.

A point's `customdata` is the strength that it stands for.
"""

import math

import numpy as np
import pandas as pd
from plotly import graph_objects as go

from ..arrays.images import Array
from ..errors import DeblurError
from ..methods.base import Dial
from ..rules.lcurve import corner
from ..rules.lcurve import curvature as bend_along
from ..rules.sweep import Fit
from .figure import AXES, WHITE, Axis, Trace, axis_of, check_table, curve, figure, listed
from .general import lines

# An L-curve leaves out its far end, where the solution shrinks to nothing and would flatten the
# rest: a residual above this share of ‖g‖.
FAR_END = 0.15
# Plots also leave out a residual of nearly nothing, as at full rank: this share of the largest.
NEAR_END = 1e-4


def l_curve(sweep: pd.DataFrame, through: float | None = None) -> go.Figure:
    """Return ‖L f‖ against ‖K f − g‖, with any corner. The curve reaches the strength `through`."""
    strengths, fit = _fit(sweep)
    x, y = np.sqrt(fit.residual), np.sqrt(fit.size)
    here = 0 if through is None else np.interp(through, strengths, x)
    farthest = max(FAR_END * sweep.attrs.get("data_norm", math.inf), 1.5 * here, 2 * x.min())
    shown = (x > NEAR_END * x.max()) & (y > 0) & (x <= farthest)
    traces = [_by_strength(curve("L-curve", x[shown], y[shown]), strengths[shown])]
    if shown.any() and (bend := corner(_dial(sweep), strengths, fit).strength):
        at = [[np.interp(np.log(bend), np.log(strengths), side)] for side in (x, y)]
        traces.append(_by_strength(curve("Corner", *at, mode="markers"), np.array([bend])))
    return figure(traces, AXES["residual"], AXES["size"])


def curvature(sweep: pd.DataFrame) -> go.Figure:
    """Return the L-curve's curvature against the strength. Its highest peak is the corner."""
    (strengths, fit), dial = _fit(sweep), _dial(sweep)
    if len(strengths) < 4:
        raise DeblurError("A curvature needs a sweep of at least four strengths.")
    fine, bend = bend_along(dial, strengths, fit)
    marks = {"Corner": corner(dial, strengths, fit).strength}
    traces = [curve("Curvature", fine[::3], bend[::3])]
    return figure(traces, axis_of(sweep, "strength"), Axis("Curvature"), marks)


def discrepancy(sweep: pd.DataFrame, sigma: float, root: float | None = None) -> go.Figure:
    """Return the squared residual and the noise's M σ², with a line at any `root`."""
    check_table(sweep, "strength", "residual")
    level, squares = _count(sweep) * sigma**2, sweep["residual"] ** 2
    shown = sweep.assign(**{"Residual ‖Kf − g‖²": squares.where(squares > NEAR_END * level)})
    up, levels = Axis("Sum of squares", log=True, unit=WHITE), {"Noise Mσ²": level}
    return lines(
        shown, "strength", "Residual ‖Kf − g‖²", up=up, levels=levels, marks={"Root": root}
    )


def gcv(sweep: pd.DataFrame, minimum: float | None = None) -> go.Figure:
    """Return GCV's score against the strength, with a line at the `minimum` if one is given."""
    check_table(sweep, "strength", "gcv")
    traces = [curve("GCV", sweep["strength"], sweep["gcv"])]
    return figure(traces, axis_of(sweep, "strength"), AXES["gcv"], {"Minimum": minimum})


def bias_variance(sweep: pd.DataFrame) -> go.Figure:
    """Return bias², variance and the total error, each as a mean over the image's values."""
    check_table(sweep, "strength", "psnr", "bias", "variance")
    sweep = sweep.sort_values("strength")
    strengths, total = sweep["strength"].to_numpy(), 10 ** (-sweep["psnr"].to_numpy() / 10)
    bias, variance = (sweep[name].to_numpy() / _count(sweep) for name in ("bias", "variance"))
    parts = {"Bias²": bias, "Variance": variance, "Total error": total}
    least, lowest = int(total.argmin()), max(float(total.min()), 1e-12)
    marks = {
        "Crossing": _crossing(strengths, np.log((bias + 1e-30) / (variance + 1e-30)), least),
        "True minimum": strengths[least] if 0 < least < len(strengths) - 1 else None,
    }
    up = Axis(
        "Mean squared error", log=True, ends=(lowest / 100, max(1.0, 100 * lowest)), unit=WHITE
    )
    traces = [curve(name, strengths, part) for name, part in parts.items()]
    return figure(traces, axis_of(sweep, "strength"), up, marks)


def picard(table: pd.DataFrame, sigma: float | None = None) -> go.Figure:
    """Return the singular values, the data along them and their ratio, with the noise `sigma`."""
    names = "singular_value", "coefficient", "ratio"
    check_table(table, "index", *names)
    index = table["index"]
    traces = [curve(AXES[name].title, index, table[name]) for name in names]
    if sigma is not None:
        traces.append(curve("Noise floor σ", index, np.full(len(index), sigma), mode="lines"))
    return figure(traces, _components(table), Axis("Magnitude", log=True, ends=(1e-5, 1e3)))


def filter_factors(table: pd.DataFrame) -> go.Figure:
    """Return each filter's factors along the singular values."""
    check_table(table, "index", "strength")
    filters = table.columns.drop(["index", "strength"])
    traces = [
        _by_strength(curve(one, table["index"], table[one]), table["strength"]) for one in filters
    ]
    return figure(traces, _components(table), Axis("Mean filter factor φ"))


def semi_convergence(table: pd.DataFrame, sigma: float | None = None) -> go.Figure:
    """Return the error and the residual at each step, as root mean squares, with the noise `sigma`.

    The table is of an experiment's iterations, or a sweep of their number.
    """
    check_table(table, "residual")
    steps = table["step" if "step" in table else "strength"].to_numpy()
    traces, marks = [curve("Residual", steps, table["residual"] / math.sqrt(_count(table)))], {}
    if "psnr" in table:
        traces.insert(0, curve("Error", steps, 10 ** (-table["psnr"] / 20)))
        if (best := int(table["psnr"].to_numpy().argmax())) < len(steps) - 1:
            marks["Least error"] = steps[best]
    if sigma:
        traces.append(curve("Noise σ", steps[[0, -1]], [sigma] * 2))
    return figure(
        traces, Axis("Iteration", log=True), Axis("Root mean square", log=True, unit=WHITE), marks
    )


def _fit(sweep: pd.DataFrame) -> tuple[Array, Fit]:
    check_table(sweep, "strength", "residual", "size")
    rows = sweep[sweep["strength"] > 0].drop_duplicates("strength").sort_values("strength")
    if rows.empty:
        raise DeblurError("An L-curve needs a sweep of strengths above zero.")
    strengths, residual, size = rows[["strength", "residual", "size"]].to_numpy(float).T
    return strengths, Fit(residual**2, size**2)


def _dial(sweep: pd.DataFrame) -> Dial:
    """Return the strength's dial. A table that has lost it, as in a CSV file, is of a weight."""
    known = sweep.attrs.get("dial")
    return Dial(**known) if known else Dial("weight", "Weight", "λ", 0, math.inf, "")


def _count(table: pd.DataFrame) -> int:
    if "values" not in table.attrs:
        raise DeblurError(
            "This table no longer says how many values its image has. "
            'Set table.attrs["values"] = experiment.degraded.size.'
        )
    return table.attrs["values"]


def _by_strength(trace: Trace, strengths: Array | pd.Series) -> Trace:
    told = "%{x:.4g}, %{y:.4g}<br>Strength %{customdata:.3~g}"
    return trace | {"customdata": listed(strengths), "hovertemplate": told}


def _components(table: pd.DataFrame) -> Axis:
    last = float(table["index"].max())
    return Axis("Component, strongest first", log=True, ends=(max(1, last / 1e4), last * 1.1))


def _crossing(strengths: Array, lead: Array, near: int) -> float | None:
    """Return the strength at which `lead` changes sign, nearest the index `near`, if any."""
    changes = np.flatnonzero(lead[:-1] * lead[1:] < 0)
    if not len(changes):
        return None
    at = changes[np.abs(changes - near).argmin()]
    share = lead[at] / (lead[at] - lead[at + 1])
    return float(strengths[at] * (strengths[at + 1] / strengths[at]) ** share)
