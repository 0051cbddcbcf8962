"""The controls that choose a study and set it up."""

import math
from functools import partial

import streamlit as st

from ..lab import sources
from ..lab.controls import KERNEL_SLIDERS
from ..lab.unknown import choosing
from ..serving import uploads
from ..visit import state
from ..visit.fields import Number, Numbers
from ..visit.settings import FIELDS, RULES, STUDIES
from ..widgets import inputs
from ..widgets.sliders import sliders
from ..widgets.text import plain
from . import recipes, shelf, worked

# The values that a list offers. Any other can be typed.
USUAL = {
    "length": (5, 11, 21, 31, 51),
    "angle": (0, 30, 45, 60, 90),
    "sigma": (1, 2, 3, 5),
    "radius": (2, 3, 5, 8),
    "side": (5, 11, 21, 31),
    "pattern": (1, 2, 123),
    "snr": (10, 20, 30, 40, 50, 60),
    "noise_sigma": (0, 0.001, 0.003, 0.01, 0.03, 0.1),
    "seed": (0, 1, 2, 3, 4),
}
STRENGTHS = {"best": "At its best", **RULES, "set": "A set strength"}


def take_files() -> None:
    """Read what has been dropped in, and say what could not be used."""
    for kind in shelf.READERS:
        shelf.adopt(kind)
        # One's own images take the samples' place, which can then be ticked again.
        shelf.read_waiting(kind, {"study.images": ()} if kind == "image" else None)
        shelf.refusals(kind)


def which() -> str:
    """Draw the choice of study, and return it. Choosing a worked one starts it."""

    def changed(name: str) -> None:
        state.change({"study": name})
        if not uploads.get(f"study {name}"):
            worked.ask(name)

    shown = inputs.bound("input.study", state.settings()["study"], changed, "default")
    st.segmented_control(
        "Study",
        list(STUDIES),
        format_func=STUDIES.__getitem__,
        required=True,
        wrap=True,
        label_visibility="collapsed",
        **shown,
    )
    if st.session_state.get(worked.ASKED) == "by_eye" and _is_first_look():
        state.change(recipes.plate_settings())
    return state.settings()["study"]


def _is_first_look() -> bool:
    """Return whether By eye is to start from the plate's true blur, and not from the sliders."""
    is_read = st.session_state.get(f"folded.{worked.BENCH}")
    return not (sources.own_blurred() or uploads.get("study by_eye") or is_read)


def _numbers(name: str) -> None:
    """Draw a list of numbers, to which any can be added by typing it."""
    setting = f"study.{name}"
    field, values = FIELDS[setting], state.settings()[setting]
    assert isinstance(field, Numbers)
    chosen = [field.spell((value,)) for value in values]
    shown = inputs.bound(
        f"input.{setting}", chosen, lambda new: state.change({setting: "_".join(new)}), "default"
    )
    offered = sorted({*map(str, USUAL[name]), *chosen}, key=float)
    told = "Choose or type values"
    st.multiselect(field.label, offered, accept_new_options=True, placeholder=told, **shown)


def _images() -> None:
    inputs.several("study.images")
    shelf.box("image", "Or drop in sharp images of your own")


def _size() -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        inputs.select("study.size", width=130)
        inputs.toggle("study.grey")


def _kernels() -> None:
    kinds = inputs.several("study.kernels")
    with st.container(horizontal=True, key="study-sizes"):
        for name in dict.fromkeys(name for kind in kinds for name in KERNEL_SLIDERS[kind]):
            _numbers(name)
    with st.container():
        if "key" in kinds:
            shelf.box("key", "Key images of your own, in the sample's place")
        if "upload" in kinds:
            shelf.box("kernel", "Kernel files")


def _set_strength(setting: str, field: Number, choice: str) -> None:
    middle = float(f"{math.sqrt(field.low * field.high):.1g}")
    state.change({setting: middle if choice == "set" else choice})


def _strength(setting: str) -> None:
    """Draw the way to one method's strength: its best, a rule or a slider."""
    field, value = FIELDS[setting], state.settings()[setting]
    assert isinstance(field, Number)
    ways, way = [*field.words, "set"], value if isinstance(value, str) else "set"
    shown = inputs.bound(f"input.{setting}", way, partial(_set_strength, setting, field))
    index = ways.index(shown.pop("value"))
    st.selectbox(plain(field.label), ways, index, STRENGTHS.__getitem__, filter_mode=None, **shown)
    if way == "set":
        sliders(setting)


def _methods() -> None:
    names = inputs.several("study.methods")
    with st.container():
        if inputs.buttons("study.strength", wrap=True) == "each":
            for setting in filter(FIELDS.__contains__, (f"study.strength.{n}" for n in names)):
                _strength(setting)


def own() -> None:
    """Draw the controls of a study of one's own design."""
    _images()
    _kernels()
    _numbers("snr" if state.settings()["study.noise"] == "snr" else "noise_sigma")
    _methods()
    _numbers("seed")
    more = inputs.folded("More", "study")
    if more.open:
        with more:
            _size()
            inputs.buttons("study.noise")
            inputs.select("study.boundary")
            inputs.toggle("study.known_noise")


def of_worked(name: str) -> None:
    """Draw the choice of what a worked study runs on."""
    if name == "by_eye":
        choosing.controls()
        return
    _images()
    if name == "keys":
        shelf.box("key", "A key image of your own")
    else:
        st.caption("It takes the first that is ticked, and your own before a sample.")
    _size()
