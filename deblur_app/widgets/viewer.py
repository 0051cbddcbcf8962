"""The linked image viewer. At rest it shows exact pixels; during a drag, quick JPEG drafts."""

import io
import json
import struct
from collections.abc import Callable, Hashable, Sequence
from dataclasses import asdict, dataclass
from typing import Any

import numpy as np
from PIL import Image

from deblur_core import report
from deblur_core.arrays.images import Array, as_image, quantise

from ..serving import live
from ..visit import state
from ..visit.cache import digest
from . import saving
from .component import component, on_trigger

_mount = component("viewer")

# The marks that a saved figure has too, each with its shape there.
OUTLINES = {"ellipse": "ellipse", "box": "box", "line": "line", "path": "line"}


@dataclass(frozen=True)
class Mark:
    """An "ellipse", "box" or "line" between two corners, or a "path": x, y as fractions.

    "paint" has a radius after each x and y, as `Layout.brush` does.
    A "kernel" fills the box between two corners with `shades`: rows of digits, 9 the brightest.
    """

    shape: str
    at: tuple[float, ...]
    label: str = ""
    shades: tuple[str, ...] = ()


@dataclass(frozen=True)
class Scale:
    """A colour bar, and what its two ends stand for. A spectrum has `axes` in cycles a pixel."""

    colours: Sequence[str]
    low: str
    high: str
    axes: bool = True


@dataclass(frozen=True)
class Panel:
    """One image. `key` stands for its pixels, which are made and sent only when it changes."""

    title: str
    key: Hashable
    image: Array | Callable[[], Array]
    note: str = ""
    marks: tuple[Mark, ...] = ()
    # Show each pixel as a square at any size, as suits a kernel.
    blocky: bool = False
    # Given for a picture whose colours stand for numbers.
    scale: Scale | None = None
    # Given for a finer copy of a part of another panel: that panel's index, and the part's corners.
    inset: tuple[int, tuple[float, ...]] | None = None


@dataclass(frozen=True)
class Figure:
    """A number shown under the images, with a smaller one beside it."""

    name: str
    value: str
    beside: str = ""
    help: str = ""
    # The panel that it scores, and so stands under. Without one it joins a row under them all.
    under: int | None = None


@dataclass(frozen=True)
class Layout:
    """How a viewer shows its panels."""

    columns: int = 4
    # A panel is at most this per cent of the window's height.
    tall: int = 60
    # The two panels of a before/after wipe, and whether the viewer opens on it.
    wipe: tuple[int, int] | None = None
    wiped: bool = False
    # Leave out the buttons, Save among them.
    plain: bool = False
    # A zoom and a centre to go to.
    look: tuple[float, float, float] | None = None
    # Let the visitor drag out a "line", a "box", a "path" or "paint", or tap a "point". A "thing"
    # is tapped too, but dragging still wipes and pans. A finger scrolls the page, and draws only
    # on a pad for a "path", with a tool `in_hand`, or after the viewer's own button is pressed.
    pick: str | None = None
    # Whether they have just asked to pick, so that the viewer comes into sight and takes the focus.
    in_hand: bool = False
    # The radius of the paint, as a share of the longer side. An eraser's is negative.
    brush: float = 0
    # The left edges of the only parts that were changed. The wipe steps aside to show a new one.
    worked_on: tuple[float, ...] = ()
    # The one photo on its page can fill the screen, and be held to compare. The page saves it.
    alone: bool = False
    # On a phone, this panel stays in sight while the page scrolls.
    pin: int | None = None
    # The second row answers to the first, so a phone shows each pair side by side.
    paired: bool = False
    # The photo's pixels for each of the panels', if they hold a reduced copy.
    reduction: float = 1
    # A new subject sets the zoom and the wipe back.
    subject: str = ""


@dataclass(frozen=True)
class Content:
    """All that a live viewer shows. It is `quick` if it can be made afresh for every move."""

    panels: Sequence[Panel]
    layout: Layout
    figures: Sequence[Figure | None] = ()
    quick: bool = True
    # It will soon be replaced, so drafts will do.
    is_passing: bool = False


def viewer(
    name: str,
    panels: Sequence[Panel],
    layout: Layout,
    figures: Sequence[Figure] = (),
    picked: Callable[[list[float]], object] | None = None,
) -> None:
    """Draw the panels with one zoom and pan. `picked` gets the corners that are dragged out."""
    _show(name, _frame(name, Content(panels, layout, figures)), picked)


def redraw(name: str, content: Content) -> None:
    """Draw a viewer again in the same run, in the place that it had. It can only be looked at."""
    _show(name, _frame(name, content), None, key=f"viewer.{name}.again")


def live_viewer(
    name: str,
    make: Callable[[bool], Content],
    picked: Callable[[list[float]], object] | None = None,
    looked: Callable[[list[float]], object] | None = None,
) -> None:
    """Draw the page's one viewer that sliders can update with no rerun.

    `make(brief)` reads the settings itself and draws nothing. If `brief`, it may leave slow figures
    as None, which stay as the browser has them. `looked` gets the corners of what is in view once
    the visitor has zoomed in beyond a reduced copy.
    """
    describe = saving.describer()

    def render(brief: bool) -> bytes:
        version = state.visit().version
        content = make(brief)
        with saving.described_by(describe):
            return _frame(name, content, live.offer(render), version)

    _show(name, render(False), picked, looked)


