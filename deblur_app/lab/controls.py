"""The lab's controls: the image, its blur and noise, and the method."""

import contextlib
from collections.abc import Callable, Collection

import streamlit as st

from deblur_core import DeblurError, Finding
from deblur_core.arrays.images import Array

from ..offered import OFFERS
from ..serving import uploads
from ..serving.readers import read_kernel_file
from ..visit import state
from ..visit.cache import digest
from ..visit.settings import FIELDS, KERNELS, RULES, for_dial
from ..widgets import inputs, pictures
from ..widgets.sliders import sliders
from ..widgets.text import number, plain, show_notes
from ..widgets.viewer import Layout, Panel, viewer
from . import current, handover, script, sources
from .experiment import KERNEL_CALLS, LabExperiment, assumed_boundary, method_for, strength_name
from .unknown import choosing
from .unknown.exercise import Exercise

KERNEL_SLIDERS = {kind: call[1:] for kind, call in KERNEL_CALLS.items()}
KERNEL_SLIDERS |= {
    "composed": ("length", "angle", "sigma"),
    "key": ("side",),
    "upload": (),
    "found": (),
}


def kernel_box() -> None:
    """Draw the drop box for a kernel file, and what reading the last one found."""
    told = "An image, a .npy file or a table of numbers."
    uploads.box("kernel", "Kernel file", told, read_kernel_file)
    if file := uploads.get("kernel"):
        show_notes(file.notes)


def image() -> None:
    """Draw the choice of image, with its drop box."""
    inputs.select("image", without=() if uploads.get("image") else ("upload",))
    handover.box("Or blur one of your own", {"image": "upload"})
    inputs.toggle("grey")
    with st.container():
        for note in current.source().notes:
            st.caption(plain(note))
    more = inputs.folded("More", "image")
    if more.open:
        with more:
            inputs.select("size")
            inputs.toggle("crop")
            inputs.toggle("stretch")


def start() -> None:
    """Draw the choice between a sharp image and one that is already blurred, and then of which."""
    inputs.buttons("given")
    (choosing.controls if sources.is_given() else image)()


def key_image(name: str) -> None:
    """Draw the choice of a key image, with its drop box."""
    inputs.select(name, without=() if uploads.get("key") else ("upload",))
    uploads.box("key", "Or drop in a key image", "Any picture will do.", then={name: "upload"})


def kernel(
    make: Callable[[], Array], without: Collection[str] = (), label: str = ""
) -> tuple[str, ...]:
    """Draw the choice of kernel beside the one that `make` gives, and return its sliders' names."""
    unmade = ("found",) if uploads.get("found") is None else ()
    with st.container(horizontal=True, vertical_alignment="bottom", wrap=False):
        kind = inputs.select("kernel", (*without, *unmade), label=label)
        # Whatever is wrong with the kernel is reported where the images would be.
        with st.container(width=66), contextlib.suppress(DeblurError):
            made = make()
            shown = Panel("Kernel", digest(made), lambda: pictures.kernel(made), blocky=True)
            viewer("kernel", [shown], Layout(plain=True))
    with st.container():
        if kind == "key":
            key_image("key_image")
        elif kind == "upload":
            kernel_box()
    return KERNEL_SLIDERS[kind]


def blur() -> None:
    """Draw the kernel's and the noise's controls."""
    sliders(*kernel(current.kernel), "snr" if state.settings()["noise"] == "snr" else "noise_sigma")
    more = inputs.folded("Noise and boundaries", "blur")
    if more.open:
        with more:
            inputs.buttons("noise")
            inputs.select("noise_kind")
            sliders("seed")
            inputs.select("boundary")
            inputs.select("assumed")
            inputs.toggle("known_noise")


def assumed_blur(exercise: Exercise) -> None:
    """Draw the controls of the blur that an image is assumed to have."""
    others = set(KERNELS) - set(exercise.kinds)
    if sizes := kernel(lambda: current.assumed(exercise), others, "Assumed blur"):
        sliders(*sizes)


def fairness(experiment: LabExperiment) -> None:
    """Draw the switch that sets each method at its best, if there is an original to find it by."""
    if experiment.has_original:
        inputs.toggle("fair")


