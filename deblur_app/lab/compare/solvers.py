"""Compare: the normal equations against the augmented system."""

from dataclasses import replace

import numpy as np
import pandas as pd
import streamlit as st

import deblur_core as dc
from deblur_core.methods import Tikhonov

from ...visit import state
from ...visit.settings import DEFAULTS
from ...widgets import inputs
from ...widgets.chart import chart
from ...widgets.stepping import off_slides
from ...widgets.table import table
from ...widgets.text import number
from ...widgets.viewer import Layout, viewer
from .. import controls, current, notation, panels, sources
from ..experiment import LabExperiment, build, method_for, working_image
from ..unknown.exercise import Exercise

SOLVERS = {"cg": "CG (normal)", "gmres": "GMRES (normal)", "lsqr": "LSQR (augmented)"}
WEIGHTS = 1e-4, 1e-3, 1e-2, 1e-1
# Eight unaided runs are quick only on a part of about this side.
PART = 160


def _direct(experiment: LabExperiment) -> current.Trial:
    method = method_for(state.settings() | {"tikhonov.solver": "auto"}, "tikhonov")
    return current.trial(experiment, method, "direct")


def minimiser(experiment: LabExperiment) -> Tikhonov:
    """Return the problem that the solvers are given, with a number for its weight."""
    method = _direct(experiment).result.method
    assert isinstance(method, Tikhonov)
    return replace(method, precondition=state.settings()["helped"])


def solvers(experiment: LabExperiment) -> None:
    """Three routes to one Tikhonov minimiser."""
    left, right = st.columns([2, 3], gap="medium")
    with left:
        inputs.buttons("tikhonov.penalty")
        controls.dials(_direct(experiment), "tikhonov")
        inputs.toggle("helped")
        weight = r"\lambda" if state.settings()["tikhonov.penalty"] == "l2" else r"\mu"
        notation.show(
            rf"(K^\top K + {weight} L^\top L)\, f = K^\top g",
            r"\min_f \left\| \begin{bmatrix} K \\ \sqrt" + weight + r"\, L \end{bmatrix} f"
            r" - \begin{bmatrix} g \\ 0 \end{bmatrix} \right\|",
        )
    method = minimiser(experiment)
    runs = {
        title: current.trial(experiment, replace(method, solver=name), name)
        for name, title in SOLVERS.items()
    }
    reference, series = runs[SOLVERS["cg"]].result.image, []
    rows: list[tuple] = []
    for title, run in runs.items():
        history = run.result.history
        assert history
        curve = {"step": history.steps[1:], "normal_residual": history.residual[1:]}
        series.append(pd.DataFrame(curve).assign(solver=title))
        distance = np.linalg.norm(run.result.image - reference) / (np.linalg.norm(reference) or 1)
        rows.append(
            (
                title,
                history.steps[-1],
                history.residual[-1],
                distance,
                run.psnr,
                history.stopped,
            )
        )
    with right, st.container(key="first-on-phone"):
        chart(
            "solver-residuals",
            "Each solver's residual against its iterations",
            dc.plots.lines(pd.concat(series), "step", "normal_residual", by="solver"),
            height=380,
            reading="Three solvers work towards one answer, and lower is closer. GMRES lowers this "
            "residual as far as each step can. CG and LSQR would take the same steps but for "
            "rounding, which harms LSQR less because it never forms KᵀK. A lower weight slows "
            "them all.",
        )
    columns = {"Solver": "", "Iterations": "%d", "Residual": "%.1e"}
    columns |= {"Relative distance from CG's answer": "%.1e", "PSNR (dB)": "%.2f", "Outcome": ""}
    if not experiment.has_original:
        del columns["PSNR (dB)"]
        rows = [(*row[:4], *row[5:]) for row in rows]
    table("solvers", "How each solver fared", columns, rows)
    with off_slides("systems"):
        _across_weights(experiment, method)


def _middle(experiment: LabExperiment) -> LabExperiment:
    """Return the experiment on the middle of the image."""
    side = max(PART, 2 * max(experiment.kernel.shape[:2]))
    settings, key = state.settings(), ("middle", experiment.key)
    image = working_image(sources.in_use().image, DEFAULTS | {"crop": True, "size": side})
    if sources.is_given():
        part = Exercise(key, image, boundary="open")
        return state.remember("middle", key, lambda: part.assuming(experiment.kernel))
    return state.remember("middle", key, lambda: build(image, experiment.kernel, settings, key))


def _across_weights(experiment: LabExperiment, method: Tikhonov) -> None:
    """Draw each system's picture of the middle of the image, at four weights."""
    part = _middle(experiment)
    normal, augmented = (
        [
            current.trial(part, replace(method, weight=w, solver=name), f"{name} {w}")
            for w in WEIGHTS
        ]
        for name in ("cg", "lsqr")
    )
    shown = [panels.restored(one, "Normal") for one in normal]
    shown += [panels.restored(one, "Augmented") for one in augmented]
    viewer("systems", shown, Layout(tall=26, pin=1, paired=True))
    gap = max(
        float(np.abs(one.result.image - other.result.image).max())
        for one, other in zip(normal, augmented, strict=True)
    )
    st.caption(
        "The middle of the image by CG on the normal equations, and by LSQR on the augmented "
        f"system. Both solve the same problem, and no pixel differs by more than {number(gap)}."
    )
