"""Tikhonov's minimiser at many weights, from one rational Krylov space.

The minimiser changes smoothly with the weight, so those at a few weights span nearly all of those
between. Going down from the largest weight, each of the few is projected on the space so far, and
what conjugate gradients then add to it joins the space. Every weight is solved within the result.

References:
Lampe, Reichel and Voss, "Large-scale Tikhonov regularization via reduction by orthogonal
    projection", 2012.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..arrays.images import Array, dot
from ..arrays.running import Progress, stage, stages
from ..operators.penalty import Penalty
from .least_squares import LeastSquares


@dataclass(frozen=True)
class Effort:
    """The largest factor between weights that extend the space, and how far each is refined.

    `settled` is as for `LeastSquares.rough_correction`.
    """

    spacing: float
    settled: float


# This keeps a restoration's PSNR within a few hundredths of a decibel of a separate solve's.
FULL = Effort(spacing=8, settled=5e-5)
# A direction this much weaker than the strongest is rounding error.
WEAKEST = 1e-12


class SharedSpace:
    """Scenes v that span the space, with their products vᵀKᵀKv, vᵀLᵀLv and vᵀKᵀg."""

    def __init__(self, penalty: Penalty, observed: Array, room: int) -> None:
        self.blur, self.penalty, self.observed, self.size = penalty.blur, penalty, observed, 0
        self.basis = np.empty((room, len(observed), *self.blur.scene_shape), observed.dtype)
        self.fit, self.rough = np.zeros((2, room, room))
        self.data = np.zeros(room)

    def add(self, scene: Array) -> None:
        """Extend the space by a scene."""
        new, blurred = self.size, self.blur.forward(scene)
        self.basis[new], self.size = scene, new + 1
        self.data[new] = dot(blurred, self.observed)
        normals = self.blur.adjoint(blurred), self.penalty.normal(scene)
        for products, normal in zip((self.fit, self.rough), normals, strict=True):
            row = [dot(old, normal) for old in self.basis[: self.size]]
            products[new, : self.size] = products[: self.size, new] = row

    def minimiser(self, weight: float) -> Array:
        """Return the scene in the space with the least ‖K f − g‖² + weight · ‖L f‖²."""
        used = slice(self.size)
        system = (self.fit + weight * self.rough)[used, used]
        scale = np.maximum(np.diag(system), 1e-300) ** -0.5
        scaled = system * np.outer(scale, scale)
        amounts = scale * np.linalg.lstsq(scaled, scale * self.data[used], WEAKEST)[0]
        return np.einsum("k,k...->...", amounts.astype(self.basis.dtype), self.basis[used])


def minimisers(
    penalty: Penalty, weights: Array, observed: Array, progress: Progress, effort: Effort = FULL
) -> Iterator[Array]:
    """Build the space, and return an iterator over the scenes at the rising, positive `weights`."""
    anchors = _anchors(weights, effort.spacing)
    space = SharedSpace(penalty, observed, len(anchors))
    for weight, report in stages(stage(progress, 0, 0.8), anchors):
        start = space.minimiser(weight) if space.size else None
        system = LeastSquares(penalty, weight, observed, start, progress=report)
        change = system.rough_correction(effort.settled)
        space.add(change if space.size else system.start + change)
    return (space.minimiser(weight) for weight, _ in stages(stage(progress, 0.8, 1), weights))


def _anchors(weights: Array, spacing: float) -> list[float]:
    """Return as few of the rising weights as keep to the spacing, largest first, with both ends."""
    falling = weights[::-1].tolist()
    anchors = falling[:1]
    for weight, following in zip(falling[1:], [*falling[2:], 0], strict=True):
        if following * spacing < anchors[-1]:
            anchors.append(weight)
    return anchors
