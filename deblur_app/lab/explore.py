"""The parts of Explore."""

from functools import partial

import streamlit as st

from deblur_core.files import encode_image, encode_kernel
from deblur_core.methods import SpectralWindow

from .. import page_script
from ..serving import downloads
from ..visit import state
from ..widgets import inputs, pictures
from ..widgets.download import download_button, offer_button
from ..widgets.text import file_stem
from ..widgets.viewer import Content, Layout, Mark, Panel, live_viewer
from . import current, lcurve, notation, panels, script
from .current import Trial
from .experiment import Scene, method_for

ERROR_REACH = 0.2


def images() -> tuple[Scene, Trial]:
    """Draw the four panels and the metrics, and return what they show."""
    live_viewer("explore", _content)
    scene = current.scene()
    return scene, current.trial(scene)


def _content(brief: bool) -> Content:
    scene = current.scene()
    trial = current.trial(scene)
    shown = [panels.original(scene), panels.degraded(scene), panels.restored(trial)]
    shown.append(fourth_panel(scene, trial))
    _offer_images(scene, trial)
    layout = Layout(tall=37, wipe=(1, 2), pin=2)
    return Content(shown, layout, panels.figures(scene, trial, brief), trial.is_quick)


def fourth_panel(scene: Scene, trial: Trial) -> Panel:
    """Return the error map or a spectrum, as the visitor has chosen."""
    return _error_map(scene, trial) if state.settings()["errors"] else _spectrum(scene, trial)


def _offer_images(scene: Scene, trial: Trial) -> None:
    """Offer the pictures of each frame, so that a download never lags behind what is on show."""
    stem = file_stem(current.source().name)
    for key, image in ("restored", trial.result.image), ("degraded", scene.degraded):
        downloads.offer(key, state.Download(f"{stem}-{key}.png", partial(encode_image, image)))


def _error_map(scene: Scene, trial: Trial) -> Panel:
    return Panel(
        "Error map",
        ("errors", trial.key),
        lambda: pictures.error_map(scene.original, trial.result.image, ERROR_REACH),
        f"black is exact, yellow {ERROR_REACH} or more",
    )


def _spectrum(scene: Scene, trial: Trial) -> Panel:
    what, result, marks = state.settings()["spectrum"], trial.result, []
    key, make = {
        "original": (panels.original(scene).key, lambda: pictures.spectrum(scene.original)),
        "degraded": (scene.key, lambda: pictures.spectrum(scene.degraded)),
        "restored": (trial.key, lambda: pictures.spectrum(result.image)),
        "kernel": (scene.key, lambda: pictures.kernel_spectrum(scene.problem)),
        "filter": (
            trial.key,
            lambda: pictures.filter_spectrum(
                scene.problem, result.method, scene.degraded, result.image
            ),
        ),
    }[what]
    if isinstance(result.method, SpectralWindow):
        # The panel spans one cycle a pixel each way.
        r = float(result.method.cutoff) / max(scene.problem.blur.shape)
        marks.append(Mark("ellipse", (0.5 - r, 0.5 - r, 0.5 + r, 0.5 + r), "Ω"))
    scales = {"kernel": pictures.KERNEL_SCALE, "filter": pictures.FILTER_SCALE}
    scale = scales.get(what, pictures.IMAGE_SCALE)
    return Panel("Spectrum", (what, key), make, f"{what}, cycles/px", tuple(marks), scale=scale)


def toolbar(scene: Scene, trial: Trial) -> None:
    """Draw the choice of fourth panel, and the ways to take the result away."""
    inputs.select("spectrum", width=190, labelled=False)
    inputs.toggle("errors")
    offer_button("restored", "Restored PNG")
    offer_button("degraded", "Degraded PNG")
    if st.button("Copy as Python", icon=":material/code:"):
        _script(scene, trial)


@st.dialog("This picture as a Python script", width="medium")
def _script(scene: Scene, trial: Trial) -> None:
    settings, source = state.settings(), current.source()
    st.code(script.as_python(settings, trial.result.method), wrap_lines=True)
    with st.container(horizontal=True):
        if script.needs_image_file(settings):
            name = "original.tiff"
            download_button(name, name, name, lambda: encode_image(source.image, "TIFF", 32))
        if script.needs_kernel_file(settings):
            name = "kernel.npy"
            download_button(name, name, name, lambda: encode_kernel(scene.kernel, ".npy"))
    if script.needs_image_file(settings) or script.needs_kernel_file(settings):
        st.caption("Save the files that the script names beside it.")


def front_door() -> None:
    """Draw the site's two uses, for someone who has just arrived."""
    doors = {
        "fix": ("Fix my photo", "Make a blurred photo sharper"),
        "lessons": ("Learn how it works", "Take the short lessons"),
    }
    with st.container(key="doors", horizontal=True, vertical_alignment="center"):
        st.title("Deblur Lab", anchor=False, width="content")
        for page, (label, told) in doors.items():
            with st.container(key=f"door-{page}", gap=None):
                st.page_link(page_script(page), label=label)
                st.markdown(told)


def formula(trial: Trial | None) -> None:
    """Draw the method's definition, and a sentence on it."""
    method = trial.result.method if trial else method_for(state.settings())
    notation.show(method.formula())
    stopped = trial.result.history.stopped if trial and trial.result.history else ""
    st.caption(f"{method.summary} {stopped}")


def curve(scene: Scene, trial: Trial) -> None:
    """Draw the L-curve, or offer to where that takes a while."""
    method = trial.result.method
    if not method.dials(scene.problem.blur.shape):
        st.caption("This method has no strength to choose, so it has no L-curve.")
        return
    offer = st.empty()
    told = "With this method or boundary, each point is a whole restoration."
    if lcurve.is_ready(scene, method) or offer.button("Trace the L-curve", help=told):
        with offer.container():
            lcurve.draw(scene, trial, height=290)
