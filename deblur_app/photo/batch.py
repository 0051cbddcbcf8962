"""Fix my photo: several photos at once, each with its verdict, and one ZIP of them all."""

import contextlib
import io
import secrets
import zipfile
from dataclasses import dataclass, field, replace
from functools import partial

import streamlit as st

from deblur_core import DeblurError
from deblur_core.arrays import memory

from ..serving import decoder, jobs, uploads
from ..serving.readers import Photo, read_own_photo
from ..serving.worker import in_background
from ..visit import state
from ..visit.cache import digest
from ..visit.settings import Settings
from ..widgets.download import download_button
from ..widgets.text import file_stem, plain
from ..widgets.viewer import Layout, Panel, viewer
from . import copying, corrections, download
from .copying import Order, Outcome
from .corrections import Correction

# The files and their copies are all held in memory.
MOST_FILES, MOST_BYTES = 40, 400e6


@dataclass(eq=False)
class Batch:
    """Files by name and content, and the unaided outcomes of those that are done."""

    files: list[tuple[str, bytes]]
    outcomes: list[Outcome] = field(default_factory=list)
    key: str = field(default_factory=secrets.token_hex)
    # By a file's place in `files`.
    corrections: dict[int, Correction] = field(default_factory=dict)
    # The place of the photo that is being looked at closely.
    opened: int | None = None

    def __copy__(self) -> "Batch":
        """Return a batch that another tab can work on."""
        return replace(self, outcomes=self.outcomes.copy(), corrections=self.corrections.copy())

    def shown(self) -> list[Outcome]:
        """Return the outcomes that are done, each as it was corrected if it was."""
        made = {at: one.outcome for at, one in self.corrections.items()}
        return [made.get(at) or outcome for at, outcome in enumerate(self.outcomes)]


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
            zip(batch.files, batch.shown(), strict=False), 1
        ):
            lines.append(f"{' '.join(name.split())}: {outcome.verdict}\n")
            if outcome.content:
                target = download.name_for(file_stem(name), outcome.kind)
                if target.lower() in map(str.lower, archive.namelist()):
                    target = download.name_for(f"{file_stem(name)} ({number})", outcome.kind)
                archive.writestr(target, outcome.content)
        archive.writestr("verdicts.txt", "".join(lines))
    return buffer.getvalue()


def note_corrections(photo: Photo) -> None:
    """If this photo is one of a batch, have the batch take it as it is now set."""
    batch, settings = uploads.get("batch"), state.settings()
    # With a tool in hand, the page shows no result.
    is_shown = settings["photo"] == "upload" and settings["tool"] == "none"
    if not (is_shown and batch and batch.opened is not None):
        return
    # A refusal is explained where the picture is drawn, and the last correction stands.
    with contextlib.suppress(DeblurError, MemoryError):
        new, old = corrections.as_set(photo), batch.corrections.get(batch.opened)
        if new is None:
            batch.corrections.pop(batch.opened, None)
        else:
            new.outcome = old.outcome if old and old.key == new.key else None
            batch.corrections[batch.opened] = new


def _open(at: int, photo: Photo) -> Settings:
    """Return the settings for looking closer at a photo: as it was last left."""
    settings, batch = download.settings_for(photo), uploads.get("batch")
    batch.opened, correction = at, batch.corrections.get(at)
    if correction is None:
        return settings | corrections.untouched(photo)
    state.visit().uploads.update(correction.uploads)
    return settings | correction.settings


def _outcome(name: str, data: bytes, label: str, order: Order | None = None) -> Outcome:
    try:
        with memory.worded():
            with jobs.working(label, jobs.FILES):
                photo = decoder.shared.read(read_own_photo, name, data)
            with jobs.working(label, jobs.EXPORTS) as progress:
                if order:
                    return in_background(copying.as_ordered, (photo, order), progress)
                return in_background(copying.unaided, (photo,), progress)
    except DeblurError as error:
        return Outcome(f"It was not used. {error}")


def _card(batch: Batch, at: int) -> None:
    (name, data), outcome = batch.files[at], batch.shown()[at]
    st.markdown(f"**{plain(name)}**")
    if outcome.content:
        panels = [
            Panel(title, (batch.key, digest(picture)), picture)
            for title, picture in zip(("Before", "After"), outcome.pictures, strict=False)
        ]
        viewer(f"batch {at}", panels, Layout(columns=2, tall=34, plain=True))
        st.markdown(plain(outcome.verdict))
    else:
        st.error(plain(outcome.verdict))
    if batch.outcomes[at].content:
        arguments = "photo", read_own_photo, name, data, partial(_open, at)
        st.button("Look closer", key=f"open.{at}", on_click=uploads.open_later, args=arguments)


def show(batch: Batch) -> None:
    """Draw each outcome, working out in turn those that are still to come."""
    top, count = st.empty(), len(batch.files)
    with st.container(horizontal=True):
        for at, (name, data) in enumerate(batch.files):
            label, correction = f"Photo {at + 1} of {count}", batch.corrections.get(at)
            if at == len(batch.outcomes):
                top.markdown(f"{at} of {count} done.")
                batch.outcomes.append(_outcome(name, data, label))
            if correction and not correction.outcome:
                top.markdown(f"Applying your corrections to {plain(name)}.")
                correction.outcome = _outcome(name, data, label, correction.order)
            with st.container(border=True, width=670):
                _card(batch, at)
    copies = sum(bool(outcome.content) for outcome in batch.shown())
    changed = sum(len(outcome.pictures) > 1 for outcome in batch.shown())
    with top.container(horizontal=True, vertical_alignment="center"):
        if copies:
            label = "Download them as a ZIP"
            download_button("zip", label, "fixed-photos.zip", lambda: zipped(batch), primary=True)
        st.markdown(
            f"{changed} sharpened, {copies - changed} left unchanged, {count - copies} not read."
        )
