"""A study of the visitor's own design: starting it, and its answer as that fills in."""

from dataclasses import dataclass, field
from functools import partial
from typing import Any

import streamlit as st

import deblur_core as dc
from deblur_core.arrays.running import Progress, stage, stages

from ..lab import script
from ..serving import uploads
from ..widgets import saving
from ..widgets.text import explained, plain
from . import answer, cost, scripts
from .plan import Plan, plan
from .running import Run
from .watching import LOOK_EVERY, Archive, keep, progress_bar

SLOT = "study own"
OUTDATED = "The settings have changed. Below is the last study that you ran."


@dataclass(frozen=True, eq=False)
class Started:
    """A study that has been started, and the rows that its run has made so far."""

    plan: Plan
    rows: list[dict[str, Any]]
    run: Run
    archive: Archive = field(default_factory=Archive)

    @property
    def is_whole(self) -> bool:
        """Whether every run has been made."""
        return len(self.rows) == len(self.plan.study)

    def table(self) -> Any:
        """Return the rows so far as the study's table."""
        return self.plan.study.tabulate(self.rows.copy())


def start(planned: Plan, earlier: list[dict[str, Any]] | None = None) -> Started:
    """Start a study, or go on from the `earlier` rows of one that was stopped."""
    study, rows = planned.study, list(earlier or [])
    done, again = divmod(len(rows), len(study.methods))

    def work(progress: Progress) -> None:
        skipped = again
        for case, share in stages(progress, study.cases()[done:]):
            for place, row in enumerate(case.rows(share)):
                if place >= skipped:
                    rows.append(row)
            skipped = 0

    return Started(planned, rows, Run(work))


def _press() -> None:
    """Start what the settings now say, which may be newer than what the button was drawn for."""
    st.session_state["study.asked"] = True


def _stop() -> None:
    if started := uploads.get(SLOT):
        started.run.stop()


def _count(planned: Plan) -> str:
    study = planned.study
    sides = {"image": study.images, "kernel": study.kernels, "noise level": study.levels}
    sides |= {"method": study.methods, "seed": study.seeds}
    many = [f"{len(side)} {name}s" for name, side in sides.items() if len(side) > 1]
    runs = f"{len(study):,} run{'s' * (len(study) > 1)}"
    return f"{' × '.join(many)}{': ' * bool(many)}**{runs}**, {cost.in_words(planned.seconds)}."


def _zipped(planned: Plan, table: Any, view: dict[str, Any], progress: Progress) -> bytes:
    drawing = stage(progress, 0, 0.3)
    handout = dc.handout.of_study(table, **view, settings=planned.sizes, progress=drawing)
    return handout.zipped(scripts.notebook_files(planned, view), stage(progress, 0.3, 1))


def _buttons(planned: Plan | None, started: Started | None, is_running: bool) -> None:
    is_this = bool(planned and started and planned.key == started.plan.key)
    with st.container(horizontal=True, vertical_alignment="center"):
        if is_running:
            st.button("Stop", icon=":material/stop:", on_click=_stop)
            return
        if not (is_this and started and started.is_whole):
            label, is_ready = "Go on" if is_this else "Run the study", planned is not None
            is_ready &= not (planned and planned.is_too_large)
            st.button(label, "study.run", type="primary", disabled=not is_ready, on_click=_press)
        if started and started.rows:
            view = answer.view(started.plan)
            make = partial(_zipped, started.plan, started.table(), view)
            started.archive.button("study.zip", repr(view), make, is_this and started.is_whole)
        if planned:
            script.button(partial(scripts.write, planned, answer.view(planned)))


@st.fragment(run_every=LOOK_EVERY)
def _filling_in() -> None:
    started = uploads.get(SLOT)
    if not (started and started.run.step()):
        st.rerun()
    progress_bar(started.run, len(started.rows), len(started.plan.study), "runs")
    shown = answer.summary(started.plan, started.table())
    answer.cells(started.plan, shown)
    answer.listed_runs(shown)


def show() -> None:
    """Draw what the study comes to, its buttons, and its answer."""
    planned, started = None, uploads.get(SLOT)
    with st.container(), explained():
        planned = plan()
        st.markdown(_count(planned))
        if planned.is_too_large:
            st.warning(
                f"This page runs up to {cost.MOST_RUNS:,} runs or about {cost.MOST_SECONDS // 60} "
                "minutes, since others share the server. Choose less, or take the script from "
                "“Copy as Python” and run it on your own computer."
            )
    if st.session_state.get("study.asked") and planned and not planned.is_too_large:
        is_this = started and started.plan.key == planned.key
        if not (is_this and started.run.step()):
            st.session_state["study.asked"] = False
            keep(SLOT, start(planned, is_this and started.rows))
    st.session_state["study.asked"] = False
    is_running = bool(started and started.run.step())
    _buttons(planned, started, is_running)
    with st.container():
        if started and not (planned and planned.key == started.plan.key):
            st.info(OUTDATED)
        if started and not is_running and not started.is_whole:
            told = f"Stopped after {len(started.rows)} of {len(started.plan.study)} runs."
            st.info(plain(f"{told} {started.run.failure}"))
    if is_running:
        _filling_in()
    elif started:
        settings = dc.handout.settings_of(started.plan.study) | started.plan.sizes
        with saving.captioned(settings):
            answer.show(started.plan, started.table())
    elif planned and not planned.is_too_large:
        answer.cells(planned, answer.summary(planned, planned.study.tabulate([])))
