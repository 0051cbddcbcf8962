"""The views of Compare."""

from dataclasses import replace
from functools import partial

import numpy as np
import streamlit as st
from scipy import ndimage

from deblur_core import metrics
from deblur_core.images import to_grey
from deblur_core.methods import Tikhonov
from deblur_core.solvers.history import relative_change

from .. import lab, pictures, state
from ..experiment import Scene, method_for
from ..lab import Trial
from ..settings import CONTESTANTS
from ..text import number, show_notes
from ..widgets import inputs
from ..widgets.chart import Axis, Series, chart
from ..widgets.sliders import sliders
from ..widgets.table import table
from ..widgets.viewer import Mark, Panel, viewer
from . import controls, panels

SOLVERS = {"cg": "CG (normal)", "gmres": "GMRES (normal)", "lsqr": "LSQR (augmented)"}
ENDS = "x0", "y0", "x1", "y1"


def _trial(scene: Scene, name: str) -> Trial:
    settings = state.settings()
    return lab.trial(scene, method_for(settings, name), name, best=settings["fair"])


def _chosen(scene: Scene) -> dict[str, Trial]:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        names = inputs.several("contestants")
        inputs.toggle("fair")
    return {CONTESTANTS[name]: _trial(scene, name) for name in names}


def scores_table(name: str, scene: Scene, trials: dict[str, Trial]) -> None:
    """Draw every metric for the degraded image and for each restoration."""
    entries: list[tuple] = [
        ("Degraded", "", scene.key, scene.degraded, scene.degraded_scores, None)
    ]
    entries += [
        (title, t.setting, t.key, t.result.image, t.scores, t.seconds)
        for title, t in trials.items()
    ]
    rows = []
    for title, setting, key, image, scores, seconds in entries:
        edges = state.remember(
            ("edges", title), key, partial(metrics.edge_preservation, scene.original, image)
        )
        rows.append(
            (title, setting, scores.psnr, scores.mse, scores.ssim, scores.sharpness, edges, seconds)
        )
    columns = {"Method": "", "Setting": "", "PSNR (dB)": "%.2f", "MSE": "%.3g", "SSIM": "%.3f"}
    columns |= {"Sharpness": "%.3g", "Edge preservation": "%.3f", "Time (s)": "%.3f"}
    table(name, "Each method's metrics. Click a heading to sort.", columns, rows)
    st.caption(panels.METRICS_CAVEAT)
    show_notes(f"{title}: {note}" for title, t in trials.items() for note in t.result.notes)


def side_by_side(scene: Scene) -> None:
    """The chosen methods in one viewer, over their metrics."""
    trials = _chosen(scene)
    shown = [panels.original(scene), panels.degraded(scene)]
    shown += [panels.restored(trial, title) for title, trial in trials.items()]
    viewer("compare", shown, columns=len(shown) if len(shown) <= 6 else 4, tall=45)
    scores_table("comparison", scene, trials)
    if not state.settings()["fair"]:
        st.caption("Each method is as set on Explore, or on Auto if it has not been set there.")


def difference(scene: Scene) -> None:
    """Any two methods, and one minus the other."""
    with st.container(horizontal=True, vertical_alignment="bottom"):
        names = inputs.select("first"), inputs.select("second")
        inputs.toggle("fair")
    first, second = (_trial(scene, name) for name in names)
    gap = first.result.image - second.result.image
    reach = pictures.reach_of(gap)
    shown = [
        panels.restored(t, CONTESTANTS[name])
        for t, name in zip((first, second), names, strict=True)
    ]
    note = f"grey is equal; black and white are ∓{number(reach)}"
    shown.append(
        Panel("Difference", (first.key, second.key), lambda: pictures.signed(gap, reach), note)
    )
    viewer("difference", shown, columns=3, wipe=(0, 1))


