"""The Workshop's experiments, by the names that links give them."""

from . import guessing, learned, mistaken, row, turning

VIEWS = {
    "mistaken": mistaken.view,
    "row": row.view,
    "guessing": guessing.view,
    "learned": learned.view,
    "turning": turning.view,
}


def view(name: str) -> None:
    """Draw one of them."""
    VIEWS[name]()
