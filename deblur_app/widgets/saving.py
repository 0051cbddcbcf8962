"""The Save menu of a plot, a strip or a table. Nothing is drawn for print until it is asked for."""

import contextlib
from collections.abc import Callable, Iterator, Mapping
from contextvars import ContextVar
from typing import Any, NamedTuple

from deblur_core import report
from deblur_core.errors import check_choice

from ..serving import downloads
from ..visit import state
from .component import component
from .text import file_stem

_mount = component("save")

# Each menu's labels, by format.
PLOT = {"svg": "SVG", "png": "PNG, 300 dpi", "pdf": "PDF", "csv": "CSV"}
STRIP = {"png": "PNG", "svg": "SVG", "pdf": "PDF"}
TABLE = {"csv": "CSV", "md": "Markdown", "tex": "LaTeX"}

# What the browser sent with a click: the format, and how the thing is zoomed or sorted.
Asked = Mapping[str, Any]


class Caption(NamedTuple):
    """The settings that made a thing, by label, and any title to use in place of its own."""

    settings: Mapping[str, object]
    title: str = ""


# From a thing's name to its caption, or to None if it cannot be saved.
Describer = Callable[[str], Caption | None]
# A caption states only what it is given, so a page that says nothing gives nothing away.
_describer: ContextVar[Describer] = ContextVar("describer", default=lambda _name: Caption({}))


@contextlib.contextmanager
def described_by(describe: Describer) -> Iterator[None]:
    """Take the caption of each thing in this block from a function of its name."""
    before = _describer.set(describe)
    try:
        yield
    finally:
        _describer.reset(before)


def captioned(
    settings: Mapping[str, object], title: str = ""
) -> contextlib.AbstractContextManager[None]:
    """Give each thing in this block these settings, and no others."""
    return described_by(lambda _name: Caption(settings, title))


def off() -> contextlib.AbstractContextManager[None]:
    """Give nothing in this block a Save menu."""
    return described_by(lambda _name: None)


def describer() -> Describer:
    """Return what gives captions here, for a thing that is drawn again after the run."""
    return _describer.get()


def offer(
    name: str, title: str, make: Callable[[Asked], Any], formats: Mapping[str, str]
) -> dict[str, Any] | None:
    """Put a thing on offer, and return what its menu needs, or None if saving is off.

    `make` gives the thing as `dc.report` takes it. It is called on a click, with no page.
    """
    if (caption := describer()(name)) is None:
        return None
    title, settings = caption.title or title, dict(caption.settings)

    def chosen(asked: Asked) -> state.Download:
        format, width = asked.get("format", ""), report.PAGE_CM if asked.get("wide") else None
        check_choice("format", format, formats)
        return state.Download(
            f"{file_stem(f'{name}.{format}')}.{format}",
            lambda: report.render(make(asked), format, title, settings, width),
        )

    # A strip and a table can share a name.
    key = f"save.{name}.{next(iter(formats))}"
    usual = chosen({"format": next(iter(formats))})
    downloads.offer(key, state.Download(usual.name, usual.make, chosen=chosen))
    shown = {"title": title, "caption": report.caption(title, settings)}
    return {"token": state.visit().token, "key": key, "formats": list(formats.items()), **shown}


def menu(name: str, title: str, make: Callable[[], Any], formats: Mapping[str, str]) -> None:
    """Draw the menu by itself, under a thing that has none of its own."""
    if offered := offer(name, title, lambda _asked: make(), formats):
        _mount(key=offered["key"], data=offered)
