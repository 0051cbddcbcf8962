"""Compare: the profile across an edge."""

from dataclasses import replace

import pandas as pd
import streamlit as st

import deblur_core as dc

from ...visit import state
from ...widgets import inputs
from ...widgets.chart import chart
from ...widgets.sliders import sliders
from ...widgets.viewer import Layout, Mark, viewer
from .. import panels
from ..experiment import LabExperiment
from .restorations import chosen

ENDS = "x0", "y0", "x1", "y1"


def line() -> tuple[tuple[float, float], tuple[float, float]]:
    """Return the line's start and end, as (x, y) shares of the image."""
    x0, y0, x1, y1 = (round(state.settings()[end] / 100, 6) for end in ENDS)
    return (x0, y0), (x1, y1)


def profile(experiment: LabExperiment) -> None:
    """Brightness along a line that the visitor draws."""
    with st.container(key="pictures-first"):
        trials, (start, end) = chosen(experiment), line()
        left, right = st.columns([2, 3], gap="medium")

    def picked(corners: list[float]) -> None:
        if corners[:2] == corners[2:]:
            # A click, not a drag: lay a short level line through it.
            corners = [max(corners[0] - 0.06, 0), corners[1], min(corners[0] + 0.06, 1), corners[1]]
        state.change({end: round(100 * at, 1) for end, at in zip(ENDS, corners, strict=True)})

    with left:
        marked = replace(
            panels.given(experiment)[0],
            note="drag a line across an edge",
            marks=(Mark("line", (*start, *end)),),
        )
        viewer("profile", [marked], Layout(tall=52, pick="line", pin=0), picked=picked)
        if (more := inputs.folded("Set the line by sliders", "line")).open:
            with more:
                sliders(*ENDS)
    images = {"Original": experiment.original} if experiment.has_original else {}
    images |= {title: t.result.image for title, t in trials.items()}
    table = pd.DataFrame()
    for title, image in (images | {"Degraded": experiment.degraded}).items():
        table["distance"], table[title] = dc.maps.profile(image, start, end)
    with right:
        chart(
            "edge-profile",
            "Brightness along the chosen line, for each method",
            dc.plots.lines(
                table, "distance", table.columns[1:], up=dc.plots.Axis("Brightness (white = 1)")
            ),
            height=470,
            reading="This is the brightness along the line. A curve that overshoots beside the "
            "edge shows ringing. Ripples further off are echoes of the edge, left because the "
            "blur wiped out some frequencies.",
        )
