"""Choose the weight: curves against the strength. Each sets the strength when it is clicked."""

from collections.abc import Callable, Mapping
from typing import TypeVar

import numpy as np
import streamlit as st

from deblur_core import rules
from deblur_core.arrays.images import Array
from deblur_core.methods import Method
from deblur_core.methods.filtering import Filter
from deblur_core.rules import sweep
from deblur_core.rules.discrepancy import target
from deblur_core.rules.lcurve import curvature
from deblur_core.rules.search import Finding

from ...serving import jobs
from ...visit import state
from ...widgets.chart import Axis, Current, Series, chart
from ...widgets.text import show_notes
from .. import lcurve
from ..controls import set_strength
from ..current import Trial
from ..experiment import Scene, strength_name

Value = TypeVar("Value")

NOT_A_FILTER = "This needs filter factors, which only Tikhonov, Wiener, the window and TSVD have."


def swept(scene: Scene, method: Method, slot: str, make: Callable[[jobs.Progress], Value]) -> Value:
    """Return something that holds for every strength of this method, computing it once."""
    return jobs.compute(("sweep", slot), (scene.key, method.at(1)), "Sweeping the strength", make)


def finding(scene: Scene, method: Method, rule: str) -> Finding:
    """Return what a rule chooses."""
    return swept(
        scene, method, rule, lambda progress: rules.find(scene.problem, method, rule, progress)
    )


def against_strength(
    name: str,
    scene: Scene,
    trial: Trial,
    strengths: Array,
    curves: Mapping[str, Array],
    y: Axis,
    *,
    reading: str,
    marks: Mapping[str, float | None] | None = None,
    height: int = 480,
) -> None:
    """Draw curves against the strength, with the current one marked."""
    dial = trial.result.method.dials(scene.problem.blur.shape)[0]
    chart(
        name,
        f"{y.title} against the strength. Click a point to use its strength.",
        [Series(title, strengths, values, clicks=strengths) for title, values in curves.items()],
        Axis(f"{dial.label} {dial.symbol}", log=True),
        y,
        current=Current(strength_name(state.settings()), float(trial.result.method.strength)),
        on_click=set_strength,
        height=height,
        marks=marks,
        reading=reading,
    )


def _note(found: Finding, trial: Trial) -> None:
    """Show a rule's note, unless it is beside the picture already."""
    show_notes({found.note} - {"", *trial.result.notes})


def l_curve(scene: Scene, trial: Trial) -> None:
    """The L-curve, its curvature and its corner."""
    method = trial.result.method
    strengths, fit = lcurve.fit(scene, method)
    found = finding(scene, method, "lcurve")
    reading = (
        "Kf − g is the result, blurred again, less the data. Lf is what the method penalises. "
        "Going right gives up fit; going up lets noise in. The corner balances the two."
    )
    if found.strength is None:
        reading += " To see one, try more noise, or Tikhonov with H1."
    lcurve.draw(scene, trial, 300, reading)
    if len(strengths) > 3:
        fine, bend = curvature(method.dials(scene.problem.blur.shape)[0], strengths, fit)
        against_strength(
            "curvature",
            scene,
            trial,
            fine[::3],
            {"Curvature": bend[::3]},
            Axis("Curvature"),
            marks={"Corner": found.strength},
            height=230,
            reading="The corner is the highest peak. Photographs often have a weak one, or none.",
        )
    _note(found, trial)


def residual(scene: Scene, trial: Trial) -> None:
    """The residual, and where it meets the noise level."""
    strengths, fit = lcurve.fit(scene, trial.result.method)
    found, level = finding(scene, trial.result.method, "discrepancy"), target(scene.problem)
    told = "given" if state.settings()["known_noise"] else "estimated"
    curves = {"Residual ‖Kf − g‖²": np.where(fit.residual > 1e-4 * level, fit.residual, np.nan)}
    against_strength(
        "discrepancy",
        scene,
        trial,
        strengths,
        curves | {"Noise Mσ²": np.full(len(strengths), level)},
        Axis("Sum of squares", log=True),
        marks={"Root": found.strength},
        reading="Fitting more closely than the noise allows means fitting the noise, so stop "
        f"where the curves cross. σ is {told} as {scene.problem.noise:.3g}; "
        f"it is really {scene.sigma:.3g}. M is the number of values in the image.",
    )
    _note(found, trial)


def gcv(scene: Scene, trial: Trial) -> None:
    """The generalised cross-validation score."""
    method, problem = trial.result.method, scene.problem
    if not isinstance(method, Filter):
        st.info(NOT_A_FILTER)
        return
    strengths = sweep.grid(problem, method)
    scores = swept(
        scene, method, "scores", lambda progress: sweep.gcv(problem, method, strengths, progress)
    )
    found = finding(scene, method, "gcv")
    against_strength(
        "gcv",
        scene,
        trial,
        strengths,
        {"GCV": scores},
        Axis("‖Kf − g‖² / (M − Σφ)²", log=True),
        marks={"Minimum": found.strength},
        reading="GCV scores how well the result predicts a pixel that was left out, with no need "
        "for σ. Its valley is shallow, so a wrong boundary or JPEG can move the minimum far. "
        "M is the number of values, and Σφ how many components the filter keeps.",
    )
    _note(found, trial)


def bias_and_variance(scene: Scene, trial: Trial) -> None:
    """The two parts of the error, and their true total."""
    method, problem = trial.result.method, scene.problem
    strengths = sweep.grid(problem, method)

    def run(progress: jobs.Progress) -> sweep.Errors:
        return sweep.errors(problem, method, strengths, scene.truth, scene.clean_planes, progress)

    errors = swept(scene, method, "errors", run)
    parts = {"Bias²": errors.bias, "Variance": errors.variance, "Total error": errors.total}
    curves = {name: values / scene.original.size for name, values in parts.items()}
    least, lowest = int(errors.total.argmin()), max(float(curves["Total error"].min()), 1e-12)
    against_strength(
        "bias-and-variance",
        scene,
        trial,
        strengths,
        curves,
        Axis("Mean squared error", log=True, ends=(lowest / 100, max(1.0, 100 * lowest))),
        marks={
            "Crossing": errors.crossing(strengths),
            "True minimum": strengths[least] if 0 < least < len(strengths) - 1 else None,
        },
        reading="Bias² is detail smoothed away; variance is noise let through. The best strength "
        "lies near their crossing, not at it, and they add up to the total only on average.",
    )
