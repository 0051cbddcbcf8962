"""Homework's screens, by the names that links give them."""

from . import desk, doing, marking, practice, setting

VIEWS = {"practice": practice.view, "do": doing.view, "set": setting.view, "mark": marking.view}


def view(name: str) -> None:
    """Draw one of them, once any answer that is on the bench has been kept."""
    desk.keep()
    if name != "do":
        desk.stand()
    VIEWS[name]()