def _show(
    name: str,
    packed: bytes,
    picked: Callable[[list[float]], object] | None,
    looked: Callable[[list[float]], object] | None = None,
    key: str = "",
) -> None:
    key = key or f"viewer.{name}"
    _mount(
        key=key,
        data=packed,
        # If a frame never got there, the browser says so and all its images are sent again.
        on_lost_change=lambda: state.visit().held.pop(name, None),
        on_picked_change=on_trigger(key, "picked", picked),
        on_looked_change=on_trigger(key, "looked", looked),
    )


def _frame(
    name: str, content: Content, token: str | None = None, version: int | None = None
) -> bytes:
    """Pack a viewer's message: a JSON header, then the images that the browser lacks.

    `token` opens the direct line, and `version` orders its frames.
    """
    visit = state.visit()
    held, shown, images, payloads = visit.held.get(name, set()), [], [], []
    # Compressing exactly is slow, so another machine gets a draft until the page catches up.
    hurried = content.is_passing or visit.dragging or not (state.is_in_a_run() or visit.is_local)
    for panel in content.panels:
        exact = digest(repr(panel.key).encode())[:24]
        draft = hurried and exact not in held and not panel.blocky
        identity = f"{exact} draft" if draft else exact
        if identity not in held:
            pixels = panel.image() if callable(panel.image) else panel.image
            kind, payload = _encode(pixels, draft)
            size = {"width": pixels.shape[1], "height": pixels.shape[0], "length": len(payload)}
            images.append({"id": identity, "type": kind, **size})
            payloads.append(payload)
        words = {
            "title": panel.title,
            "note": panel.note,
            "blocky": panel.blocky,
            "inset": panel.inset,
        }
        marks, scale = [asdict(mark) for mark in panel.marks], panel.scale and asdict(panel.scale)
        shown.append({"id": identity, "marks": marks, "scale": scale, **words})
    visit.held[name] = {str(panel["id"]) for panel in shown}
    header = {
        "viewer": name,
        "panels": shown,
        "images": images,
        "figures": [one and asdict(one) for one in content.figures],
        "saving": _offer(name, content),
    }
    line = {"token": token, "quick": content.quick, "version": version, "visit": visit.token[:6]}
    text = json.dumps({**header, **asdict(content.layout), **line}).encode()
    return b"".join([struct.pack("<I", len(text)), text, *payloads])


def _offer(name: str, content: Content) -> dict[str, Any] | None:
    """Offer each frame's pictures, so that what is saved never lags behind what is on show."""
    if content.layout.plain or content.layout.alone:
        return None
    scores = [one for one in content.figures if one]
    title = ", ".join(dict.fromkeys(panel.title for panel in content.panels))

    def strip(asked: saving.Asked) -> report.Strip:
        pictures = [
            _picture(panel, [one for one in scores if one.under == at])
            for at, panel in enumerate(content.panels)
            if not panel.inset
        ]
        return report.Strip(pictures, content.layout.columns, asked.get("close_up"))

    return saving.offer(name, title, strip, saving.STRIP)


def _picture(panel: Panel, scores: Sequence[Figure]) -> report.Picture:
    # A spectrum's axis has the unit, and on paper there is nothing to drag.
    note = "" if panel.note.startswith("drag ") else panel.note.removesuffix("cycles/px")
    told = [
        one.value if one.name == panel.title else f"{one.name}: {one.value}"
        for one in scores
        if one.value not in note.split(", ")
    ]
    scale, is_spectrum = panel.scale, bool(panel.scale and panel.scale.axes)
    return report.Picture(
        panel.title,
        panel.image() if callable(panel.image) else panel.image,
        ", ".join(filter(None, [note.rstrip(", "), *told])),
        report.ColourBar(scale.colours, scale.low, scale.high) if scale else None,
        [
            report.Outline(OUTLINES[mark.shape], mark.at, mark.label)
            for mark in panel.marks
            if mark.shape in OUTLINES
        ],
        is_spectrum,
        has_close_up=not panel.blocky,
    )


def _encode(image: Array, draft: bool) -> tuple[str, bytes]:
    pixels = (
        image
        if image.dtype == np.uint8
        else quantise(image if image.dtype.kind == "f" else as_image(image))
    )
    if not draft and state.visit().is_local:
        # On one machine, compressing costs more time than it saves.
        return "raw", pixels.tobytes()
    buffer = io.BytesIO()
    options: dict[str, Any] = {"quality": 90, "subsampling": 0}
    if state.visit().rung_seconds:
        # A ladder is some twenty pictures, none of which is seen for long.
        options = {"quality": 75}
    if not draft:
        options = {"lossless": True, "quality": 0, "method": 0}
    kind = "jpeg" if draft else "webp"
    Image.fromarray(pixels).save(buffer, kind, **options)
    return f"image/{kind}", buffer.getvalue()
