"""Help for those who use the keyboard alone, on every page."""

from .component import component

_mount = component("keyboard")


def keyboard() -> None:
    """Draw a short cut to the sliders that shows only when focused, and keep focus over reruns."""
    _mount(key="keyboard")
