"""Practice: a puzzle on the bench, its hints, and the verdict on an answer."""

from functools import partial

import numpy as np
import streamlit as st

from deblur_core.arrays.images import Array
from deblur_core.homework import Blur, Practice, Verdict

from .. import samples
from ..lab import script
from ..lab.experiment import method_for
from ..lab.unknown import bench
from ..lab.workshop import guessing, scripts
from ..serving import jobs
from ..visit import cache, state
from ..visit.settings import DEFAULTS, LAST_PUZZLE
from ..widgets import inputs, pictures
from ..widgets.text import decibels, number, plain
from ..widgets.viewer import Figure, Layout, Panel, viewer
from . import answers

# The puzzles take these in turn. None is a made-up number plate. Links name puzzles, so they stay.
SCENES = "astronaut", None, "camera", None
# One method, so that the shortfall has only two causes.
METHODS = ("tikhonov",)


def current() -> Practice:
    """Return the puzzle that is open."""
    grade, at = int(state.settings()["grade"]), state.settings()["puzzle"]
    scene = SCENES[at % len(SCENES)]
    make = partial(Practice, grade, at, samples.load(scene) if scene else None)
    return state.remember("practice", (grade, at), make)


def _open(**changes: object) -> None:
    fresh = {name: DEFAULTS[name] for name in ("answer", "revealed", "hints", "ruler")}
    state.change(answers.START | fresh | changes)


def view() -> None:
    """Draw the practice."""
    settings = state.settings()
    with (row := st.container(key="practice", horizontal=True, vertical_alignment="center")):
        inputs.select("grade", width=170, labelled=False, changed=lambda to: _open(grade=to))
    if settings["grade"] == "weight":
        with row:
            script.button(scripts.VIEWS["guessing"])
        guessing.view()
        return
    one = current()
    # The lab's own first settings undo another blur, and would show nothing but ripples.
    is_untouched = all(settings[name] == DEFAULTS[name] for name in (*answers.START, "revealed"))
    start = answers.START if is_untouched and "practised" not in st.session_state else {}
    answers.put(start | answers.allowed(settings, one.puzzle, METHODS))
    st.session_state["practised"] = True
    if settings["revealed"]:
        following = {"puzzle": settings["puzzle"] % LAST_PUZZLE + 1}
        row.button("Another puzzle", type="primary", on_click=_open, kwargs=following)
        _verdict(one)
        return
    given = one.hints[: settings["hints"]]
    more, commit = ({"hints": len(given) + 1},), ({"revealed": True},)
    row.button("Hint", on_click=state.change, args=more, disabled=given == one.hints)
    row.button("Commit", type="primary", on_click=state.change, args=commit)
    task = f"Puzzle {settings['puzzle']}. {answers.known(one.puzzle)} Find it, undo it, and commit."
    row.markdown(task, width="stretch")
    with st.container():
        if given:
            st.info(f"**Hint {len(given)}.** {plain(given[-1])}")
    bench.show("practice", answers.exercise(one.puzzle, METHODS))
    for count, hint in enumerate(given[:-1], 1):
        st.caption(f"Hint {count}. {plain(hint)}")


def _verdict(one: Practice) -> None:
    settings = state.settings()
    blur, method = answers.blur(one.puzzle), method_for(settings)
    key = settings["grade"], settings["puzzle"], blur, method
    verdict = jobs.compute("verdict", key, "Scoring", partial(one.judge, blur, method))
    st.markdown(in_words(verdict))
    shown = _kernels({"Your kernel": blur, "True kernel": one.blur})
    results = {"Your result": verdict.yours, "True kernel, best weight": verdict.truth}
    shown += [Panel(title, (key, title), made.image) for title, made in results.items()]
    figures = [
        Figure(
            "PSNR", decibels(made.psnr or 0), f"weight {_weight(made.method.strength)}", under=at
        )
        for at, made in enumerate(results.values(), 2)
    ]
    viewer("verdict", shown, Layout(tall=45, wipe=(2, 3)), figures)
    best = verdict.at_best
    st.caption(
        f"With your kernel, the best weight is {_weight(best.method.strength)}, which gives "
        f"{decibels(best.psnr or 0)}. Its gain over your weight is the weight's share, and the "
        "rest is the kernel's."
    )
    st.button("Try this one again", on_click=state.change, args=({"revealed": False},))


def _weight(strength: float | str) -> str:
    return number(float(strength))


def in_words(verdict: Verdict) -> str:
    """Return the shortfall and its two shares, which add up as they are printed."""
    total, weight = round(verdict.shortfall, 1), round(verdict.from_weight, 1)
    if total <= 0:
        return "**You do as well as the true kernel at its best weight.**"
    return (
        f"**You fall {total:.1f} dB short** of the true kernel at its best weight: "
        f"**{total - weight:z.1f} dB from the kernel**, and **{weight:.1f} dB from the weight**."
    )


def _kernels(blurs: dict[str, Blur]) -> list[Panel]:
    """Return the kernels at one scale."""
    drawn: dict[str, Array] = {title: pictures.kernel(one.kernel) for title, one in blurs.items()}
    side, panels = max(map(len, drawn.values())), []
    for title, picture in drawn.items():
        spare = side - len(picture)
        padded = np.pad(picture, (spare // 2, spare - spare // 2))
        panels.append(Panel(title, cache.digest(padded), padded, str(blurs[title]), blocky=True))
    return panels
