"""Total variation by ADMM: minimise ½‖K f − g‖² + weight · TV(f) under any boundary.

The unknown lives on the blur's periodic grid, where one division of spectra updates it. Three
split variables carry what is not periodic: the gradient, the blurred scene (of which only the
frame is observed) and, for the reflect and zero boundaries, the rule that fills the margins.

References:
Almeida and Figueiredo, "Deconvolving images with unknown boundaries using the alternating direction
    method of multipliers", 2013.
"""

import numpy as np

from ..arrays import fourier
from ..arrays.images import Array, energy
from ..operators import gradient
from ..operators.blur import Blur

RELAXATION = 1.8
# Gradients are shrunk by this fraction of the image's spread at each step.
SHRINKAGE = 0.4


class TotalVariationSteps:
    """The state of one run. Call `step` until it has settled, then read `scene`.

    `joint` measures one gradient across all the planes, so that colours share their edges.
    `spread` stands in for the image's standard deviation, so that its tiles all step alike.
    A misfit beyond `outlier` is charged in proportion, not squared (Huber's loss).
    """

    def __init__(
        self,
        blur: Blur,
        observed: Array,
        weight: float,
        joint: bool = False,
        spread: float | None = None,
        outlier: float | None = None,
    ) -> None:
        self.blur, self.observed, self.joint = blur, observed, joint
        self.threshold = SHRINKAGE * (spread or max(float(observed.std()), 1e-3))
        self.stiffness = max(weight, 1e-12) / self.threshold
        self.whole = blur.boundary == "periodic" and outlier is None
        self.outlier = outlier
        self.data_stiffness = 1.0 if self.whole else min(1.0, max(0.02, self.stiffness**0.5))
        self.rule_stiffness = 0.0 if blur.wraps else 0.5 * self.stiffness**0.5 * self.data_stiffness
        self.divisor = 1 / (
            self.data_stiffness * blur.gain
            + self.stiffness * fourier.difference_symbol(blur.grid, observed.dtype)
            + self.rule_stiffness
        )
        self.grid = blur.extend(blur.guess(observed))
        self.spectrum = fourier.forward(self.grid)
        # Each state is a split variable plus its scaled multiplier (Douglas-Rachford form).
        self.edge_state = gradient.forward(self.grid, True)
        if self.whole:
            self.observed_spectrum = self.spectrum
            self.data_term = self.spectrum * blur.conjugate
        else:
            self.blurred = fourier.inverse(self.spectrum * blur.transfer, blur.grid)
            self.data_state = self.blurred.copy()
        if not blur.wraps:
            self.rule_state = self.grid.copy()
            self.copies = blur.fold(blur.extend(np.ones_like(observed)))
            self.inside = np.zeros_like(self.edge_state)
            blur.frame(self.inside[0])[..., :-1, :] = blur.frame(self.inside[1])[..., :-1] = 1

    @property
    def scene(self) -> Array:
        """The current f."""
        return self.grid if self.blur.wraps else self.blur.frame(self.grid)

    def misfit(self) -> float:
        """Return ‖K f − g‖² for the current f, without another transform."""
        if not self.whole:
            return energy(self.blur.frame(self.blurred) - self.observed)
        rest = self.spectrum * self.blur.transfer - self.observed_spectrum
        return fourier.energy(rest, self.blur.grid)

    def step(self) -> None:
        """Take one step."""
        blur = self.blur
        excess = self._excess_gradient()
        target = gradient.adjoint(self.edge_state - 2 * excess, True)
        target *= self.stiffness
        if not blur.wraps:
            ruled = blur.extend(blur.fold(self.rule_state.copy()) / self.copies)
            target += self.rule_stiffness * (2 * ruled - self.rule_state)
        spectrum = fourier.forward(target)
        if self.whole:
            spectrum += self.data_term
        else:
            state = blur.frame(self.data_state)
            correction = (self.observed - state) * (1 / (1 + self.data_stiffness))
            if self.outlier:
                most = self.outlier / self.data_stiffness
                np.clip(correction, -most, most, out=correction)
            mirrored = self.data_state.copy()
            blur.frame(mirrored)[...] += 2 * correction
            mirrored *= self.data_stiffness
            spectrum += fourier.forward(mirrored) * blur.conjugate
        spectrum *= self.divisor
        self.spectrum, self.grid = spectrum, fourier.inverse(spectrum, blur.grid)

        excess += gradient.forward(self.grid, True)
        _relax(self.edge_state, excess)
        if not self.whole:
            self.blurred = fourier.inverse(spectrum * blur.transfer, blur.grid)
            goal = self.blurred.copy()
            blur.frame(goal)[...] -= correction
            _relax(self.data_state, goal)
        if not blur.wraps:
            self.rule_state += RELAXATION * (self.grid - ruled)

    def _excess_gradient(self) -> Array:
        """Return what soft thresholding takes off the gradient."""
        state = self.edge_state if self.blur.wraps else self.edge_state * self.inside
        length = gradient.magnitude(state)
        if self.joint:
            length = np.sqrt(np.square(length).sum(axis=0))
        np.maximum(length, self.threshold, out=length)
        return state * np.divide(self.threshold, length, out=length)


def _relax(state: Array, goal: Array) -> None:
    """Move `state` past `goal` by the relaxation factor, overwriting both."""
    goal -= state
    goal *= RELAXATION
    state += goal
