"""Setting homework: the lecturer's choices, and then the two files.

The choices are kept with the visitor's files. They outlast a reload, and never enter the address.
"""

from dataclasses import dataclass, field, replace
from typing import Any

import streamlit as st

from deblur_core import DeblurError
from deblur_core.homework import Assignment, Key, Plan
from deblur_core.homework.formats.blurs import KINDS, NUMBERS
from deblur_core.homework.formats.documents import MOST_TITLE, MOST_WORDING
from deblur_core.homework.formats.solvers import METHODS as ALLOWABLE
from deblur_core.homework.marks import CAVEAT
from deblur_core.homework.setting import SNR_ENDS

from .. import samples
from ..serving import jobs, uploads
from ..serving.readers import Photo
from ..visit import state
from ..visit.settings import BOUNDARIES, FIELDS, KERNELS, METHODS, MOST_SHEETS, Settings
from ..widgets import inputs
from ..widgets.download import download_button
from ..widgets.text import explained, file_stem, plain
from ..widgets.viewer import Layout, Panel, viewer
from . import readers

SLOT = "plan"
TOLD = {
    "Nothing": ("kind", "numbers"),
    "Its kind": ("numbers",),
    "All of it": (),
}
SIZES = 256, 384, 512
PUBLIC = "A sample's original comes with the lab, so a student can work the blur out from the pair."
SHARED = (
    "It is easier to hand out, but it holds everyone's blurred copy of each image, and a student "
    "who combines them can come close to the original."
)


@dataclass(frozen=True)
class Draft:
    """A plan with its images, and the key once it has been drawn."""

    plan: Plan = field(default_factory=lambda: Plan(students=""))
    chosen: tuple[str, ...] = ()
    own: tuple[Photo, ...] = ()
    is_drawing: bool = False
    key: Key | None = None


def draft() -> Draft:
    """Return the homework that is being set."""
    return uploads.get(SLOT) or Draft()


def _change(**fields: Any) -> None:
    state.visit().uploads[SLOT] = replace(draft(), **fields)


def _choose(**fields: Any) -> None:
    _change(plan=replace(draft().plan, **fields))


def _bound(name: str, argument: str = "value") -> dict[str, Any]:
    """Return the arguments that tie a widget to one of the plan's fields."""

    def changed(new: Any) -> None:
        _choose(**{name: tuple(new) if isinstance(new, list) else new})

    value = getattr(draft().plan, name)
    is_list = argument == "default" and isinstance(value, tuple)
    return inputs.bound(f"plan.{name}", list(value) if is_list else value, changed, argument)


def view() -> None:
    """Draw the choices, or the files that were made from them."""
    if draft().is_drawing:
        with st.container(), explained():
            _draw()
    if key := draft().key:
        _files(key)
        return
    words, choices = st.columns(2, gap="medium")
    with words:
        st.text_input("Title", max_chars=MOST_TITLE, **_bound("title"))
        st.text_area("Question", max_chars=MOST_WORDING, height=100, **_bound("question"))
        st.text_area(
            "Class list, if each student is to have a different draw",
            placeholder="Paste a name on each line",
            height=100,
            **_bound("students"),
        )
    with choices:
        parts = {"Images": _images, "Blur and noise": _blur, "What students get": _rules}
        for label, part in parts.items():
            if (folded := inputs.folded(label, f"plan.{label}")).open:
                with folded:
                    part()
        st.button("Make the files", type="primary", on_click=_change, kwargs={"is_drawing": True})
        st.caption(f"{_gist(draft())} {CAVEAT}")


def _gist(one: Draft) -> str:
    count = one.plan.plates + len(one.chosen) + len(one.own)
    kinds = " or ".join(KERNELS[kind].lower() for kind in one.plan.kinds) or "nothing yet"
    methods = " or ".join(METHODS[name] for name in one.plan.methods) or "nothing yet"
    return f"{count} puzzle{'s' * (count != 1)} each, blurred by {kinds}, to undo by {methods}."


def _draw() -> None:
    one = draft()
    images = [*map(samples.load, one.chosen), *(photo.image() for photo in one.own)]
    try:
        with jobs.working("Drawing the puzzles, and scoring each true kernel") as progress:
            _change(key=one.plan.draw(images, progress), is_drawing=False)
    except (DeblurError, MemoryError):
        _change(is_drawing=False)
        raise


def _add(photo: Photo) -> Settings:
    if len(draft().own) == MOST_SHEETS:
        raise DeblurError(f"An assignment has at most {MOST_SHEETS} images. Remove one first.")
    _change(own=(*(one for one in draft().own if one.key != photo.key), photo))
    return {}


def _remove(key: str) -> None:
    _change(own=tuple(one for one in draft().own if one.key != key))


