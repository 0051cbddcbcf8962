"""The parts of Explore."""

from dataclasses import replace
from functools import partial

import streamlit as st

from deblur_core.files import encode_image
from deblur_core.methods import SpectralWindow

from .. import page_script
from ..serving import downloads
from ..visit import state
from ..widgets import inputs, pictures
from ..widgets.download import offer_button
from ..widgets.text import file_stem, plain
from ..widgets.viewer import Content, Layout, Mark, Panel, live_viewer
from . import current, lcurve, notation, panels, script, sources
from .current import Trial
from .experiment import LabExperiment, method_for
from .unknown import bench, choosing, ruler, spectrum
from .unknown.exercise import Exercise

ERROR_REACH = 0.2
READING = (
    "Each point is one strength: noisy at the top left, blurred at the bottom right. A corner "
    "between them is often a good choice. Click a point to try it."
)


def images() -> tuple[LabExperiment, Trial]:
    """Draw the four panels and the metrics, and return what they show."""
    if sources.is_given():
        return bench.pictures("explore", sources.exercise(), _on_the_bench)
    live_viewer("explore", _content)
    experiment = current.experiment()
    return experiment, current.trial(experiment)


def _content(brief: bool) -> Content:
    experiment = current.experiment()
    trial = current.trial(experiment)
    shown = [panels.original(experiment), panels.degraded(experiment), panels.restored(trial)]
    shown.append(fourth_panel(experiment, trial))
    _offer_images(experiment, trial)
    layout = Layout(tall=37, wipe=(1, 2), pin=2)
    return Content(shown, layout, panels.figures(experiment, trial, brief), trial.is_quick)


def _on_the_bench(exercise: Exercise, brief: bool) -> Content:
    made, (experiment, trial) = bench.content(exercise, brief), bench.restoration(exercise)
    _offer_images(experiment, trial)
    if experiment.has_original and state.settings()["errors"] and not state.settings()["ruler"]:
        return replace(made, panels=[*made.panels[:-1], _error_map(experiment, trial)])
    return made


def _purpose() -> str:
    if sources.is_given():
        return f"Work out the blur of an image that came blurred. {choosing.scoring()}"
    return "The lab blurs a sharp image on purpose, then restores it."


def assumed_blur() -> None:
    """Draw the controls by which the blur of an image that came blurred is worked out."""
    ruler.controls(exercise := sources.exercise())
    bench.blur(exercise)
    inputs.select("beyond")


def fourth_panel(experiment: LabExperiment, trial: Trial) -> Panel:
    """Return the error map or a spectrum, as the visitor has chosen."""
    return (
        _error_map(experiment, trial)
        if state.settings()["errors"]
        else _spectrum(experiment, trial)
    )


def _offer_images(experiment: LabExperiment, trial: Trial) -> None:
    """Offer the pictures of each frame, so that a download never lags behind what is on show."""
    stem = file_stem(sources.in_use().name)
    for key, image in ("restored", trial.result.image), ("degraded", experiment.degraded):
        downloads.offer(key, state.Download(f"{stem}-{key}.png", partial(encode_image, image)))


def _error_map(experiment: LabExperiment, trial: Trial) -> Panel:
    return Panel(
        "Error map",
        ("errors", trial.key),
        lambda: pictures.error_map(*experiment.aligned(trial.result.image), ERROR_REACH),
        f"black is exact, yellow {ERROR_REACH} or more",
        scale=pictures.coloured_scale(ERROR_REACH),
    )


def _spectrum(experiment: LabExperiment, trial: Trial) -> Panel:
    what, result, marks = state.settings()["spectrum"], trial.result, []
    key, make = {
        "original": (
            panels.original(experiment).key,
            lambda: pictures.spectrum(experiment.original),
        ),
        "degraded": (experiment.key, lambda: pictures.spectrum(experiment.degraded)),
        "restored": (trial.key, lambda: pictures.spectrum(result.image)),
        "kernel": (
            experiment.key,
            lambda: pictures.logarithmic(experiment.transfer(), pictures.KERNEL_ENDS),
        ),
        "filter": (
            trial.key,
            lambda: pictures.logarithmic(experiment.amplification(result), pictures.FILTER_ENDS),
        ),
    }[what]
    if isinstance(result.method, SpectralWindow):
        # The panel spans one cycle a pixel each way.
        r = float(result.method.cutoff) / max(experiment.shape)
        marks.append(Mark("ellipse", (0.5 - r, 0.5 - r, 0.5 + r, 0.5 + r), "Ω"))
    scales = {"kernel": pictures.KERNEL_SCALE, "filter": pictures.FILTER_SCALE}
    scale = scales.get(what, pictures.IMAGE_SCALE)
    return Panel("Spectrum", (what, key), make, f"{what}, cycles/px", tuple(marks), scale=scale)


def choose_fourth_panel(experiment: LabExperiment) -> None:
    """Draw the choice between the spectra and the error map, folded away."""
    if experiment.has_original:
        with st.expander("Fourth panel"):
            if not sources.is_given():
                inputs.select("spectrum", labelled=False)
            inputs.toggle("errors")


def toolbar() -> None:
    """Draw the ways to take the result away."""
    offer_button("restored", "Restored PNG")
    if not sources.is_given():
        offer_button("degraded", "Degraded PNG")
    script.button(write)


def write(code: script.Script) -> None:
    """Write the page as a script."""
    code.restoration()
    if current.experiment().has_original:
        code.add(
            "ssim, sharpness = experiment.ssim(result.image), dc.metrics.sharpness(result.image)",
            'print(f"MSE {result.mse:.3g}, SSIM {ssim:.3f}, sharpness {sharpness:.3g}")',
        )
    code.add('dc.save_image("restored.png", result.image)')
    if sources.is_given():
        spectrum.write(code)
        ruler.write(code)
    if method_for(state.settings()).dials((1, 1)):
        lcurve.write(code)


def front_door() -> None:
    """Draw what this page does, and the site's other two uses for someone who has just arrived."""
    doors = {"fix": "Fix my photo", "lessons": "Learn how it works"}
    with st.container(key="doors", horizontal=True, vertical_alignment="center"):
        st.title("Explore", anchor=False, width="content")
        st.markdown(_purpose(), width="stretch")
        for page, label in doors.items():
            with st.container(key=f"door-{page}", width="content"):
                st.page_link(page_script(page), label=label, width="stretch")


def formula(trial: Trial | None) -> None:
    """Draw the method's definition, and a sentence on it."""
    method = trial.result.method if trial else method_for(state.settings())
    if method.formula():
        notation.show(method.formula())
    stopped = trial.result.history.stopped if trial and trial.result.history else ""
    st.caption(plain(f"{method.summary} {stopped}"))


def curve(experiment: LabExperiment, trial: Trial) -> None:
    """Draw the L-curve, or offer to where that takes a while."""
    method = trial.result.method
    if not method.dials(experiment.shape):
        st.caption("This method has no strength to choose, so it has no L-curve.")
        return
    offer = st.empty()
    told = "With this method or boundary, the curve takes some restorations."
    if lcurve.is_ready(experiment, method) or offer.button("Trace the L-curve", help=told):
        with offer.container():
            lcurve.draw(experiment, trial, height=290, reading=READING)
