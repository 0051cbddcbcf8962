"""Compare: restorations side by side."""

import streamlit as st

from deblur_core.metrics import laplacian, sobel_magnitude

from ...visit import state
from ...visit.settings import CONTESTANTS
from ...widgets import inputs, pictures
from ...widgets.text import number
from ...widgets.viewer import Layout, Panel, viewer
from .. import current, panels, scoreboard
from ..current import Trial
from ..experiment import Scene, method_for

LAPLACIAN_REACH = 0.15


def _trial(scene: Scene, name: str) -> Trial:
    settings = state.settings()
    return current.trial(scene, method_for(settings, name), name, best=settings["fair"])


def chosen(scene: Scene) -> dict[str, Trial]:
    """Draw the choice of methods, and return each one's restoration by title."""
    with st.container(horizontal=True, vertical_alignment="center"):
        names = inputs.several("contestants", labelled=False)
        inputs.toggle("fair")
    return {CONTESTANTS[name]: _trial(scene, name) for name in names}


def side_by_side(scene: Scene) -> None:
    """The chosen methods in one viewer, over their metrics."""
    trials = chosen(scene)
    shown = [panels.original(scene), panels.degraded(scene)]
    shown += [panels.restored(trial, title) for title, trial in trials.items()]
    viewer(
        "compare",
        shown,
        Layout(columns=len(shown) if len(shown) <= 6 else 4, tall=36, pin=len(shown) - 1),
    )
    scoreboard.draw("comparison", scene, trials)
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
    steeper = (sobel_magnitude(first.result.image) - sobel_magnitude(second.result.image)) / 8
    most = pictures.reach_of(steeper)
    note = f"white: the first is steeper by {number(most)}; black: the second"
    key = "edges", first.key, second.key
    shown.append(Panel("Edge difference", key, lambda: pictures.signed(steeper, most), note))
    viewer("difference", shown, Layout(wipe=(0, 1), pin=2))


def laplacians(scene: Scene) -> None:
    """Each picture over its Laplacian, whose variance is the sharpness."""
    shown = [panels.original(scene), panels.degraded(scene)]
    shown += [panels.restored(trial, title) for title, trial in chosen(scene).items()]

    def below(panel: Panel) -> Panel:
        assert not callable(panel.image)
        bends = laplacian(panel.image)
        picture, note = pictures.signed(bends, LAPLACIAN_REACH), f"sharpness {number(bends.var())}"
        return Panel("Its Laplacian", ("laplacian", panel.key), picture, note)

    layout = Layout(columns=len(shown), tall=34, pin=2 * len(shown) - 1, paired=True)
    viewer("laplacians", shown + [below(panel) for panel in shown], layout)
    st.caption(
        f"Grey is 0; black and white are ∓{LAPLACIAN_REACH}. Sharpness is this picture's variance, "
        "so it cannot tell an edge's thin outline from noise that is spread everywhere."
    )


def strengths(scene: Scene) -> None:
    """One method, from too little smoothing to too much."""
    inputs.select("method", without=("inverse",), width=260)
    method = method_for(state.settings())
    dials = method.dials(scene.problem.blur.shape)
    if not dials:
        st.info("This method has no strength to vary. Choose another.")
        return
    best = current.trial(scene, method, "best", best=True).result.method
    factors = {"Too little smoothing": 1 / 100, "Best": 1, "Too much": 10, "Far too much": 100}
    shown = []
    for title, factor in factors.items():
        # A cut-off or a count changes the picture much faster than a weight does.
        factor = factor if dials[0].smooths else factor ** (-0.6 if dials[0].whole else -0.3)
        varied = best.at(dials[0].nearest(float(best.strength) * factor))
        shown.append(panels.restored(current.trial(scene, varied, title), title))
    viewer("strengths", shown, Layout(pin=1))
    st.caption("Too little lets the noise through. Too much brings the blur back, with ringing.")
