"""A worked study on the page: one press starts it, and its figures come as they are made."""

import secrets
from dataclasses import dataclass, field, replace
from functools import partial

import streamlit as st

import deblur_core as dc
from deblur_core.arrays.running import Progress

from ..lab import sources
from ..lab.unknown import bench
from ..serving import uploads
from ..visit.settings import STUDIES
from ..widgets import inputs, saving
from ..widgets.text import explained, plain, show_notes
from . import exhibits, recipes
from .own import OUTDATED
from .recipes import Recipe
from .running import Run
from .watching import LOOK_EVERY, Archive, keep, progress_bar

# In the session's state: the worked study that has just been asked for.
ASKED = "worked.asked"
# The key of the fold in which the plate's blur is read.
BENCH = "bench"
ABOUT = {
    "keys": "Five secret kernels lock each image. The right key and a wrong one then open it.",
    "truncation": "A separable blur and a zero boundary: the truncated SVD against Tikhonov.",
    "by_eye": "A blurred photo with no kernel. Its length and angle are read off the picture.",
    "penalties": "Three blurs at two noise levels: the inverse, a window, L2, H1 and H2.",
    "solvers": "GMRES against LSQR, discrepancy against the L-curve, and Perona–Malik.",
}


@dataclass(frozen=True, eq=False)
class Started:
    """A worked study that has been started, and the handout that its run fills."""

    recipe: Recipe
    handout: "dc.Handout"
    run: Run
    archive: Archive = field(default_factory=Archive)
    # Stands for its pictures in the browser.
    token: str = field(default_factory=secrets.token_hex)

    @property
    def is_whole(self) -> bool:
        """Whether every figure and table has been made."""
        return len(self.handout.exhibits) >= self.recipe.count


def start(recipe: Recipe) -> Started:
    """Start a worked study."""
    handout = dc.Handout(STUDIES[recipe.name], recipe.told.copy())

    def work(progress: Progress) -> None:
        def overall(_fraction: float) -> None:
            progress(len(handout.exhibits) / recipe.count)

        getattr(dc.worked, recipe.name)(handout, **recipe.arguments(), progress=overall)

    return Started(recipe, handout, Run(work))


def _zipped(recipe: Recipe, handout: "dc.Handout", progress: Progress) -> bytes:
    return handout.zipped(recipe.notebook_files(), progress)


def ask(name: str) -> None:
    """From a callback, have the coming run start this study unless it has been made."""
    st.session_state[ASKED] = name


def _stop(slot: str) -> None:
    if started := uploads.get(slot):
        started.run.stop()


@st.fragment(run_every=LOOK_EVERY)
def _watch(slot: str, drawn: int) -> None:
    started = uploads.get(slot)
    if not (started and started.run.step()) or len(started.handout.exhibits) > drawn:
        st.rerun()
    progress_bar(started.run, drawn, started.recipe.count, "figures and tables")


def _reading_the_blur() -> None:
    """Draw the bench, on which the blur is read off the picture. It is open for one's own photo."""
    is_own = bool(sources.own_blurred())
    fold = inputs.folded("Read the blur off the picture", BENCH + ".own" * is_own, is_own)
    if fold.open:
        exercise = replace(sources.exercise(), kinds=("composed",), methods=("wiener",))
        with fold, saving.off():
            bench.show("by eye", replace(exercise, boundary="auto"))


def show(name: str) -> None:
    """Draw a worked study's buttons, and all that it has made."""
    slot, recipe = f"study {name}", None
    started, is_asked = uploads.get(slot), st.session_state.get(ASKED) == name
    if name == "by_eye":
        _reading_the_blur()
    with st.container(), explained():
        recipe = recipes.recipe(name)
        images = recipe.inputs.get("images") or [recipe.told["Image"]]
        st.markdown(f"{ABOUT[name]} It runs on **{plain(', '.join(images))}**.")
    is_this = bool(recipe and started and started.recipe.key == recipe.key)
    if is_asked and recipe and not (is_this and (started.is_whole or started.run.step())):
        st.session_state[ASKED] = None
        keep(slot, start(recipe))
    st.session_state[ASKED] = None
    is_running = bool(started and started.run.step())
    made = list(started.handout.exhibits.values()) if started else []
    with st.container(horizontal=True, vertical_alignment="center"):
        if is_running:
            st.button("Stop", icon=":material/stop:", on_click=_stop, args=(slot,))
        elif not (is_this and started.is_whole):
            told = {"type": "primary", "disabled": not recipe, "on_click": partial(ask, name)}
            st.button("Run the study", "worked.run", **told)  # type: ignore[arg-type]
        if made and not is_running:
            make = partial(_zipped, started.recipe, started.handout)
            file = f"{name.replace('_', '-')}.zip"
            started.archive.button(file, name, make, is_this and started.is_whole)
    with st.container():
        if started and not is_this:
            st.info(OUTDATED)
        if is_running:
            _watch(slot, len(made))
        elif started and started.run.failure:
            st.error(plain(started.run.failure))
        elif started and not started.is_whole:
            st.info(f"Stopped after {len(made)} of {started.recipe.count} figures and tables.")
    show_notes(started.handout.notes if started else ())
    for exhibit in made:
        with st.container():
            exhibits.show(exhibit, started.token)
