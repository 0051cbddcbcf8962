"""Compare: the profile across an edge."""

from dataclasses import replace

import streamlit as st

from deblur_core.arrays.images import to_grey
from deblur_core.arrays.resample import along_line

from ...visit import state
from ...widgets import inputs
from ...widgets.chart import Axis, Series, chart
from ...widgets.sliders import sliders
from ...widgets.viewer import Layout, Mark, viewer
from .. import panels
from ..experiment import Scene
from .restorations import chosen

ENDS = "x0", "y0", "x1", "y1"


def profile(scene: Scene) -> None:
    """Brightness along a line that the visitor draws."""
    trials, settings = chosen(scene), state.settings()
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
        viewer("profile", [marked], Layout(tall=52, pick="line", pin=0), picked=picked)
        if (more := inputs.folded("Set the line by sliders", "line")).open:
            with more:
                sliders(*ENDS)
    images = {"Original": scene.original} | {title: t.result.image for title, t in trials.items()}
    series = [
        Series(title, *along_line(to_grey(image), (x0, y0), (x1, y1)))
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
