"""The views of Private key, by the names that links give them."""

from . import attacks, experiment, files, grid


def view(name: str) -> None:
    """Draw one of them."""
    if name in ("lock", "unlock"):
        files.lock_or_unlock(name)
    else:
        {"experiment": experiment.experiment, "grid": grid.grid, "attack": attacks.attack}[name]()
