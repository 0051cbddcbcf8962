"""The photos of a visit. Each owns its settings, and the page works on those of the open one.

The settings `photo` and `file` say which is open. `follow` is the one place where the others pass
between the page and a photo. What the visitor changes is noted for the open photo. What Back brings
is only shown, so a photo is opened again, and a batch saves it, as it was last set.
"""

import secrets
from dataclasses import dataclass, field, replace
from typing import Any

from deblur_core import DeblurError
from deblur_core.arrays import memory
from deblur_core.files import export_notes, formats_for, usual_format

from .. import samples
from ..serving import decoder, jobs, uploads
from ..serving.readers import Photo, read_own_photo
from ..visit import state
from ..visit.cache import weigh
from ..visit.settings import DEFAULTS, FIELDS, FILE_NUMBERS, Settings
from . import blur, current

# The settings that make a photo's copy.
OWN = (*current.CHOICES, "format", "keep_location")
# The photos before the latest are kept for Back up to this size in all: four from a phone.
EARLIER_BYTES = 150e6

# An upload's number, or a sample's name.
Key = int | str


@dataclass(frozen=True, eq=False)
class Entry:
    """A photo, how it was last set, and by slot the kernel file or sharp copy that it was given.

    A batch's photo is its file's bytes, which are read whenever it is opened. A sample's is None.
    """

    name: str
    source: Photo | bytes | None
    settings: Settings
    files: dict[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Bookmark:
    """Where `follow` last found the visitor."""

    open: Key | None = None
    # The upload that was open last.
    last: int = 0
    # The open photo's settings, and the arrival that the visit was at.
    seen: Settings = field(default_factory=dict)
    arrival: tuple[str, int] = ("", 0)


def entries() -> dict[Key, Entry]:
    """Return every photo that can be opened, the oldest first."""
    return uploads.get("album") or {}


def bookmark() -> Bookmark:
    """Return which photo is open."""
    return state.finished("bookmark", None) or Bookmark()


def new_number() -> int:
    """Return a number for an upload. Counting would let an old address name a new visit's photo."""
    return 1 + secrets.randbelow(FILE_NUMBERS)


def untouched(kind: str) -> Settings:
    """Return a photo's own settings before any change, if it is to be saved in this format."""
    return {name: DEFAULTS[name] for name in OWN} | {"format": kind}


def follow() -> None:
    """Note the visitor's changes for the open photo, and turn to another if one is now named.

    Call it before an address is read, which would replace those changes, and again after.
    """
    # Acting for the visit, this cannot be stopped halfway by a newer run.
    with state.acting_for(visit := state.visit()):
        mark, settings = bookmark(), visit.settings
        is_addressed = mark.arrival != (visit.session, visit.arrivals)
        if mark.open and not is_addressed:
            _note(mark.open, mark.seen)
        if (key := _named(mark)) != mark.open:
            changes = _turn_to(key)
            if is_addressed:
                # The address holds the public settings of that step.
                changes = {name: one for name, one in changes.items() if FIELDS[name].private}
            visit.settings, visit.version = settings | changes, visit.version + 1
        _mark(key, visit.settings)


def _named(mark: Bookmark) -> Key | None:
    photo = state.settings()["photo"]
    if photo == "upload":
        return state.settings()["file"] or mark.last or None
    return photo if photo in samples.BLURRED else None


def _mark(key: Key | None, settings: Settings) -> None:
    visit, seen = state.visit(), {name: settings[name] for name in OWN}
    last = key if isinstance(key, int) and key in entries() else bookmark().last
    state.finish("bookmark", None, Bookmark(key, last, seen, (visit.session, visit.arrivals)))


def _put(key: Key, entry: Entry) -> None:
    state.visit().uploads.setdefault("album", {})[key] = entry


def _note(key: Key, seen: Settings) -> None:
    """Give a photo the settings that have been changed for it, and the file that they call for."""
    own, entry = {name: state.settings()[name] for name in OWN}, entries().get(key)
    # A sample needs an entry only for what its address cannot hold.
    is_marked = any(own[name] != DEFAULTS[name] for name in OWN if FIELDS[name].private)
    if entry is None and isinstance(key, str) and is_marked:
        entry = Entry(key, None, own)
    if entry:
        slot = blur.NEEDS.get(own["fix"], ("",))[0]
        files = entry.files | ({slot: uploads.get(slot)} if uploads.get(slot) else {})
        _put(key, replace(entry, settings=entry.settings if own == seen else own, files=files))


def _turn_to(key: Key | None) -> Settings:
    """Give the page a photo and its files, and return its settings. One that is gone has none."""
    held, entry = state.visit().uploads, entries().get(key or 0)
    kind = _chosen_format() or DEFAULTS["format"]
    held.pop("sharp", None)
    for slot in current.SHOWN_PLANE, current.FIRST_PLANE:
        state.drop(slot)
    if isinstance(key, int):
        held.pop("photo", None)
    if entry is None:
        return current.FRESH | {"format": kind, "keep_location": False}
    held.update(entry.files | ({"photo": entry.source} if isinstance(entry.source, Photo) else {}))
    return current.FRESH | entry.settings


def show(photo: str, number: int = 0, new: Entry | None = None) -> None:
    """Turn to a sample, an upload or the batch's list. `new` is the entry if there is none yet."""
    if new and number not in entries():
        _put(number, new)
    state.change({"photo": photo, "file": number})
    follow()


def add(photo: Photo) -> Settings:
    """Take a new photo, and return the settings that open it. It is saved with no location."""
    follow()
    number, held = new_number(), entries()
    earlier = [key for key, one in held.items() if isinstance(one.source, Photo)]
    while weigh([held[key] for key in earlier]) > EARLIER_BYTES:
        del held[earlier.pop(0)]
    _put(number, Entry(photo.name, photo, untouched(_format_for(photo))))
    settings = _turn_to(number)
    _mark(number, settings)
    return settings | {"photo": "upload", "file": number}


def _chosen_format() -> str | None:
    """Return the format if the visitor or their link chose it, and not the open photo."""
    photo, kind = uploads.get("photo"), state.settings()["format"]
    is_open = photo and isinstance(bookmark().open, int)
    return None if kind == (usual_format(photo.planes) if is_open else DEFAULTS["format"]) else kind


def _format_for(new: Photo) -> str:
    """Return the file's own format, or one that was chosen if that loses nothing more of it."""
    stack, kind = new.planes, _chosen_format()
    usual = usual_format(stack)
    if kind is None or kind not in formats_for(stack):
        return usual
    return kind if set(export_notes(stack, kind)) <= set(export_notes(stack, usual)) else usual


def read_open() -> None:
    """Read the open photo if it is one of a batch. If that fails, go back to the list."""
    entry = entries().get(bookmark().open or 0)
    if not (entry and isinstance(entry.source, bytes)) or uploads.get("photo"):
        return
    try:
        with memory.worded(), jobs.working("Reading the file", jobs.FILES):
            photo = decoder.shared.read(read_own_photo, entry.name, entry.source)
        state.visit().uploads["photo"] = photo
    except DeblurError as error:
        show("batch")
        raise DeblurError(f"{entry.name} could not be opened. {error}") from None
