"""The table of every metric, which Compare and Edges both show."""

import streamlit as st

from deblur_core import metrics
from deblur_core.arrays.images import Array

from ..visit import state
from ..widgets.table import table
from ..widgets.text import show_notes
from . import current, panels
from .current import Trial
from .experiment import Scene, Scores

COLUMNS = {"Method": "", "Setting": "", "PSNR (dB)": "%.2f", "MSE": "%.3g", "SSIM": "%.3f"}
COLUMNS |= {"Sharpness": "%.3g", "Edge preservation": "%.3f", "Time (s)": "%.3f"}


def draw(name: str, scene: Scene, trials: dict[str, Trial]) -> None:
    """Draw every metric for the degraded image and for each restoration."""

    def measured(title: str, key: tuple, image: Array, mse: float, scores: Scores) -> tuple:
        edges = state.remember(
            ("edges", title), key, lambda: metrics.edge_preservation(scene.original, image)
        )
        return metrics.psnr_from_mse(mse), mse, scores.ssim, scores.sharpness, edges

    before = measured("", scene.key, scene.degraded, scene.degraded_mse, scene.degraded_scores)
    rows: list[tuple] = [("Degraded", "", *before, None)]
    for title, one in trials.items():
        after = measured(
            title, one.key, one.result.image, one.mse, current.scores(scene, one, title)
        )
        rows.append((title, one.setting, *after, one.seconds))
    table(name, "Each method's metrics", COLUMNS, rows)
    st.caption(panels.METRICS_CAVEAT)
    show_notes(f"{title}: {note}" for title, one in trials.items() for note in one.result.notes)
