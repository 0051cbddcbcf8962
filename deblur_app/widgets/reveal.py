"""Scrolling to a part of the page that the visitor would otherwise not see."""

from .component import component

_mount = component("reveal")


def reveal(name: str, container: str = "", occasion: object = None) -> None:
    """Scroll to the container with this key, or else to the top.

    That happens when this is first drawn, and again whenever the `occasion` is a new one.
    """
    _mount(key=f"reveal.{name}", data={"container": container, "occasion": repr(occasion)})
