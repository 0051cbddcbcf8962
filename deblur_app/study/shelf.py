"""A visitor's own images, key images and kernel files, several of each."""

import contextlib
from dataclasses import dataclass, field, replace
from itertools import count
from typing import Any

import streamlit as st

from deblur_core import DeblurError
from deblur_core.arrays import memory

from .. import samples
from ..serving import decoder, jobs, uploads
from ..serving.readers import Photo, read_kernel_file, read_own_photo, read_photo
from ..visit import state
from ..visit.cache import digest, weigh
from ..visit.settings import FACTORS, Settings
from ..widgets import inputs
from ..widgets.text import plain

# A shelf holds whole files, so that Explore and Fix my photo get all that they held.
MOST_FILES = 12
MOST_BYTES = 400e6
# Each kind is named after the lab's slot for one such file.
READERS: dict[str, uploads.Reader] = {
    "image": read_own_photo,
    "key": read_photo,
    "kernel": read_kernel_file,
}
# These head a table's columns or name its samples, so a file cannot go by one.
RESERVED = {*FACTORS.values(), "SNR", *samples.SHARP, *map(str.title, samples.SHARP)}


@dataclass(frozen=True, eq=False)
class Shelf:
    """Files by name, those that are `ticked`, those `waiting` to be read, and what went wrong."""

    files: dict[str, Any] = field(default_factory=dict)
    ticked: tuple[str, ...] = ()
    waiting: tuple[tuple[str, bytes], ...] = ()
    refusals: tuple[str, ...] = ()
    # Stands for the last of the lab's files that was ticked for the visitor.
    adopted: object = None

    def holding(self, name: str, file: Any, tick: bool) -> "Shelf":
        """Return the shelf with this file on it, once. Unticked files make way for it."""
        same = [known for known, one in self.files.items() if key_of(one) == key_of(file)]
        names = (f"{name} ({number})" if number > 1 else name for number in count(1))
        name = same[0] if same else next(n for n in names if n not in {*self.files, *RESERVED})
        files = self.files | {name: file}
        spare = [known for known in files if known not in (*self.ticked, name)]
        while len(files) > MOST_FILES or (len(files) > 1 and weigh(files) > MOST_BYTES):
            if not spare:
                raise DeblurError(
                    f"A study holds at most {MOST_FILES} files of a kind, or "
                    f"{MOST_BYTES / 1e6:.0f} MB of pixels. Untick some, and drop it in again."
                )
            del files[spare.pop(0)]
        ticked = tuple(known for known in files if known in self.ticked or (tick and known == name))
        return replace(self, files=files, ticked=ticked)


def key_of(file: Any) -> object:
    """Return what stands for a file's content."""
    return file.key if isinstance(file, Photo) else tuple(map(digest, file.channels))


def _held(kind: str) -> Shelf:
    return uploads.get(f"shelf of {kind}s") or Shelf()


def _hold(kind: str, shelf: Shelf) -> None:
    state.visit().uploads[f"shelf of {kind}s"] = shelf


def ticked(kind: str) -> dict[str, Any]:
    """Return the files that are in use, by name."""
    shelf = _held(kind)
    return {name: shelf.files[name] for name in shelf.ticked}


def adopt(kind: str, tick: bool = False) -> None:
    """Put the lab's own file on the shelf if there is room, so that it is not lost to a study's.

    It is ticked at most once, so that the visitor can untick it.
    """
    if not (file := uploads.get(kind)):
        return
    shelf, key = _held(kind), key_of(file)
    is_new = tick and key != shelf.adopted
    with contextlib.suppress(DeblurError):
        shelf = shelf.holding(getattr(file, "name", "Kernel file"), file, is_new)
        _hold(kind, replace(shelf, adopted=key) if is_new else shelf)


def read_waiting(kind: str, first: Settings | None = None) -> None:
    """Read the files that were dropped in. If one is then the only one in use, apply `first`."""
    while (shelf := _held(kind)).waiting:
        (name, data), *rest = shelf.waiting
        try:
            with memory.worded(), jobs.working("Reading the files", jobs.FILES):
                file = decoder.shared.read(READERS[kind], name, data)
            if kind == "kernel":
                # One of several channels is refused now, by name, and not when the study is set up.
                file.single()
            filled = shelf.holding(name, file, True)
            if first and not shelf.ticked:
                state.change(first)
        except DeblurError as error:
            filled = replace(shelf, refusals=(*shelf.refusals, f"{name} was not used. {error}"))
        _hold(kind, replace(filled, waiting=tuple(rest)))


def refusals(kind: str) -> None:
    """Draw why any of the last files were not used."""
    for refusal in _held(kind).refusals:
        st.error(plain(refusal))


def box(kind: str, label: str) -> None:
    """Draw a drop box for several files, and a button for each that the shelf holds."""

    def dropped(files: list[tuple[str, bytes]]) -> None:
        shelf, told = _held(kind), f"That is more than {MOST_FILES} files at once. Drop in fewer."
        if len(files) > MOST_FILES:
            _hold(kind, replace(shelf, refusals=(told,)))
        else:
            _hold(kind, replace(shelf, waiting=(*shelf.waiting, *files), refusals=()))

    def changed(names: list[str]) -> None:
        shelf = _held(kind)
        now = tuple(name for name in shelf.files if name in names)
        _hold(kind, replace(shelf, ticked=now, refusals=()))

    if (shelf := _held(kind)).files:
        shown = inputs.bound(f"shelf.{kind}", list(shelf.ticked), changed, "default")
        st.pills(
            f"Your {kind} files",
            list(shelf.files),
            selection_mode="multi",
            format_func=plain,
            label_visibility="collapsed",
            wrap=True,
            **shown,
        )
    with st.container():
        for name, file in ticked(kind).items():
            # An image's other notes are about its fixed copy, which a study does not make.
            first = ["It holds several planes, and only the first is used."]
            for note in file.notes if kind == "kernel" else first * file.has_planes:
                st.caption(plain(f"{name}: {note}"))
    told = f"Up to {MOST_FILES}. They stay in memory, and only you see them."
    uploads.box(f"shelf of {kind}s", label, told, None, several=dropped)
