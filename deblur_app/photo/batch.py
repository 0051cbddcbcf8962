"""Fix my photo: several photos at once, each with its verdict, and one ZIP of them all."""

import io
import secrets
import zipfile
from dataclasses import dataclass, field

import streamlit as st

from deblur_core import DeblurError

from ..serving import jobs, uploads
from ..serving.readers import read_own_photo
from ..serving.worker import in_background
from ..visit import state
from ..widgets.download import download_button
from ..widgets.text import file_stem, plain
from ..widgets.viewer import Layout, Panel, viewer
from . import download
from .unaided import Outcome, fixed

# The files and their copies are all held in memory.
MOST_FILES, MOST_BYTES = 40, 400e6


@dataclass(eq=False)
class Batch:
    """Files by name and content, and the outcomes of those that are done."""

    files: list[tuple[str, bytes]]
    outcomes: list[Outcome] = field(default_factory=list)
    key: str = field(default_factory=secrets.token_hex)


def start(files: list[tuple[str, bytes]]) -> None:
    """Take files that were dropped in together."""
    if len(files) > MOST_FILES or sum(len(data) for _, data in files) > MOST_BYTES:
        most = f"{MOST_FILES} files or {MOST_BYTES / 1e6:.0f} MB"
        state.visit().complaints = [f"That is more than {most} at once. Drop in fewer."]
        return
    state.visit().uploads["batch"] = Batch(files)
    state.change({"photo": "batch"})


def zipped(batch: Batch) -> bytes:
    """Return every copy that is done, each under a name of its own, with the verdicts."""
    buffer, lines = io.BytesIO(), []
    with zipfile.ZipFile(buffer, "w") as archive:
        for number, ((name, _), outcome) in enumerate(
            zip(batch.files, batch.outcomes, strict=False), 1
        ):
            lines.append(f"{' '.join(name.split())}: {outcome.verdict}\n")
            if outcome.content:
                target = download.name_for(file_stem(name), outcome.kind)
                if target.lower() in map(str.lower, archive.namelist()):
                    target = download.name_for(f"{file_stem(name)} ({number})", outcome.kind)
                archive.writestr(target, outcome.content)
        archive.writestr("verdicts.txt", "".join(lines))
    return buffer.getvalue()


def _outcome(name: str, data: bytes, label: str) -> Outcome:
    try:
        with jobs.working(label, jobs.EXPORTS) as progress:
            return in_background(fixed, (name, data), progress)
    except DeblurError as error:
        return Outcome(f"It was not used. {error}")
    except MemoryError:
        return Outcome("It does not fit in the server's memory. Scale it down.")


def _card(batch: Batch, at: int) -> None:
    (name, data), outcome = batch.files[at], batch.outcomes[at]
    st.markdown(f"**{plain(name)}**")
    if not outcome.content:
        st.error(plain(outcome.verdict))
        return
    panels = [
        Panel(title, (batch.key, at, title), picture)
        for title, picture in zip(("Before", "After"), outcome.pictures, strict=False)
    ]
    viewer(f"batch {at}", panels, Layout(columns=2, tall=34, plain=True))
    st.markdown(plain(outcome.verdict))
    arguments = "photo", read_own_photo, name, data, download.settings_for
    st.button("Look closer", key=f"open.{at}", on_click=uploads.open_later, args=arguments)


def show(batch: Batch) -> None:
    """Draw each outcome, working out in turn those that are still to come."""
    top, count = st.empty(), len(batch.files)
    with st.container(horizontal=True):
        for at, (name, data) in enumerate(batch.files):
            if at == len(batch.outcomes):
                top.markdown(f"{at} of {count} done.")
                batch.outcomes.append(_outcome(name, data, f"Photo {at + 1} of {count}"))
            with st.container(border=True, width=670):
                _card(batch, at)
    copies = sum(bool(outcome.content) for outcome in batch.outcomes)
    changed = sum(len(outcome.pictures) > 1 for outcome in batch.outcomes)
    with top.container(horizontal=True, vertical_alignment="center"):
        if copies:
            label = "Download them as a ZIP"
            download_button("zip", label, "fixed-photos.zip", lambda: zipped(batch), primary=True)
        st.markdown(
            f"{changed} sharpened, {copies - changed} left unchanged, {count - copies} not read."
        )
