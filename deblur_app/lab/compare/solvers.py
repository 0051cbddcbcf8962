"""Compare: the normal equations against the augmented system."""

from dataclasses import replace

import numpy as np
import streamlit as st

from deblur_core.methods import Tikhonov
from deblur_core.solvers.history import relative_change

from ...visit import state
from ...visit.settings import DEFAULTS
from ...widgets import inputs
from ...widgets.chart import Axis, Series, chart
from ...widgets.table import table
from ...widgets.text import number
from ...widgets.viewer import Layout, viewer
from .. import controls, current, notation, panels
from ..experiment import Scene, method_for, working_image

SOLVERS = {"cg": "CG (normal)", "gmres": "GMRES (normal)", "lsqr": "LSQR (augmented)"}
WEIGHTS = 1e-4, 1e-3, 1e-2, 1e-1
# Eight unaided runs are quick only on a part of about this side.
PART = 160


def solvers(scene: Scene) -> None:
    """Three routes to one Tikhonov minimiser."""
    left, right = st.columns([2, 3], gap="medium")
    direct = current.trial(
        scene, method_for(state.settings() | {"tikhonov.solver": "auto"}, "tikhonov"), "direct"
    )
    with left:
        inputs.buttons("tikhonov.penalty")
        controls.dials(direct, "tikhonov")
        helped = inputs.toggle("helped")
        weight = r"\lambda" if state.settings()["tikhonov.penalty"] == "l2" else r"\mu"
        notation.show(
            rf"(K^\top K + {weight} L^\top L)\, f = K^\top g",
            r"\min_f \left\| \begin{bmatrix} K \\ \sqrt" + weight + r"\, L \end{bmatrix} f"
            r" - \begin{bmatrix} g \\ 0 \end{bmatrix} \right\|",
        )
    method = direct.result.method
    assert isinstance(method, Tikhonov)
    runs = {
        title: current.trial(scene, replace(method, solver=name, precondition=helped), name)
        for name, title in SOLVERS.items()
    }
    reference, series, rows = runs[SOLVERS["cg"]].result.image, [], []
    for title, run in runs.items():
        history = run.result.history
        assert history
        series.append(Series(title, history.steps, history.residual))
        distance = relative_change(reference, run.result.image)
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
    with right:
        chart(
            "solver-residuals",
            "Each solver's residual against its iterations",
            series,
            Axis("Iterations"),
            Axis("Relative residual of the normal equations", log=True),
            height=380,
            reading="LSQR and CG take the same steps in exact arithmetic, but LSQR never forms "
            "KᵀK, whose condition number is the square of K's. A lower weight slows them all.",
        )
    columns = {"Solver": "", "Iterations": "%d", "Residual": "%.1e"}
    columns |= {"Relative distance from CG's answer": "%.1e", "PSNR (dB)": "%.2f", "Outcome": ""}
    table("solvers", "How each solver fared", columns, rows)
    _across_weights(scene, replace(method, precondition=helped))


def _across_weights(scene: Scene, method: Tikhonov) -> None:
    """Draw each system's picture of the middle of the image, at four weights."""
    side = max(PART, 2 * max(scene.kernel.shape[:2]))
    settings, key = state.settings(), ("middle", scene.key)
    image = working_image(current.source().image, DEFAULTS | {"crop": True, "size": side})
    part = state.remember("middle", key, lambda: Scene.build(image, scene.kernel, settings, key))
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
        f"system. Both seek one minimiser, and no pixel differs by more than {number(gap)}."
    )
