"""What both kinds of study show of their work: its progress, and the button that saves it whole."""

from collections.abc import Callable, Hashable

import streamlit as st

from deblur_core import DeblurError
from deblur_core.arrays.running import Progress

from ..serving import jobs
from ..visit import state
from ..visit.state import Step
from ..widgets.download import download_button
from .running import Run

# A page looks at a running study this often, in seconds.
LOOK_EVERY = 0.6


def keep(slot: str, started: object) -> None:
    """Hold a study with the visit's uploads, which last through a reload, and draw the page again.

    The tab is told at the top of a run that its visit has something to come back to.
    """
    state.visit().uploads[slot] = started
    st.rerun()


def progress_bar(run: Run, done: int, count: int, things: str) -> None:
    """Draw how many of the things a run has made, and about how long the rest will take."""
    step = run.step() or Step("", 1)
    words = step.words or jobs.time_left(run.seconds, step.fraction).strip().capitalize()
    st.progress(min(done / count, 1.0), f"{done} of {count} {things}. {words}")


class Archive:
    """A study's ZIP. It is made when it is first asked for, in the lab's queue as the study was."""

    def __init__(self) -> None:
        self._key: Hashable = None
        self._run: Run | None = None
        self._made: list[bytes] = []

    def button(
        self, name: str, key: Hashable, make: Callable[[Progress], bytes], primary: bool
    ) -> None:
        """Draw the button. What was made for another `key` is dropped."""
        if key != self._key:
            self._key, self._run = key, None

        def pending() -> Step | None:
            if not self._run:
                made = self._made = []
                self._run = Run(lambda progress: made.append(make(progress)))
            step = self._run.step()
            return step and Step(step.words or "Drawing the figures…", step.fraction)

        told = "The figures and tables, a page that shows them, and a notebook that makes them."
        download_button(
            "study", "Save the whole study", name, self._content, primary, told, pending
        )

    def _content(self) -> bytes:
        run, self._run = self._run, None
        if not self._made:
            raise DeblurError(run.failure if run else "The study has changed. Try again.")
        return self._made.pop()
