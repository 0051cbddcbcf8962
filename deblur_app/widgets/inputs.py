"""Streamlit's own inputs, bound to settings."""

from collections.abc import Callable, Collection
from typing import Any

import streamlit as st

from ..serving.precedence import give_way
from ..visit import state
from ..visit.fields import Option
from ..visit.settings import FIELDS


def bound(key: str, value: Any, changed: Callable[[Any], object]) -> dict[str, Any]:
    """Return the arguments that make a widget show `value` and report changes."""
    give_way()
    # On another page the browser builds the widget afresh, and has to be told its value again.
    arrival = state.visit().arrivals
    if st.session_state.get(key) != value or st.session_state.get(f"told.{key}") != arrival:
        st.session_state[key], st.session_state[f"told.{key}"] = value, arrival
    return {"key": key, "on_change": lambda: changed(st.session_state.get(key, value))}


def tell_again() -> None:
    """Have this run send each widget its value, for when the browser may have skipped a run."""
    for key in [key for key in st.session_state if str(key).startswith("told.")]:
        del st.session_state[key]


def _setting(
    name: str, labelled: bool = True, changed: Callable[[Any], object] | None = None
) -> dict[str, Any]:
    field, value = FIELDS[name], state.settings()[name]
    value = list(value) if isinstance(value, tuple) else value
    binding = bound(f"input.{name}", value, changed or (lambda new: state.change({name: new})))
    label = {"label": field.label, "label_visibility": "visible" if labelled else "collapsed"}
    return {"help": field.help or None, **label, **binding}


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
) -> str:
    """Draw a drop-down list, and return the choice. `changed` takes over applying a new one."""
    st.selectbox(
        **_setting(name, labelled, changed),
        **_options(name, without),
        filter_mode=None,
        width=width or "stretch",
    )
    return state.settings()[name]


def buttons(
    name: str,
    wrap: bool | None = None,
    labelled: bool = True,
    without: Collection[str] = (),
    disabled: bool = False,
) -> str:
    """Draw a row of buttons of which one is on, and return the choice."""
    options = _options(name, without)
    st.segmented_control(
        **_setting(name, labelled), **options, required=True, wrap=wrap, disabled=disabled
    )
    return state.settings()[name]


def tabs(name: str) -> str:
    """Draw the switch between a page's views. Only the one returned is computed."""
    return buttons(name, wrap=True, labelled=False)


def several(name: str, labelled: bool = True) -> tuple[str, ...]:
    """Draw buttons of which any may be on, and return those that are."""
    st.pills(**_setting(name, labelled), **_options(name), selection_mode="multi", wrap=True)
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
