"""Compare: restorations side by side."""

import streamlit as st

from deblur_core.maps import laplacian, sobel
from deblur_core.methods import Method

from ...visit import state
from ...visit.settings import CONTESTANTS
from ...widgets import inputs, pictures
from ...widgets.stepping import off_slides
from ...widgets.text import number
from ...widgets.viewer import Layout, Panel, viewer
from .. import controls, current, panels, scoreboard
from ..current import Trial
from ..experiment import LabExperiment, method_for

LAPLACIAN_REACH = 0.15
AROUND_THE_BEST = "Too little smoothing", "Best", "Too much", "Far too much"
# With no original, nothing says which of them is too much.
AROUND_AUTO = "Less smoothing", "Auto", "More", "Far more"


def _trial(experiment: LabExperiment, name: str) -> Trial:
    return current.trial(experiment, current.contestant(method_for(state.settings(), name)), name)


def chosen(experiment: LabExperiment) -> dict[str, Trial]:
    """Draw the choice of methods, and return each one's restoration by title."""
    with st.container(key="contestants", horizontal=True, vertical_alignment="center"):
        names = inputs.several("contestants", labelled=False)
        controls.fairness(experiment)
    return {CONTESTANTS[name]: _trial(experiment, name) for name in names}


def side_by_side(experiment: LabExperiment) -> None:
    """The chosen methods in one viewer, over their metrics."""
    with st.container(key="pictures-first"):
        trials = chosen(experiment)
        shown = panels.given(experiment)
        shown += [panels.restored(trial, title) for title, trial in trials.items()]
        columns = len(shown) if len(shown) <= 6 else 4
        viewer("compare", shown, Layout(columns=columns, tall=36, pin=len(shown) - 1))
    scoreboard.draw("comparison", experiment, trials)
    if not current.is_fair(experiment):
        off_slides("strengths").caption(
            "Each method has the strength that it has on Explore. Tikhonov's weight there is for "
            f"{state.settings()['tikhonov.penalty'].upper()}, so its other penalties are on Auto."
        )


def difference(experiment: LabExperiment) -> None:
    """Any two methods, and one minus the other."""
    place = st.container(key="pictures-first")
    with place, st.container(horizontal=True, vertical_alignment="bottom"):
        names = inputs.select("first"), inputs.select("second")
        controls.fairness(experiment)
    first, second = (_trial(experiment, name) for name in names)
    gap = first.result.image - second.result.image
    reach = pictures.reach_of(gap)
    shown = [
        panels.restored(t, CONTESTANTS[name])
        for t, name in zip((first, second), names, strict=True)
    ]
    note = f"grey is equal; black and white are ∓{number(reach)}"
    shown.append(
        Panel(
            "Difference",
            (first.key, second.key),
            lambda: pictures.signed(gap, reach),
            note,
            scale=pictures.grey_scale(-reach, reach),
        )
    )
    steeper = sobel(first.result.image) - sobel(second.result.image)
    most = pictures.reach_of(steeper)
    note = f"white: the first is steeper by {number(most)}; black: the second"
    key = "edges", first.key, second.key
    shown.append(
        Panel(
            "Edge difference",
            key,
            lambda: pictures.signed(steeper, most),
            note,
            scale=pictures.grey_scale(-most, most),
        )
    )
    with place:
        viewer("difference", shown, Layout(wipe=(0, 1), pin=2))


def laplacians(experiment: LabExperiment) -> None:
    """Each picture over its Laplacian, whose variance is the sharpness."""
    with (place := st.container(key="pictures-first")):
        trials = chosen(experiment)
    shown = panels.given(experiment)
    shown += [panels.restored(trial, title) for title, trial in trials.items()]

    def below(panel: Panel) -> Panel:
        assert not callable(panel.image)
        bends = laplacian(panel.image)
        picture, note = pictures.signed(bends, LAPLACIAN_REACH), f"sharpness {number(bends.var())}"
        scale = pictures.grey_scale(-LAPLACIAN_REACH, LAPLACIAN_REACH)
        title = f"Laplacian of {panel.title}"
        return Panel(title, ("laplacian", panel.key), picture, note, scale=scale)

    layout = Layout(columns=len(shown), tall=34, pin=2 * len(shown) - 1, paired=True)
    with place:
        viewer("laplacians", shown + [below(panel) for panel in shown], layout)
    st.caption(
        "The Laplacian shows how far each pixel differs from its neighbours: grey is 0, and black "
        f"and white are ∓{LAPLACIAN_REACH}. Sharpness is its variance. Edges raise that, but so "
        "does noise, and the one number cannot tell them apart."
    )


def four_strengths(experiment: LabExperiment) -> dict[str, Method]:
    """Return the current method from too little smoothing to too much, by title."""
    method = method_for(state.settings())
    dial, titles = method.dial(experiment.shape), AROUND_THE_BEST
    if experiment.has_original:
        middle = current.trial(experiment, method, "best", best=True)
    else:
        middle, titles = current.trial(experiment, method.at("auto"), "auto"), AROUND_AUTO
    factors = dict(zip(titles, (1 / 100, 1, 10, 100), strict=True))
    # A cut-off or a count changes the picture much faster than a weight does.
    power = 1 if dial.smooths else -0.6 if dial.whole else -0.3
    found = middle.result.method
    return {
        title: found.at(dial.nearest(float(found.strength) * factor**power))
        for title, factor in factors.items()
    }


def strengths(experiment: LabExperiment) -> None:
    """One method, from too little smoothing to too much."""
    inputs.select("method", without=("inverse",), width=260)
    if not method_for(state.settings()).dials(experiment.shape):
        st.info("This method has no strength to vary. Choose another.")
        return
    shown = [
        panels.restored(current.trial(experiment, method, title), title)
        for title, method in four_strengths(experiment).items()
    ]
    viewer("strengths", shown, Layout(pin=1))
    st.caption("Too little lets the noise through. Too much brings the blur back, with ringing.")