def _gist() -> str:
    settings = state.settings()
    if sources.is_given():
        return f"Already blurred, as on Explore: {sources.blurred().name}. {choosing.scoring()}"
    noise = f"SNR {number(settings['snr'])} dB"
    if settings["noise"] == "sigma":
        noise = f"noise σ {number(settings['noise_sigma'])}"
    summary = f"{current.source().name}, {KERNELS[settings['kernel']].lower()}, {noise}"
    return f"Blurred on purpose, as on Explore: {summary}, {assumed_boundary(settings)} boundary."


def heading(title: str, write: Callable[[script.Script], object]) -> None:
    """Draw a lab page's title, its folded controls with their gist, and the view as a script."""
    with st.container(key="heading", horizontal=True, vertical_alignment="center"):
        st.title(title, anchor=False, width="content")
        # Not a popover, which lies outside the page's order for the Tab key.
        shown = st.toggle("Change the image, blur and noise", key="degradation")
        st.caption(plain(_gist()))
        script.button(write)
    handover.offer()
    with st.container():
        if shown:
            left, right = st.container(border=True).columns([1, 2], gap="medium")
            with left:
                start()
            with right:
                if sources.is_given():
                    assumed_blur(sources.exercise())
                    inputs.select("beyond")
                else:
                    blur()


def set_strength(value: float) -> None:
    """Set the current method's strength, as when a chart is clicked."""
    settings = state.settings()
    dial = method_for(settings).dials(sources.in_use().image.shape[:2])[0]
    state.change(
        {strength_name(settings): dial.nearest(float(f"{value:.{6 if dial.whole else 3}g}"))}
    )


def dials(trial: current.Trial | None, name: str) -> None:
    """Draw a method's sliders. They show the numbers that were used, whoever chose them."""
    method = trial.result.method if trial else method_for(state.settings(), name)
    shape = (trial.result.image if trial else sources.in_use().image).shape[:2]
    found = {f"{name}.{dial.field}": dial for dial in method.dials(shape)}
    if found:
        values = {key: getattr(method, dial.field) for key, dial in found.items()}
        fields = {key: for_dial(dial) for key, dial in found.items()}
        sliders(*found, fields=fields, values=values, ladders=list(found)[:1])


def method(trial: current.Trial | None, without: Collection[str] = ()) -> None:
    """Draw the strength, and then the choice of method."""
    strength(trial)
    choose_method(without)


def strength(trial: current.Trial | None) -> None:
    """Draw the current method's sliders and "choose for me", as the screen's main control."""
    name = state.settings()["method"]
    kind = OFFERS[name].method
    with st.container(key="strength"):
        dials(trial, name)
        if kind.dials((1, 1)):
            _choose_for_me(trial, kind.rules)
        else:
            st.caption("This method has no strength to set.")


def choose_method(without: Collection[str] = ()) -> None:
    """Draw the choice of method, with its options."""
    name = state.settings()["method"]
    choices = [one for one in OFFERS[name].method.choices if f"{name}.{one.field}" in FIELDS]
    with st.container(horizontal=True, vertical_alignment="bottom"):
        inputs.select("method", without)
        for choice in choices:
            if not choice.rare:
                inputs.buttons(f"{name}.{choice.field}")
    rare = [choice for choice in choices if choice.rare]
    if rare and (more := inputs.folded("Method options", "method")).open:
        with more:
            for choice in rare:
                (inputs.toggle if True in choice.options else inputs.select)(
                    f"{name}.{choice.field}"
                )


def _choose_for_me(trial: current.Trial | None, rules: tuple[str, ...]) -> None:
    key = strength_name(state.settings())
    rule = state.settings()[key]
    fell_back = trial is not None and Finding.FELL_BACK in trial.result.notes

    def changed(rule: str | None) -> None:
        if rule:
            state.change({key: rule})
        elif trial:
            state.change({key: trial.result.method.strength})

    st.pills(
        "Choose for me",
        rules,
        wrap=True,
        format_func=lambda name: RULES[name] + " → Auto" * (fell_back and name == rule),
        help="A rule sets the slider, using the degraded image alone. Auto is the one to trust.",
        **inputs.bound(f"rule.{key}", rule if isinstance(rule, str) else None, changed, "default"),
    )
