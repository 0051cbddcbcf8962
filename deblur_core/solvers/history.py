"""The record of an iterative run."""

import math
from dataclasses import dataclass, field

from ..arrays.images import Array, energy


@dataclass
class History:
    """The residual and the iterate's relative change after each of `steps`, and why it stopped."""

    steps: list[int] = field(default_factory=list)
    residual: list[float] = field(default_factory=list)
    change: list[float] = field(default_factory=list)
    stopped: str = ""
    converged: bool = True

    def record(self, step: int, residual: float, change: float) -> None:
        """Add one point."""
        self.steps.append(step)
        self.residual.append(residual)
        self.change.append(change)

    def finish(self, converged: bool, unit: str = "iteration") -> None:
        """Say in words whether the run settled or ran out."""
        count = self.steps[-1] if self.steps else 0
        done = f"{count} {unit}{'' if count == 1 else 's'}"
        self.converged = converged
        self.stopped = (
            f"Converged after {done}."
            if converged
            else f"Stopped at the limit of {done}, not yet converged."
        )


def ratio(squared: float, squared_whole: float) -> float:
    """Return one norm relative to another, given their squares. Nothing of nothing is 0."""
    return math.sqrt(squared / squared_whole) if squared_whole > 0 else float(squared > 0)


def relative_change(new: Array, old: Array) -> float:
    """Return ‖new − old‖ / ‖new‖."""
    return ratio(energy(new - old), energy(new))
