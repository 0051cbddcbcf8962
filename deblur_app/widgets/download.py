"""A button that downloads a file from the visitor's own offers."""

from collections.abc import Callable

from ..serving import downloads
from ..visit import state
from .component import component

_mount = component("download")


def download_button(
    key: str,
    label: str,
    name: str,
    make: Callable[[], bytes],
    primary: bool = False,
    help: str = "",
    pending: Callable[[], state.Step | None] | None = None,
) -> None:
    """Draw the button. `make` is called on a click, on a thread that has no page.

    For as long as `pending` gives a step, the click waits and shows that.
    """
    downloads.offer(key, state.Download(name, make, pending=pending))
    offer_button(key, label, primary, help)


def offer_button(key: str, label: str, primary: bool = False, help: str = "") -> None:
    """Draw the button for a file that is on offer already."""
    shown = {"label": label, "primary": primary, "help": help}
    _mount(
        key=f"download.{key}",
        data={"token": state.visit().token, "key": key, **shown},
        width="content",
    )
