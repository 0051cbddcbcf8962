"""The views of Compare, by the names that links give them."""

from .. import current
from . import profile, restorations, solvers

VIEWS = {
    "table": restorations.side_by_side,
    "difference": restorations.difference,
    "strengths": restorations.strengths,
    "profile": profile.profile,
    "laplacian": restorations.laplacians,
    "solvers": solvers.solvers,
}


def view(name: str) -> None:
    """Draw one of them."""
    VIEWS[name](current.experiment())