def strengths(scene: Scene) -> None:
    """One method, from too little smoothing to too much."""
    inputs.select("method", without=("inverse",), width=260)
    method = method_for(state.settings())
    dials = method.dials(scene.problem.blur.shape)
    if not dials:
        st.info("This method has no strength to vary. Choose another.")
        return
    best = lab.trial(scene, method, "best", best=True).result.method
    factors = {"Too little smoothing": 1 / 100, "Best": 1, "Too much": 10, "Far too much": 100}
    shown = []
    for title, factor in factors.items():
        # A cut-off or a count changes the picture much faster than a weight does.
        factor = factor if dials[0].smooths else factor ** (-0.6 if dials[0].whole else -0.3)
        varied = best.at(dials[0].nearest(float(best.strength) * factor))
        shown.append(panels.restored(lab.trial(scene, varied, title), title))
    viewer("strengths", shown)
    st.caption("Too little lets the noise through. Too much brings the blur back, with ringing.")


def profile(scene: Scene) -> None:
    """Brightness along a line that the visitor draws."""
    trials, settings = _chosen(scene), state.settings()
    x0, y0, x1, y1 = (settings[end] / 100 for end in ENDS)

    def picked(corners: list[float]) -> None:
        if corners[:2] == corners[2:]:
            # A click, not a drag: lay a short level line through it.
            corners = [max(corners[0] - 0.06, 0), corners[1], min(corners[0] + 0.06, 1), corners[1]]
        state.change({end: round(100 * at, 1) for end, at in zip(ENDS, corners, strict=True)})

    left, right = st.columns([2, 3], gap="medium")
    with left:
        marked = replace(
            panels.original(scene),
            note="drag a line across an edge",
            marks=(Mark("line", (x0, y0, x1, y1)),),
        )
        viewer("profile", [marked], tall=52, pick=("line", picked))
        if (more := inputs.folded("Set the line by sliders", "line")).open:
            with more:
                sliders(*ENDS)
    height, width = scene.original.shape[:2]
    length = float(np.hypot((x1 - x0) * width, (y1 - y0) * height))
    path = (
        np.linspace(
            (y0 * height, x0 * width), (y1 * height, x1 * width), max(2, round(length) + 1)
        ).T
        - 0.5
    )
    images = {"Original": scene.original} | {title: t.result.image for title, t in trials.items()}
    series = [
        Series(
            title,
            np.linspace(0, length, path.shape[1]),
            ndimage.map_coordinates(to_grey(image), path, order=1, mode="nearest"),
        )
        for title, image in (images | {"Degraded": scene.degraded}).items()
    ]
    with right:
        chart(
            "edge-profile",
            "Brightness along the chosen line, for each method",
            series,
            Axis("Distance along the line (px)"),
            Axis("Brightness"),
            height=470,
            reading="Overshoot beside an edge is Gibbs ringing. Ripples further off are echoes, "
            "spaced by the frequencies that the blur wiped out.",
        )


def solvers(scene: Scene) -> None:
    """Three routes to one Tikhonov minimiser."""
    left, right = st.columns([2, 3], gap="medium")
    direct = lab.trial(
        scene, method_for(state.settings() | {"tikhonov.solver": "auto"}, "tikhonov"), "direct"
    )
    with left:
        inputs.buttons("tikhonov.penalty")
        controls.dials(direct, "tikhonov")
        helped = inputs.toggle("helped")
        st.latex(r"(K^\top K + \lambda L^\top L)\, f = K^\top g")
        st.latex(
            r"\min_f \left\| \begin{bmatrix} K \\ \sqrt\lambda\, L \end{bmatrix} f"
            r" - \begin{bmatrix} g \\ 0 \end{bmatrix} \right\|"
        )
    method = direct.result.method
    assert isinstance(method, Tikhonov)
    runs = {
        title: lab.trial(scene, replace(method, solver=name, precondition=helped), name)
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
                run.scores.psnr,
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


VIEWS = {
    "table": side_by_side,
    "difference": difference,
    "strengths": strengths,
    "profile": profile,
    "solvers": solvers,
}
