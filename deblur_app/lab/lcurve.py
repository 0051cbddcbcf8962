"""The L-curve, which Explore and Choose the weight both show."""

import numpy as np

from deblur_core.arrays.images import Array
from deblur_core.methods import Method
from deblur_core.rules import sweep
from deblur_core.rules.lcurve import corner

from ..serving import jobs
from ..visit import state
from ..widgets.chart import Axis, Current, Series, chart
from .controls import set_strength
from .current import Trial
from .experiment import Scene, strength_name


def is_ready(scene: Scene, method: Method) -> bool:
    """Return whether the curve can be drawn with no wait."""
    key = scene.key, method.at(1)
    return sweep.is_instant(scene.problem, method) or state.visit().cache.holds("fit", key)


def fit(scene: Scene, method: Method) -> tuple[Array, sweep.Fit]:
    """Return the strengths swept, and the residual and size at each."""
    problem = scene.problem

    def run(progress: jobs.Progress) -> tuple[Array, sweep.Fit]:
        strengths = sweep.grid(problem, method)
        return strengths, sweep.fit(problem, method, strengths, progress)

    return jobs.compute("fit", (scene.key, method.at(1)), "Tracing the curve", run)


def draw(scene: Scene, trial: Trial, height: int = 300, reading: str = "") -> None:
    """Draw the curve with its corner and the current setting. A click moves the slider there."""
    method = trial.result.method
    strengths, sides = fit(scene, method)
    x, y = np.sqrt(sides.residual), np.sqrt(sides.size)
    # Left out, unless the setting is there: the far end, where the solution shrinks to nothing
    # and would flatten the rest. So is a residual of nearly nothing, as at full rank.
    here = np.interp(float(method.strength), strengths, x)
    shown = (x > 1e-4 * x.max()) & (y > 0)
    if sweep.is_instant(scene.problem, method):
        shown &= x <= max(0.15 * np.linalg.norm(scene.degraded), 1.5 * here)
    series = [Series("L-curve", x[shown], y[shown], clicks=strengths[shown])]
    if "lcurve" in method.rules and shown.any():
        bend = corner(method.dials(scene.problem.blur.shape)[0], strengths, sides).strength
        if bend is not None:
            at = [[np.interp(np.log(bend), np.log(strengths), side)] for side in (x, y)]
            series.append(Series("Corner", at[0], at[1], "point", [bend]))
    chart(
        "l-curve",
        "The L-curve: the solution's size against its residual. Click a point to use its strength.",
        series,
        Axis("Residual ‖Kf − g‖", log=True),
        Axis("Size ‖Lf‖", log=True),
        current=Current(strength_name(state.settings()), float(method.strength), strengths, x, y),
        on_click=set_strength,
        height=height,
        reading=reading,
    )
