"""The L-curve, which Explore and Choose the weight both show."""

import numpy as np

from deblur_core.images import Array
from deblur_core.methods import Method
from deblur_core.rules import sweep

from ..serving import jobs
from ..visit import state
from ..widgets.chart import Axis, Series, chart
from .controls import set_strength
from .current import Trial
from .experiment import Scene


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


def draw(
    scene: Scene, trial: Trial, corner: float | None = None, height: int = 300, reading: str = ""
) -> None:
    """Draw the curve with the current setting on it. A click moves the slider there."""
    method = trial.result.method
    strengths, sides = fit(scene, method)
    x, y = np.sqrt(sides.residual), np.sqrt(sides.size)
    # Left out, unless the setting is there: the far end, where the solution shrinks to nothing
    # and would flatten the rest. So is a residual of nearly nothing, as at full rank.
    here = np.interp(float(method.strength), strengths, x)
    shown = (x > 1e-4 * x.max()) & (y > 0)
    if sweep.is_instant(scene.problem, method):
        shown &= x <= max(0.15 * np.linalg.norm(scene.degraded), 1.5 * here)

    def point(name: str, strength: float, kind: str) -> Series:
        place = np.log(max(strength, 1e-30))
        at = [np.exp(np.interp(place, np.log(strengths), np.log(v + 1e-30))) for v in (x, y)]
        inside = strengths[0] <= strength <= strengths[-1] and at[0] > 1e-4 * x.max()
        return Series(
            name, at[:1] * int(inside), at[1:] * int(inside), kind, [strength] * int(inside)
        )

    series = [Series("L-curve", x[shown], y[shown], clicks=strengths[shown])]
    if corner:
        series.append(point("Corner", corner, "point"))
    series.append(point(f"Current: {trial.setting}", float(method.strength), "current"))
    chart(
        "l-curve",
        "The L-curve: the solution's size against its residual. Click a point to use its strength.",
        series,
        Axis("Residual ‖Kf − g‖", log=True),
        Axis("Size ‖Lf‖", log=True),
        on_click=set_strength,
        height=height,
        reading=reading,
    )
