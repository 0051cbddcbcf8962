"""Minimise ‖K f − g‖² + weight · ‖L f‖², matrix-free, on SciPy's Krylov solvers.

Every solver reports the same residual, ‖Kᵀg − (KᵀK + weight · LᵀL) f‖ / ‖Kᵀg‖, so that their
histories can be compared.

References:
Paige and Saunders, "LSQR: an algorithm for sparse linear equations and sparse least squares", 1982.
"""

import math

import numpy as np
from scipy import fft
from scipy.sparse import linalg

from ..arrays.images import Array, energy
from ..arrays.running import CORES, Progress, silent
from ..operators.penalty import Penalty
from .history import History, ratio, relative_change
from .preconditioner import Map, preconditioner

GMRES_RESTART = 20
# With fewer values than this, waking another thread takes longer than the transform.
LEAST_SHARED = 40_000


class LeastSquares:
    """One regularised least-squares problem. Run one of `cg`, `gmres` and `lsqr` on it."""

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
        self.scene = self.blur.guess(observed).copy() if start is None else start
        self.start = self.scene
        self.scale = energy(self.blur.adjoint(observed))
        self.history = History()

    def cg(self) -> Array:
        """Solve the normal equations by conjugate gradients."""
        approximate = self._preconditioner()
        newest, steps = self.start, 0

        def watch(residual: Array) -> Array:
            # CG hands each residual to its preconditioner, which saves computing it again.
            self._record(steps, newest, residual)
            return approximate(residual)

        def keep(correction: Array) -> None:
            nonlocal newest, steps
            newest, steps = self.start + self._shaped(correction), steps + 1

        with fft.set_workers(CORES if self.start.size >= LEAST_SHARED else 1):
            _, unfinished = linalg.cg(
                self._operator(self._normal),
                self._residual(self.start).ravel(),
                rtol=0,
                atol=self.tolerance * math.sqrt(self.scale),
                maxiter=self.limit,
                M=self._operator(watch),
                callback=keep,
            )
        self._record(steps, newest)
        self.history.finish(not unfinished)
        return self.scene

    def gmres(self) -> Array:
        """Solve the normal equations by restarted GMRES. The history has a point a restart."""
        operator, approximate = self._operator(self._normal), self._operator(self._preconditioner())
        self._record(0, self.start)
        while not self._settled():
            inner: list[float] = []
            correction, _ = linalg.gmres(
                operator,
                self._residual(self.scene).ravel(),
                rtol=0,
                atol=self.tolerance * math.sqrt(self.scale),
                restart=GMRES_RESTART,
                maxiter=1,
                M=approximate,
                callback=inner.append,
                callback_type="pr_norm",
            )
            steps = self.history.steps[-1] + max(len(inner), 1)
            self._record(steps, self.scene + self._shaped(correction))
        return self.scene

    def lsqr(self) -> Array:
        """Solve the augmented system [K; √weight · L] f ≈ [g; 0] by LSQR.

        SciPy's LSQR shows no iterates, so the history comes from runs of 1, 2, 4, ... steps.
        """
        root, split = math.sqrt(self.weight), self.observed.size
        undo = self._preconditioner(root=True)
        rough = self.penalty.forward(self.start)

        def stacked(scene: Array) -> Array:
            parts = self.blur.forward(scene), root * self.penalty.forward(scene)
            return np.concatenate([part.ravel() for part in parts])

        def forward(vector: Array) -> Array:
            self._report()
            return stacked(undo(self._shaped(vector)))

        def adjoint(vector: Array) -> Array:
            vector = vector.astype(self.start.dtype, copy=False)
            scene = self.blur.adjoint(vector[:split].reshape(self.observed.shape))
            scene += root * self.penalty.adjoint(vector[split:].reshape(rough.shape))
            return undo(scene).ravel()

        shape = split + rough.size, self.start.size
        system = linalg.LinearOperator(shape, forward, adjoint, dtype=self.start.dtype)
        remainder = -stacked(self.start)
        remainder[:split] += self.observed.ravel()
        self._record(0, self.start)
        steps = 1
        while not self._settled():
            found, _, used, *_ = linalg.lsqr(
                system, remainder, atol=self.tolerance / 10, btol=0, conlim=0, iter_lim=steps
            )
            self._record(used, self.start + undo(self._shaped(found)))
            if used < steps:
                self.history.finish(True)
                break
            steps = min(2 * steps, self.limit)
        return self.scene

    def _normal(self, scene: Array) -> Array:
        product = self.blur.normal(scene)
        product += self.weight * self.penalty.adjoint(self.penalty.forward(scene))
        return product

    def _residual(self, scene: Array) -> Array:
        # Subtracting before Kᵀ lets the blur damp the rounding, which a small weight would amplify.
        residual = self.blur.adjoint(self.observed - self.blur.forward(scene))
        residual -= self.weight * self.penalty.adjoint(self.penalty.forward(scene))
        return residual

    def _preconditioner(self, root: bool = False) -> Map:
        return preconditioner(self.penalty, self.weight, root) if self.precondition else np.copy

    def _shaped(self, vector: Array) -> Array:
        return vector.reshape(self.start.shape).astype(self.start.dtype, copy=False)

    def _operator(self, apply: Map) -> linalg.LinearOperator:
        shape, dtype = (self.start.size,) * 2, self.start.dtype
        return linalg.LinearOperator(shape, lambda v: apply(self._shaped(v)).ravel(), dtype=dtype)

    def _record(self, step: int, iterate: Array, residual: Array | None = None) -> None:
        scene = self._shaped(iterate)
        if residual is None:
            residual = self._residual(scene)
        change = relative_change(scene, self.scene)
        self.history.record(step, ratio(energy(residual), self.scale), change)
        self.scene = scene
        self._report()

    def _report(self) -> None:
        first, last = (max(self.history.residual[n], self.tolerance) for n in (0, -1))
        gained = math.log(first / last) / math.log(2 * first / self.tolerance)
        self.progress(min(1.0, max(gained, self.history.steps[-1] / self.limit)))

    def _settled(self) -> bool:
        # Rounding keeps the true residual a little above what the recurrences aim for.
        converged = self.history.residual[-1] <= 2 * self.tolerance
        self.history.finish(converged)
        return converged or self.history.steps[-1] >= self.limit
