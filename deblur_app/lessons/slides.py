"""What a lesson shows, in the course and on a projector: pictures, a plot and one control."""

import math
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import streamlit as st

from ..lab import current
from ..lab.experiment import method_for
from ..lab.unknown import choosing
from ..lab.workshop import row
from ..visit import state
from ..visit.fields import Number, Option
from ..visit.settings import DEFAULTS, FIELDS, LAB, Settings, for_dial
from ..widgets import inputs
from ..widgets.sliders import sliders
from ..widgets.text import explained
from ..widgets.viewer import Content, Layout, live_viewer
from . import basics, pairs, plots
from .catalogue import LESSONS

WHOLE, CLOSE = (1, 0.5, 0.5), (2.2, 0.48, 0.3)
# Where the lessons that pass through a best picture have it. Their tests check each.
BEST_WEIGHT, BEST_RANK, BEST_STEP = 0.01, 26_000, 11
# For `Slide.enough`, where a move of any size and in either direction will do.
ANY_MOVE = 0
# What a lesson or a slide sets. Fix my photo's settings and the self-check's answers stay.
STAGED = (*LAB, "lesson", "guide", "step", "prediction", "slide", "example", "place", "cycles")
CLOSED = {name: DEFAULTS[name] for name in STAGED if name not in LAB}


@dataclass(frozen=True)
class Slide:
    """The `pictures`, and the `control` that shows the lesson by being moved `to` a value.

    `within` narrows the control to some options, or to a range. `look` is a zoom and a centre.
    A slider has been tried once it has gone the share `enough` of the way. Its drafts are not
    `blended` where each step is a picture of its own. Options in `also` serve as well as `to`.
    The presenter moves the control to its two `cues`, for the reveal and then for the formula.
    Without them it goes `to` the same value as a student does.
    """

    pictures: Callable[[], Content]
    control: str
    to: Any
    within: tuple = ()
    look: tuple[float, float, float] = WHOLE
    plot: Callable[[], None] | None = None
    enough: float = 0.9
    blended: bool = True
    also: tuple[str, ...] = ()
    cues: tuple[float, float] | None = None


# fmt: off
SLIDES = {
    "blur": Slide(basics.pixels, "place", 25, blended=False),
    "stripes": Slide(basics.stripes, "cycles", 32, plot=plots.contrast_kept, enough=0.97,
                     blended=False),
    "inverse": Slide(pairs.before_and_after, "noise_sigma", 0.001, (0, 0.01), CLOSE),
    "regularisation": Slide(pairs.before_and_after, "tikhonov.weight", 1, (1e-5, 1), CLOSE,
                            plots.score_by_weight, cues=(1, BEST_WEIGHT)),
    "ringing": Slide(pairs.two_methods, "window.cutoff", 25, (15, 140), (2, 0.75, 0.25)),
    "penalties": Slide(pairs.two_methods, "second", "h1", ("l2", "h1", "h2"), (2.5, 0.62, 0.22),
                       also=("h2",)),
    "svd": Slide(pairs.before_and_after, "tsvd.rank", 60_000, (100, 100_000), CLOSE,
                 plots.singular_values, 0.95, cues=(BEST_RANK, BEST_RANK)),
    "choosing": Slide(pairs.against_gcv, "tikhonov.weight", 0.01, (1e-5, 10), CLOSE,
                      plots.bias_and_variance, 0.8),
    "boundary": Slide(pairs.before_and_after, "assumed", "open", ("periodic", "open")),
    "edges": Slide(pairs.two_methods, "second", "tv", ("h1", "pm", "tv"), (2, 0.75, 0.25)),
    "metrics": Slide(partial(pairs.two_methods, sharpness=True), "second", "inverse",
                     ("tv", "inverse")),
    "keys": Slide(pairs.rough_key, "key_error", 0.5, look=(1.6, 0.45, 0.35)),
    "mistaken": Slide(pairs.wrong_angle, "turn", 5, (0, 10), (1.6, 0.45, 0.35)),
    "row": Slide(row.content, "terms", 50, plot=plots.one_row),
    "guessing": Slide(pairs.guess, "answer", 0.002, plot=plots.score_of_guess, enough=ANY_MOVE),
    "learned": Slide(pairs.priors, "case", "print"),
    "turning": Slide(pairs.turned, "roll", 3),
    "stopping": Slide(pairs.before_and_after, "cgls.iterations", plots.LAST_STEP,
                      (1, plots.LAST_STEP), CLOSE, plots.semi_convergence,
                      cues=(plots.LAST_STEP, BEST_STEP)),
}
# fmt: on


def opening(slug: str) -> Settings:
    """Return the settings that a lesson starts from."""
    fresh = {name: DEFAULTS[name] for name in STAGED}
    return fresh | LESSONS[slug].settings | {"lesson": slug, "guide": True}


def is_tried(slug: str, value: Any) -> bool:
    """Return whether the control at this value shows the lesson's outcome."""
    slide = SLIDES[slug]
    start, field = opening(slug)[slide.control], FIELDS[slide.control]
    if not isinstance(field, Number) or isinstance(value, str):
        return value in (slide.to, *slide.also)
    if slide.enough == ANY_MOVE:
        return value != start
    scale = math.log if field.log else float
    return (scale(value) - scale(start)) / (scale(slide.to) - scale(start)) >= slide.enough


def content(_brief: bool = False) -> Content:
    """Return the current lesson's pictures."""
    settings = state.settings()
    slide = SLIDES[settings["lesson"]]
    made = slide.pictures()
    # A lesson's close-up is of a part of its own sample.
    look = made.layout.look or (WHOLE if settings["image"] == "upload" else slide.look)
    return replace(made, layout=Layout(columns=len(made.panels), look=look))


def stage() -> None:
    """Draw the current lesson's pictures and plot."""
    slide = SLIDES[state.settings()["lesson"]]
    with st.container(key="stage"), explained():
        if choosing.is_in_the_way("A lesson makes its own blur, so it needs a sharp image."):
            return
        live_viewer("slide", content)
        if slide.plot:
            slide.plot()


def control(disabled: bool = False) -> None:
    """Draw the current lesson's one control."""
    slide = SLIDES[state.settings()["lesson"]]
    name, field = slide.control, FIELDS[slide.control]
    with st.container(key="control"):
        if isinstance(field, Option):
            others = set(field.options) - set(slide.within or field.options)
            inputs.buttons(name, wrap=True, labelled=False, without=others, disabled=disabled)
            return
        assert isinstance(field, Number)
        if "." in name:
            method = method_for(state.settings(), name.split(".")[0])
            field = for_dial(method.dials(current.source().image.shape[:2])[0])
        low, high = slide.within or (field.low, field.high)
        narrowed = {name: replace(field, low=low, high=high)}
        sliders(name, fields=narrowed, ladders=[name] * slide.blended, disabled=disabled)