def _images() -> None:
    told = "Each is new, so nobody can find its original."
    st.slider("Made-up number plates", 0, MOST_SHEETS, help=told, **_bound("plates"))
    st.pills(
        "Samples, a puzzle each",
        list(samples.SHARP),
        format_func=samples.SHARP.__getitem__,
        selection_mode="multi",
        wrap=True,
        **inputs.bound(
            "plan.chosen", list(draft().chosen), lambda new: _change(chosen=tuple(new)), "default"
        ),
    )
    with st.container():
        if draft().chosen:
            st.warning(PUBLIC)
    told = "A sharp one. Neither it nor its name goes into the assignment."
    uploads.box("scene", "Your own images, a puzzle each", told, readers.scene, _add)
    with st.container(horizontal=True):
        for photo in draft().own:
            label, key = plain(f"Remove {photo.name}"), f"remove.{photo.key}"
            st.button(label, key=key, on_click=_remove, args=(photo.key,))
    st.segmented_control("Longer side (px)", SIZES, required=True, **_bound("size", "default"))
    st.toggle("Grey", help="A third of the size, and three times as fast.", **_bound("grey"))


def _blur() -> None:
    st.pills(
        "Kinds of blur",
        list(KINDS),
        format_func=KERNELS.__getitem__,
        selection_mode="multi",
        wrap=True,
        **_bound("kinds", "default"),
    )
    needed = {name for kind in draft().plan.kinds for name in KINDS[kind]}
    for name in filter(needed.__contains__, NUMBERS):
        _range(name, FIELDS[name].label, *NUMBERS[name])
    _range("snr_db", FIELDS["snr"].label, *SNR_ENDS, 1)
    st.segmented_control(
        "Boundary",
        ("periodic", "open"),
        help="Open is as a real photo is. It is harder, and slower to set, to do and to mark.",
        format_func=BOUNDARIES.__getitem__,
        required=True,
        **_bound("boundary", "default"),
    )


def _range(name: str, label: str, low: float, high: float, step: float) -> None:
    given = _bound(name)
    given["value"] = tuple(map(float, given["value"]))
    st.slider(label, float(low), float(high), step=float(step), format="%g", **given)


def _rules() -> None:
    hidden = tuple(draft().plan.hidden)
    blur = next(told for told, names in TOLD.items() if set(names) == set(hidden) - {"noise"})
    noise = ("noise",) * ("noise" in hidden)
    st.segmented_control(
        "Told of the blur",
        list(TOLD),
        required=True,
        **inputs.bound("plan.told", blur, lambda new: _hide(blur=new), "default"),
    )
    st.toggle(
        "Told the noise level", **inputs.bound("plan.noise", not noise, lambda on: _hide(noise=on))
    )
    st.pills(
        "Methods allowed",
        list(ALLOWABLE),
        format_func=METHODS.__getitem__,
        selection_mode="multi",
        wrap=True,
        **_bound("methods", "default"),
    )
    told = "Nobody can tell which method made an image."
    st.toggle("Accept restored images, from a notebook", help=told, **_bound("accepts_images"))


def _hide(blur: str | None = None, noise: bool | None = None) -> None:
    hidden = set(draft().plan.hidden)
    of_blur = hidden - {"noise"} if blur is None else set(TOLD[blur])
    hides_noise = "noise" in hidden if noise is None else not noise
    _choose(hidden=(*sorted(of_blur), *["noise"] * hides_noise))


def _class_file(assignment: Assignment, stem: str, label: str, primary: bool = False) -> None:
    download_button("assignment", label, f"{stem}.deblur-assignment", assignment.encode, primary)


def _own_files(assignment: Assignment, stem: str, primary: bool = False) -> None:
    label = "Save a file for each student"
    download_button("each", label, f"{stem}.zip", assignment.encode_each, primary)


def _files(key: Key) -> None:
    assignment = key.assignment
    stem = file_stem(f"{assignment.title.replace('.', ' ')} homework")
    is_a_class = len(assignment.students) > 1
    shares_originals = is_a_class and bool(draft().chosen or draft().own)
    st.header("Save both files now", anchor=False)
    given, kept = st.columns(2, gap="medium", border=True)
    with given:
        if shares_originals:
            _own_files(assignment, stem, primary=True)
            st.markdown("**Give each student their own** assignment from this ZIP.")
        else:
            _class_file(assignment, stem, "Save the assignment", primary=True)
            st.markdown("**Hand this out.** Students open it under “Do homework”.")
    with kept:
        download_button("key", "Save the key", f"KEY_{stem}.deblur-key", key.encode, primary=True)
        st.markdown("**Keep this to yourself.** It has the answers, and cannot be made again.")
    with st.container(horizontal=True, vertical_alignment="center"):
        if shares_originals:
            _class_file(assignment, stem, "Save one assignment for the class")
            st.caption(SHARED, width="stretch")
        elif is_a_class:
            _own_files(assignment, stem)
            st.caption("These are smaller, and show nobody the class list.", width="stretch")
    name, puzzles = next(iter(assignment.draws.items()))
    st.caption(plain(f"What {name or 'every student'} gets:"))
    shown = [
        Panel(f"Puzzle {n}", (assignment.identifier, n), one.degraded)
        for n, one in enumerate(puzzles, 1)
    ]
    viewer("assignment", shown, Layout(columns=max(len(shown), 3), tall=35, plain=True))
    if (again := inputs.folded("Change it, or set another", "plan.again")).open:
        with again:
            st.markdown("The next files are a new draw. Only the key above marks this one.")
            st.button("I have saved the key, or do not need it", on_click=lambda: _change(key=None))
