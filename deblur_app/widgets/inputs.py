"""Streamlit's own inputs, bound to settings.

The visit owns each value. A widget only shows it, and reports the visitor's changes.
"""

import secrets
from collections.abc import Callable, Collection
from typing import Any

import streamlit as st

from ..serving.precedence import give_way
from ..visit import state
from ..visit.fields import Option
from ..visit.settings import FIELDS


def bound(
    key: str, value: Any, changed: Callable[[Any], object], argument: str = "value"
) -> dict[str, Any]:
    """Return the arguments that make a widget show `value` and report changes.

    `argument` is the widget's name for the value that it starts with.

    Streamlit can set a widget's value, but says so in one run only. A browser that misses that run
    keeps another value, and later reports it as the visitor's choice. So a widget is never set.
    Every run gives it the value to start with, and one that holds any other is replaced.
    """
    give_way()
    record = f"shown.{key}"
    widget, shown = st.session_state.get(record, (key, value))
    if shown != value or st.session_state.get(widget, value) != value:
        widget = f"{key}.{secrets.token_hex(4)}"
    st.session_state[record] = widget, value

    def report() -> None:
        new = st.session_state.get(widget, value)
        if st.session_state[record][0] == widget:
            st.session_state[record] = widget, new
        changed(new)

    return {"key": widget, "on_change": report, argument: value}


def _setting(
    name: str,
    labelled: bool = True,
    changed: Callable[[Any], object] | None = None,
    argument: str = "value",
) -> dict[str, Any]:
    field, value = FIELDS[name], state.settings()[name]
    value = list(value) if isinstance(value, tuple) else value
    changed = changed or (lambda new: state.change({name: new}))
    label = {"label": field.label, "label_visibility": "visible" if labelled else "collapsed"}
    return {"help": field.help or None, **label, **bound(f"input.{name}", value, changed, argument)}


def _options(name: str, without: Collection[str] = ()) -> dict[str, Any]:
    field = FIELDS[name]
    assert isinstance(field, Option)
    current = state.settings()[name]
    names = [option for option in field.options if option not in without or option == current]
    return {"options": names, "format_func": field.options.get}


def select(
    name: str,
    without: Collection[str] = (),
    width: int | None = None,
    labelled: bool = True,
    changed: Callable[[str], object] | None = None,
    label: str = "",
) -> str:
    """Draw a drop-down list, and return the choice. `changed` takes over applying a new one."""
    given = _setting(name, labelled, changed) | _options(name, without)
    given["label"] = label or given["label"]
    index = given["options"].index(given.pop("value"))
    st.selectbox(**given, index=index, filter_mode=None, width=width or "stretch")
    return state.settings()[name]


def buttons(
    name: str,
    wrap: bool | None = None,
    labelled: bool = True,
    without: Collection[str] = (),
    disabled: bool = False,
) -> str:
    """Draw a row of buttons of which one is on, and return the choice."""
    given = _setting(name, labelled, argument="default") | _options(name, without)
    st.segmented_control(**given, required=True, wrap=wrap, disabled=disabled)
    return state.settings()[name]


def tabs(name: str) -> str:
    """Draw the switch between a page's views. Only the one returned is computed."""
    return buttons(name, wrap=True, labelled=False)


def several(name: str, labelled: bool = True) -> tuple[str, ...]:
    """Draw buttons of which any may be on, and return those that are."""
    given = _setting(name, labelled, argument="default") | _options(name)
    st.pills(**given, selection_mode="multi", wrap=True)
    return state.settings()[name]


def toggle(name: str) -> bool:
    """Draw a switch, and return whether it is on."""
    st.toggle(**_setting(name))
    return state.settings()[name]


def checkbox(name: str) -> bool:
    """Draw a box to tick, and return whether it is ticked."""
    st.checkbox(**_setting(name))
    return state.settings()[name]


def folded(label: str, key: str, expanded: bool = False) -> Any:
    """Return an expander. Fill it only if its `open` is true, so that it is free while closed."""
    return st.expander(label, expanded, key=f"folded.{key}", on_change="rerun")
