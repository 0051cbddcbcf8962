"""The linked image viewer. At rest it shows exact pixels; during a drag, quick JPEG drafts."""

import io
import json
import struct
from collections.abc import Callable, Hashable, Sequence
from dataclasses import asdict, dataclass
from typing import Any
from urllib.parse import urlsplit

import numpy as np
import streamlit as st
from PIL import Image

from deblur_core.images import Array, as_image, quantise

from .. import state
from ..cache import digest
from .component import component, on_trigger

_mount = component("viewer")


@dataclass(frozen=True)
class Mark:
    """An "ellipse", "box" or "line" from one corner to another, in fractions of the image."""

    shape: str
    at: tuple[float, float, float, float]
    label: str = ""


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


@dataclass(frozen=True)
class Figure:
    """A number shown under the images, with a smaller one beside it."""

    name: str
    value: str
    beside: str = ""
    help: str = ""


def viewer(
    name: str,
    panels: Sequence[Panel],
    figures: Sequence[Figure] = (),
    *,
    columns: int = 4,
    tall: int = 60,
    wipe: tuple[int, int] | None = None,
    wiped: bool = False,
    plain: bool = False,
    look: tuple[float, float, float] | None = None,
    pick: tuple[str, Callable[[list[float]], object]] | None = None,
) -> None:
    """Draw the panels with one zoom and pan, each at most `tall` per cent of the window's height.

    `wipe` names the panels of a before/after wipe, and `wiped` opens on it. `plain` leaves out the
    buttons. `look` is a zoom and a centre to go to. `pick` is "line" or "box" with a function,
    which gets the corners that the visitor drags out.
    """
    key, visit = f"viewer.{name}", state.visit()
    # What the browser holds. If a frame never got there, it says so and all is sent again.
    held: set[str] = st.session_state.get(f"held.{key}", set())
    shown, images, payloads = [], [], []
    for panel in panels:
        exact = digest(repr(panel.key).encode())[:24]
        draft = visit.dragging and exact not in held and not panel.blocky
        identity = f"{exact} draft" if draft else exact
        if identity not in held:
            pixels = panel.image() if callable(panel.image) else panel.image
            kind, payload = _encode(pixels, draft)
            size = {"width": pixels.shape[1], "height": pixels.shape[0], "length": len(payload)}
            images.append({"id": identity, "type": kind, **size})
            payloads.append(payload)
        marks = [asdict(mark) for mark in panel.marks]
        shown.append(
            {
                "id": identity,
                "title": panel.title,
                "note": panel.note,
                "marks": marks,
                "blocky": panel.blocky,
            }
        )
    frame = {"viewer": name, "serial": visit.runs, "panels": shown, "images": images}
    frame |= {"figures": [asdict(figure) for figure in figures], "pick": pick and pick[0]}
    frame |= {
        "columns": columns,
        "tall": tall,
        "wipe": wipe,
        "wiped": wiped,
        "plain": plain,
        "look": look,
    }
    header = json.dumps(frame).encode()
    _mount(
        key=key,
        data=b"".join([struct.pack("<I", len(header)), header, *payloads]),
        on_lost_change=lambda: st.session_state.pop(f"held.{key}", None),
        on_picked_change=on_trigger(key, "picked", pick[1] if pick else id),
    )
    st.session_state[f"held.{key}"] = {panel["id"] for panel in shown}


def _encode(image: Array, draft: bool) -> tuple[str, bytes]:
    pixels = (
        image
        if image.dtype == np.uint8
        else quantise(image if image.dtype.kind == "f" else as_image(image))
    )
    if not draft and urlsplit(st.context.url or "").hostname in ("localhost", "127.0.0.1", "::1"):
        # On one machine, compressing costs more time than it saves.
        return "raw", pixels.tobytes()
    buffer = io.BytesIO()
    options: dict[str, Any] = {"quality": 90, "subsampling": 0}
    if not draft:
        options = {"lossless": True, "quality": 0, "method": 0}
    kind = "jpeg" if draft else "webp"
    Image.fromarray(pixels).save(buffer, kind, **options)
    return f"image/{kind}", buffer.getvalue()
