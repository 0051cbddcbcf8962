"""A lesson as a student takes it: predict, try, see why, next."""

import numpy as np
import streamlit as st

from deblur_core import kernels, operator

from .. import page_script
from ..lab import notation
from ..visit import address, state
from ..visit.links import to_link
from ..visit.settings import DEFAULTS, LAB, LESSON_TITLES, LETTERS, SELF_CHECK, STEPS
from ..widgets import pictures
from ..widgets.stepping import start_at_the_top
from ..widgets.text import explained, plain
from ..widgets.viewer import Layout, Panel, viewer
from . import chapters, progress, slides
from .catalogue import LESSONS, Choice, Lesson
from .outcomes import OUTCOMES
from .slides import CLOSED, SLIDES

ORDER = [*LESSONS, SELF_CHECK]
TITLES = LESSON_TITLES | {SELF_CHECK: "Check yourself"}
# The rows and columns of an image whose blur matrix is small enough to see.
TINY = 5, 6


def go_to(slug: str) -> None:
    """Open a lesson at its question, or the self-check."""
    state.change(CLOSED | {"lesson": slug} if slug == SELF_CHECK else slides.opening(slug))


def opened() -> str | None:
    """Return the lesson that is open, the self-check, or None for the list."""
    settings = state.settings()
    # The default lesson is left out of links, so only its settings being made show it to be open.
    is_open = settings["guide"] or settings["lesson"] != DEFAULTS["lesson"]
    # Or someone has typed its name into the address, and has changed nothing since.
    is_typed = "lesson" in st.query_params and state.visit().link == to_link(settings)
    return settings["lesson"] if is_open or is_typed else None


def heading(slug: str) -> None:
    """Draw the title, the steps with the current one marked, and the way back to the list."""
    with st.container(key="lesson-heading", horizontal=True, vertical_alignment="center"):
        st.title(plain(TITLES[slug]), anchor=False, width="stretch")
        if slug in LESSONS:
            with st.container(key="wide-only", horizontal=True, width="content"):
                now = state.settings()["step"]
                steps = (f"**{word}**" if step == now else word for step, word in STEPS.items())
                st.markdown(" → ".join(steps), width="content")
                present_link(slug, "Present it")
        st.button("All lessons", on_click=state.change, args=(CLOSED,))
    start_at_the_top(f"{slug} {state.settings()['step']}")


def present_link(slug: str, label: str) -> None:
    """Draw a link that opens the presenter at this lesson."""
    query = to_link(state.settings() | slides.opening(slug))
    st.page_link(
        page_script("present"), label=label, icon=":material/co_present:", query_params=query
    )


def _settle(slug: str) -> None:
    """Put back whatever a link or a visit to the lab has changed, since the words depend on it."""
    settings, fresh, slide = state.settings(), slides.opening(slug), SLIDES[slug]
    own = LETTERS[: len(LESSONS[slug].choices)]
    if settings["guide"] and settings["step"] != "predict" and settings["prediction"] in own:
        fresh |= {name: settings[name] for name in ("step", "prediction")}
        if all(settings[name] == fresh[name] for name in LAB if name != slide.control):
            fresh[slide.control] = settings[slide.control]
        elif settings["step"] == "why":
            fresh[slide.control] = slide.to
    if any(settings[name] != value for name, value in fresh.items()):
        address.complete(fresh)


def lesson(slug: str) -> None:
    """Draw a lesson at its current step."""
    _settle(slug)
    one, step = LESSONS[slug], state.settings()["step"]
    heading(slug)
    if step == "why":
        progress.finish(slug)
    progress.keep()
    with st.container(key="lesson"):
        with st.container(key="question"):
            st.caption(chapters.place_of(slug))
            st.header(plain(one.question), anchor=False)
        with st.container(key="shown"):
            slides.stage()
            slides.control(disabled=step == "predict")
        with st.container(key="words"):
            {"predict": _predict, "try": _try, "why": _why}[step](slug, one)


def _next(slug: str, is_done: bool) -> None:
    following = ORDER[ORDER.index(slug) + 1]
    label = plain(f"Next: {TITLES[following]}") if is_done else "Skip this lesson"
    st.button(label, type="primary" if is_done else "tertiary", on_click=go_to, args=(following,))


def _predict(slug: str, one: Lesson) -> None:
    with st.container(key="predictions"):
        for letter, choice in zip(LETTERS, one.choices, strict=False):
            change = ({"prediction": letter, "step": "try"},)
            st.button(plain(choice.text), on_click=state.change, args=change, width="stretch")
    with st.container(horizontal=True, vertical_alignment="center"):
        st.caption("Choose one, and then you can try it.")
        _next(slug, is_done=False)


def _try(slug: str, one: Lesson) -> None:
    settings = state.settings()
    is_tried = slides.is_tried(slug, settings[SLIDES[slug].control])
    with st.container(), explained():
        if is_tried:
            st.info(f"**What happened.** {plain(OUTCOMES[slug]())}")
        else:
            st.info(f"**Now try it.** {plain(one.move)}")
    with st.container(horizontal=True, vertical_alignment="center"):
        change = ({"step": "why"},)
        st.button(
            "See why", type="primary", disabled=not is_tried, on_click=state.change, args=change
        )
        _next(slug, is_done=False)
    st.caption(plain(f"You predicted: {one.choices[LETTERS.index(settings['prediction'])].text}."))


def verdict(chosen: Choice, choices: tuple[Choice, ...], praise: str) -> None:
    """Draw whether a choice was right. If not, say where it goes astray, and which one is."""
    if not chosen.flaw:
        st.success(f"**{praise}** {plain(chosen.text)}.")
        return
    right = next(one.text for one in choices if not one.flaw)
    wrong = plain(f"Not “{chosen.text}”.")
    st.warning(f"**{wrong}** {plain(chosen.flaw)} **The answer:** {plain(right)}.")


def _why(slug: str, one: Lesson) -> None:
    chosen = one.choices[LETTERS.index(state.settings()["prediction"])]
    with st.container():
        verdict(chosen, one.choices, "You predicted it.")
    st.markdown(plain(one.why))
    notation.show(one.formula)
    with st.container(horizontal=True, vertical_alignment="center"):
        _next(slug, is_done=True)
        if one.page:
            query = to_link(state.settings())
            st.page_link(page_script(one.page), label="Open it in the lab", query_params=query)
    if slug == "svd":
        _matrices()


def _matrices() -> None:
    profile = kernels.gaussian(1, 5).sum(axis=0)
    rows, columns = (operator(profile, (side,), "zero") @ np.eye(side) for side in TINY)
    matrices = {"Ar": rows, "Ac": columns, "K": np.kron(rows, columns)}
    shown = [
        Panel(
            name,
            ("toeplitz", name),
            pictures.coloured(m / m.max()),
            f"{len(m)} × {len(m)}",
            blocky=True,
        )
        for name, m in matrices.items()
    ]
    viewer("toeplitz", shown, Layout(columns=3, tall=26))
    st.caption(
        f"The matrices for an image of {TINY[0]} rows and {TINY[1]} columns. The small ones are "
        "constant along each diagonal (Toeplitz). Each block of K is Ac times one entry of Ar, "
        "which makes K their Kronecker product."
    )
