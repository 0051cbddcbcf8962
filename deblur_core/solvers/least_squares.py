"""Minimise ‖K f − g‖² + weight · ‖L f‖², matrix-free, by CG, GMRES or LSQR.

Every solver reports the same residual, ‖Kᵀg − (KᵀK + weight · LᵀL) f‖ / ‖Kᵀg‖, so that their
histories can be compared.
"""

import math
from collections import deque
from collections.abc import Iterator
from itertools import islice

import numpy as np
from scipy import fft

from ..arrays.images import Array, dot, energy
from ..arrays.running import CORES, Progress, silent
from ..operators.penalty import Penalty
from . import krylov
from .history import History, ratio, relative_change
from .preconditioner import Map, preconditioner

# Preconditioned GMRES keeps its directions in this many bytes, and always keeps at least this many.
GMRES_BYTES = 250_000_000
LEAST_DIRECTIONS = 20
# With fewer values than this, waking another thread takes longer than the transform.
LEAST_SHARED = 40_000


class LeastSquares:
    """One regularised least-squares problem. Run `solve` or `iterates` on it, once."""

    def __init__(
        self,
        penalty: Penalty,
        weight: float,
        observed: Array,
        start: Array | None = None,
        precondition: bool = True,
        limit: int | None = None,
        progress: Progress = silent,
    ) -> None:
        self.blur, self.penalty, self.weight = penalty.blur, penalty, weight
        self.observed, self.precondition, self.progress = observed, precondition, progress
        precise = observed.dtype == np.float64
        self.tolerance = 1e-12 if precise else 1e-6
        self.limit = limit or (3000 if precise else 300)
        self.start = self.blur.guess(observed).copy() if start is None else start
        self.scene = self.start
        self.history = History()

    def solve(self, solver: str = "cg") -> Array:
        """Return the minimiser, or the last iterate within the limit."""
        with fft.set_workers(CORES if self.start.size >= LEAST_SHARED else 1):
            deque(self.iterates(solver), maxlen=0)
        return self.scene

    def iterates(self, solver: str) -> Iterator[Array]:
        """Yield the scene after each step, and write the history.

        "cg" and "gmres" work on the normal equations, and "lsqr" on the augmented system.
        """
        history, scale = self.history, energy(self.blur.adjoint(self.observed))
        residual = self._residual(self.start)
        history.record(0, ratio(energy(residual), scale), 0.0)
        steps = {"cg": self._cg, "gmres": self._gmres, "lsqr": self._lsqr}[solver](residual)
        # LSQR's residual is worked out afresh, and rounding keeps that above a recurrence's.
        enough = self.tolerance * (2 if solver == "lsqr" else 1)
        is_done = history.residual[0] <= enough
        while not is_done and history.steps[-1] < self.limit:
            self._report()
            if (step := next(steps, None)) is None:
                is_done = True
                break
            scene, residual = step
            change = relative_change(scene, self.scene)
            history.record(history.steps[-1] + 1, ratio(energy(residual), scale), change)
            self.scene, is_done = scene, history.residual[-1] <= enough
            yield scene
        history.finish(is_done)

    def rough_correction(self, settled: float) -> Array:
        """Return what CG adds to the start, until two steps lower the objective by little.

        Little is the share `settled` of ‖K f − g‖², which shrinks with the noise and the weight as
        the restoration's own error does. Nothing is recorded.
        """
        unexplained = self.observed - self.blur.forward(self.start)
        residual, least = self._residual(self.start, unexplained), settled * energy(unexplained)
        total, falls = np.zeros_like(residual), []
        for change, rest in islice(self._changes(residual), self.limit):
            falls.append(dot(change - total, residual))
            total, residual = change, rest
            self.progress(len(falls) / self.limit)
            if len(falls) > 1 and sum(falls[-2:]) < least:
                break
        return total

    def _changes(self, residual: Array) -> Iterator[tuple[Array, Array]]:
        # The small change is summed apart from the start, so that rounding does not swamp it.
        zero = np.zeros_like(residual)
        return krylov.conjugate_gradients(self._normal, self._preconditioner(), zero, residual)

    def _cg(self, residual: Array) -> Iterator[tuple[Array, Array]]:
        return ((self.start + change, rest) for change, rest in self._changes(residual))

    def _gmres(self, residual: Array) -> Iterator[tuple[Array, Array]]:
        room = max(LEAST_DIRECTIONS, GMRES_BYTES // (2 * residual.nbytes))
        zero, memory = np.zeros_like(residual), room if self.precondition else 1
        steps = krylov.gmres(self._normal, self._preconditioner(), zero, residual, memory)
        return ((self.start + correction, rest) for correction, rest in steps)

    def _lsqr(self, _residual: Array) -> Iterator[tuple[Array, Array]]:
        """Work on [K; √weight · L] f ≈ [g; 0], with the two parts' rows laid end to end."""
        root, undo = math.sqrt(self.weight), self._preconditioner(root=True)
        rough_shape = self.penalty.forward(self.start).shape

        def stacked(scene: Array) -> Array:
            parts = self.blur.forward(scene), root * self.penalty.forward(scene)
            return np.concatenate([part.ravel() for part in parts])

        def adjoint(vector: Array) -> Array:
            fitted, rough = np.split(vector, [self.observed.size])
            scene = self.blur.adjoint(fitted.reshape(self.observed.shape))
            return undo(scene + root * self.penalty.adjoint(rough.reshape(rough_shape)))

        remainder = -stacked(self.start)
        remainder[: self.observed.size] += self.observed.ravel()
        for correction in krylov.lsqr(lambda v: stacked(undo(v)), adjoint, remainder):
            scene = self.start + undo(correction)
            yield scene, self._residual(scene)

    def _normal(self, scene: Array) -> Array:
        product = self.blur.normal(scene)
        product += self.weight * self.penalty.normal(scene)
        return product

    def _residual(self, scene: Array, unexplained: Array | None = None) -> Array:
        if unexplained is None:
            unexplained = self.observed - self.blur.forward(scene)
        # Subtracting before Kᵀ lets the blur damp the rounding, which a small weight would amplify.
        residual = self.blur.adjoint(unexplained)
        residual -= self.weight * self.penalty.normal(scene)
        return residual

    def _preconditioner(self, root: bool = False) -> Map:
        return preconditioner(self.penalty, self.weight, root) if self.precondition else np.copy

    def _report(self) -> None:
        first, last = (max(self.history.residual[n], self.tolerance) for n in (0, -1))
        gained = math.log(first / last) / math.log(2 * first / self.tolerance)
        self.progress(min(1.0, max(gained, self.history.steps[-1] / self.limit)))
