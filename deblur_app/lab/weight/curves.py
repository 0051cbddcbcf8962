"""Choose the weight: curves against the strength. Each sets the strength when it is clicked."""

import streamlit as st
from plotly.graph_objects import Figure

import deblur_core as dc

from ...visit import state
from ...widgets.chart import Current, chart
from ...widgets.text import show_notes
from .. import current, lcurve, sources
from ..controls import set_strength
from ..current import Trial
from ..experiment import LabExperiment, strength_name

ERROR_PARTS = "psnr", "bias", "variance"
# A curvature takes this many points.
LEAST_POINTS = 4


def against_strength(
    name: str, trial: Trial, figure: Figure, reading: str, height: int = 480
) -> None:
    """Draw a figure whose x is the strength, with the current one marked."""
    chart(
        name,
        f"{figure.layout.yaxis.title.text} against the strength. Click a point to use it.",
        figure,
        current=Current(strength_name(state.settings()), float(trial.result.method.strength)),
        on_click=set_strength,
        height=height,
        reading=reading,
    )


def _choice(experiment: LabExperiment, trial: Trial, rule: str) -> tuple[float | None, set[str]]:
    """Return a rule's strength, and its note unless that is beside the picture already."""
    method = trial.result.method
    if rule not in method.rules:
        return None, {f"{method.title} does not choose its strength by this rule."}
    found = current.finding(experiment, method, rule)
    return found.strength, {found.note} - {"", *trial.result.notes}


def l_curve(experiment: LabExperiment, trial: Trial) -> None:
    """The L-curve, its curvature and its corner."""
    table = lcurve.fit(experiment, trial.result.method)
    corner, notes = _choice(experiment, trial, "lcurve")
    reading = (
        "Blur the result again and compare it with the degraded image. What is left over is the "
        "residual, Kf − g. The size ‖Lf‖ grows as noise gets into the result. At the corner, "
        "both are small."
    )
    if corner is None and "lcurve" in trial.result.method.rules and not sources.is_given():
        reading += " To see a corner, try more noise, or Tikhonov with H1."
    # Side by side, each is about square. A wide plot would flatten the corner.
    left, right = st.columns([3, 2], gap="medium")
    with left:
        lcurve.draw(experiment, trial, 420, reading)
    if len(table) >= LEAST_POINTS:
        reading = (
            "Curvature is how sharply the L-curve bends. Its highest peak is the corner. "
            "Photographs often have a weak one, or none."
        )
        with right:
            against_strength("curvature", trial, dc.plots.curvature(table), reading, 420)
    show_notes(notes)


def residual(experiment: LabExperiment, trial: Trial) -> None:
    """The residual, and where it meets the noise level."""
    table, sigma = lcurve.fit(experiment, trial.result.method), experiment.assumed_sigma
    root, notes = _choice(experiment, trial, "discrepancy")
    told = "given" if state.settings()["known_noise"] else "estimated"
    level = f"σ is {told} as {sigma:.3g}; it is really {experiment.sigma:.3g}"
    if sources.is_given():
        level = f"σ is estimated as {sigma:.3g}"
    against_strength(
        "discrepancy",
        trial,
        dc.plots.discrepancy(table, sigma, root),
        "Even the true image leaves a residual: the noise. A result that leaves less has copied "
        f"some of that noise, so choose the strength where the two lines cross. The noise {level}. "
        "M is the number of values in the image.",
    )
    show_notes(notes)


def gcv(experiment: LabExperiment, trial: Trial) -> None:
    """The generalised cross-validation score."""
    if "gcv" not in trial.result.method.rules:
        st.info("GCV works only for a filter. Choose Tikhonov, Wiener, the window or TSVD.")
        return
    table = current.sweep(experiment, trial.result.method, ("gcv",))
    minimum, notes = _choice(experiment, trial, "gcv")
    against_strength(
        "gcv",
        trial,
        dc.plots.gcv(table, minimum),
        "Leave one pixel out, restore from the rest, and see how badly that pixel is predicted. "
        "Generalised cross-validation (GCV) estimates that error, and picks its lowest point. "
        "The valley is shallow, so a wrong boundary or JPEG damage can move that point far. "
        "M is the number of values, and Σφ how many components the filter keeps.",
    )
    show_notes(notes)


def bias_and_variance(experiment: LabExperiment, trial: Trial) -> None:
    """The two parts of the error, and their true total."""
    against_strength(
        "bias-and-variance",
        trial,
        dc.plots.bias_variance(current.sweep(experiment, trial.result.method, ERROR_PARTS)),
        "The error has two parts. Bias² is detail that was smoothed away, and variance is noise "
        "that got through. The best strength is near where they cross. They add up to the total "
        "only on average, over many draws of the noise.",
    )
