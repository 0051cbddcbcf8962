"""Sliders for numeric settings, which send while they are dragged."""

from collections.abc import Collection, Mapping
from typing import Any

import streamlit as st

from ..visit import state
from ..visit.cache import digest
from ..visit.fields import Number
from ..visit.settings import FIELDS
from .component import component, on_trigger

_mount = component("sliders")


def sliders(
    *names: str,
    fields: Mapping[str, Number] | None = None,
    values: Mapping[str, Any] | None = None,
    ladders: Collection[str] = (),
    disabled: bool = False,
) -> None:
    """Draw a slider for each setting.

    `fields` overrides a setting's label or range, and `values` what it shows, as where a rule
    has chosen the number. Those named in `ladders` fetch drafts from the page's live viewer when
    they are approached.
    """
    key, settings = f"sliders.{names[0]}", state.settings() | dict(values or {})
    specs = []
    for name in names:
        field = (fields or {}).get(name, FIELDS[name])
        assert isinstance(field, Number)
        value = settings[name] if not isinstance(settings[name], str) else field.low
        shown = {
            part: getattr(field, part) for part in ("label", "help", "low", "high", "step", "log")
        }
        value, ladder = min(max(value, field.low), field.high), name in ladders and _context(name)
        specs.append(shown | {"name": name, "value": value, "ladder": ladder, "disabled": disabled})

    def moved(sent: dict[str, Any]) -> None:
        st.session_state[f"stamp.{key}"] = sent["stamp"]
        changes = {name: value for name, value in sent["changes"].items() if name in names}
        state.visit().catching_up = not changes
        state.change(changes, dragging=bool(sent["live"]))

    data = {"sliders": specs, "stamp": st.session_state.get(f"stamp.{key}")}
    _mount(key=key, data=data, on_moved_change=on_trigger(key, "moved", moved))


def _context(name: str) -> str:
    """Return a key for all else that a slider's pictures depend on."""
    visit = state.visit()
    files = {slot: id(file) for slot, file in visit.uploads.items()}
    return digest(repr((visit.token, visit.page, files, visit.settings | {name: 0})).encode())[:16]
