"""One visitor's settings and files, kept from run to run and across pages."""

import contextlib
import math
import secrets
import weakref
from collections.abc import Callable, Hashable, Iterator
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Any, NamedTuple

import streamlit as st

from deblur_core import DeblurError

from . import internals
from .cache import VISITOR_BYTES, Cache, Value
from .settings import DEFAULTS, FIELDS, Settings


class Step(NamedTuple):
    """What some work is doing, in words, and the fraction of it that is done."""

    words: str
    fraction: float


@dataclass(frozen=True, eq=False)
class Download:
    """A file on offer: its name, what makes its bytes, and the visit's `version` that it is of.

    Until it can be made without a wait, `pending` says how far the work on it has got. If it
    comes in several forms, `chosen` gives the one that a request asks for.
    """

    name: str
    make: Callable[[], bytes]
    version: int = 0
    pending: Callable[[], Step | None] | None = None
    chosen: "Callable[[dict[str, Any]], Download] | None" = None


@dataclass(eq=False)
class Visit:
    """All that is kept for a visitor from run to run. It goes when their session does."""

    session: str = ""
    # Replaced, never altered, since another thread may be reading it. `version` counts changes.
    settings: Settings = field(default_factory=DEFAULTS.copy)
    version: int = 0
    page: str | None = None
    # What the address bar holds, and how often a link, a page or Back has led to a new address.
    link: dict[str, str] = field(default_factory=dict)
    arrivals: int = 0
    # Whether a change has been written to the address since the last arrival.
    has_moved_on: bool = False
    # Shown at the top of the page until the visitor's next change.
    complaints: list[str] = field(default_factory=list)
    # Why a file was refused, by its drop box's slot. It is shown under that box for as long.
    refusals: dict[str, str] = field(default_factory=dict)
    # What has become of an earlier visit, shown for as long.
    news: str = ""
    # Whether a slider is in mid-drag, so that a quick draft will do.
    dragging: bool = False
    uploads: dict[str, Any] = field(default_factory=dict)
    # Results that are too slow to make again, so they stay out of the cache, each with its key.
    finished: dict[str, tuple[Hashable, Any]] = field(default_factory=dict)
    cache: Cache = field(default_factory=lambda: Cache(VISITOR_BYTES))
    # By puzzle, the guesses that were handed in to the guessing game.
    guesses: dict[int, Any] = field(default_factory=dict)
    # By viewer, the images that the browser holds.
    held: dict[str, set[str]] = field(default_factory=dict)
    downloads: dict[str, Download] = field(default_factory=dict)
    # The browser shows this to use the direct line, to fetch a download, or after a reload.
    token: str = field(default_factory=secrets.token_urlsafe)
    render: Callable[[bool], bytes] | None = None
    catching_up: bool = False
    is_local: bool = False
    # Whether the tab has shown the token of an earlier visit, as it does after a reload.
    has_returned: bool = False
    # The tokens of the visits whose work this one took over.
    earlier: tuple[str, ...] = ()
    # The tab's last stamp, which is sent back to show that all before it has been taken in.
    heard: float | None = None
    # On the monotonic clock: since when it has had no connection, and when a closed tab's ends.
    away_since: float | None = None
    ends_at: float = math.inf
    # Set only on a copy that makes a ladder's rung: the seconds that it may take.
    rung_seconds: float | None = None

    def forget(self) -> None:
        """Drop the visitor's files and all that was made from them, and close their direct line."""
        visits.pop(self.token, None)
        self.uploads.clear()
        self.finished.clear()
        self.downloads.clear()
        self.cache.clear()


# Every visit that is still held, by its secret token.
visits: weakref.WeakValueDictionary[str, Visit] = weakref.WeakValueDictionary()
_outside_a_run: ContextVar[Visit | None] = ContextVar("visit", default=None)


def visit() -> Visit:
    """Return this visitor's state. This is also where a superseded run is stopped."""
    if found := _outside_a_run.get() or st.session_state.get("visit"):
        return found
    new = st.session_state["visit"] = Visit(session=internals.session_id())
    visits[new.token] = new
    return new


@contextlib.contextmanager
def acting_for(visitor: Visit) -> Iterator[None]:
    """Make `visit` give this one, on a thread that runs no page."""
    before = _outside_a_run.set(visitor)
    try:
        yield
    finally:
        _outside_a_run.reset(before)


def is_in_a_run() -> bool:
    """Return whether there is a page to draw on."""
    return _outside_a_run.get() is None


def remember(slot: Hashable, key: Hashable, make: Callable[[], Value]) -> Value:
    """Return a value from this visitor's own cache."""
    return visit().cache.get(slot, key, make)


def finished(slot: str, key: Hashable) -> Any:
    """Return the slot's finished result if it was made for this key. Any other is dropped."""
    results = visit().finished
    if slot in results and results[slot][0] != key:
        del results[slot]
    return results[slot][1] if slot in results else None


def finish(slot: str, key: Hashable, result: object) -> None:
    """Keep a result for `finished`."""
    visit().finished[slot] = key, result


def drop(slot: str) -> None:
    """Let go of a finished result."""
    visit().finished.pop(slot, None)


def settings() -> Settings:
    """Return this visitor's settings. Use `change` to alter them."""
    return visit().settings


def change(changes: dict[str, Any], dragging: bool = False) -> None:
    """Apply values from controls. Text is checked as a link's would be, and so is all else."""
    now = visit()
    now.complaints, now.news, now.dragging, changed = [], "", dragging, now.settings.copy()
    now.refusals = {}
    for name, value in changes.items():
        spec = FIELDS[name]
        try:
            changed[name] = spec.parse(value if isinstance(value, str) else spec.spell(value))
        except DeblurError as error:
            now.complaints.append(f"{spec.label} was left as it was. {error}")
    now.settings, now.version = changed, now.version + 1


def complaints() -> list[str]:
    """Return what has gone wrong with the visitor's latest input."""
    return visit().complaints
