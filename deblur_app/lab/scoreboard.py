"""The table of every metric, which Compare and Edges both show."""

import streamlit as st

from deblur_core import metrics
from deblur_core.arrays.images import Array

from ..visit import state
from ..widgets.table import table
from ..widgets.text import show_notes
from . import current, panels
from .current import Trial
from .experiment import LabExperiment

COLUMNS = {"Method": "", "Setting": "", "PSNR (dB)": "%.2f", "MSE": "%.3g", "SSIM": "%.3f"}
COLUMNS |= {"Sharpness": "%.3g", "Edge preservation": "%.3f", "Time (s)": "%.3f"}


def draw(name: str, on: LabExperiment, trials: dict[str, Trial]) -> None:
    """Draw every metric for the degraded image and for each restoration."""
    (_against_the_original if on.has_original else _without_an_original)(name, on, trials)
    show_notes(f"{title}: {note}" for title, one in trials.items() for note in one.result.notes)


def _without_an_original(name: str, on: LabExperiment, trials: dict[str, Trial]) -> None:
    rows: list[tuple] = [("Degraded", "", metrics.sharpness(on.degraded), None)]
    for title, one in trials.items():
        rows.append((title, one.setting, metrics.sharpness(one.result.image), one.seconds))
    columns = {one: COLUMNS[one] for one in ("Method", "Setting", "Sharpness", "Time (s)")}
    table(name, "Each method's metrics", columns, rows)
    st.caption("Noise raises sharpness too, so a ruined image can score highest.")


def _against_the_original(name: str, on: LabExperiment, trials: dict[str, Trial]) -> None:
    def edges(title: str, key: tuple, image: Array) -> float:
        return state.remember(
            ("edges", title), key, lambda: metrics.edge_preservation(*on.aligned(image))
        )

    rows: list[tuple] = [
        ("Degraded", "", on.psnr, on.mse, *on.scores, edges("", on.key, on.degraded), None)
    ]
    for title, one in trials.items():
        scores = *current.scores(on, one, title), edges(title, one.key, one.result.image)
        rows.append((title, one.setting, one.psnr, one.mse, *scores, one.seconds))
    table(name, "Each method's metrics", COLUMNS, rows)
    st.caption(panels.METRICS_CAVEAT)
