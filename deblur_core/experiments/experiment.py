"""An original, a kernel and a degraded image, and all that can be measured with them."""

from collections.abc import Collection, Iterator
from copy import copy
from dataclasses import replace
from functools import cached_property
from typing import Any, Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .. import display, metrics, rules
from ..arrays import fourier
from ..arrays.alignment import Alignment
from ..arrays.images import Array, from_planes, to_grey, to_planes
from ..arrays.running import Progress, rising, silent, stage
from ..degrade import add_noise, blur, inner, sigma_for_snr
from ..errors import DeblurError, check_choice
from ..methods import Method, default_method
from ..methods.base import BEST, as_method
from ..methods.filtering import Filter
from ..operators.blur import BOUNDARIES
from ..restoration import Result, solve
from ..restoration.wrapping import wraps
from ..rules.curves import Truth
from ..rules.scenes import is_instant, is_shared
from ..solvers.history import History
from ..solvers.problem import Problem
from . import tables
from .inputs import as_data, kernel_for


class Experiment:
    """Blur an image, add noise, and measure how well each method undoes that.

    `image` is grey, colour, or a 1-D signal. The noise has the size `sigma`, on the scale where
    white is 1, or the ratio `snr_db`; with neither there is none. `noise` is its kind, as for
    `add_noise`. The rules are told σ, unless `known_noise` is false: then they estimate it.

    It has the `original`, `kernel`, `blurred` (before noise), `degraded`, `sigma` and `boundary`.
    Under the open boundary, `original` is the part that `degraded` shows.

    >>> import deblur_core as dc
    >>> steps = np.repeat([0.2, 0.8, 0.4, 0.6], 32)
    >>> experiment = dc.Experiment(steps, dc.kernels.gaussian(3), snr_db=40)
    >>> experiment.restore(dc.methods.Tikhonov("best", "h1")).psnr > experiment.psnr
    True
    """

    # Given where every score allows for a shift.
    _alignment: Alignment | None = None

    def __init__(
        self,
        image: ArrayLike,
        kernel: ArrayLike,
        *,
        snr_db: float | None = None,
        sigma: float | None = None,
        boundary: str = "periodic",
        seed: int = 0,
        noise: str = "gaussian",
        known_noise: bool = True,
    ) -> None:
        scene, is_signal = as_data(image, "image", True), np.ndim(image) == 1
        kernel = kernel_for(kernel, scene, is_signal)
        blurred = blur(scene, kernel, boundary)
        if snr_db is not None and sigma is not None:
            raise DeblurError("Give the noise level as either sigma or snr_db, and not as both.")
        if sigma is None:
            sigma = 0.0 if snr_db is None else sigma_for_snr(blurred, snr_db)
        degraded = add_noise(blurred, sigma, seed, kind=noise)
        if boundary == "open":
            scene = np.ascontiguousarray(inner(scene, kernel.shape))
        problem = Problem(degraded, kernel, boundary, sigma if known_noise else None)
        self._hold(problem, kernel, scene, blurred, float(sigma), is_signal)

    @classmethod
    def from_degraded(
        cls,
        degraded: ArrayLike,
        kernel: ArrayLike,
        original: ArrayLike | None = None,
        *,
        boundary: str = "auto",
        sigma: float | None = None,
        allow_shift: bool = False,
    ) -> Self:
        """Return the experiment on an image that was blurred elsewhere, with its `original` if any.

        `boundary` is as for `restore`. The noise is estimated unless `sigma` is given. The original
        has the degraded image's size, or the larger one from which an open blur gives that.
        With `allow_shift`, every score and the "best" strength allow for a shift, as `metrics.psnr`
        can. That suits a kernel that is only assumed, so there is then no bias or variance.
        """
        check_choice("boundary", boundary, (*BOUNDARIES, "auto"))
        data = as_data(degraded, "degraded image", original is not None)
        is_signal = np.ndim(degraded) == 1
        kernel = kernel_for(kernel, data, is_signal)
        if boundary == "auto":
            boundary = "periodic" if wraps(data, kernel) else "open"
        problem, scene, blurred = Problem(data, kernel, boundary, sigma), None, None
        if original is not None:
            scene = as_data(original, "original", True).astype(data.dtype, copy=False)
            if scene.shape == data.shape:
                blurred = None if boundary == "open" else blur(scene, kernel, boundary)
            elif inner(scene, kernel.shape).shape == data.shape:
                scene, blurred = inner(scene, kernel.shape).copy(), blur(scene, kernel, "open")
            else:
                raise DeblurError(
                    f"The original has shape {np.shape(original)} but the degraded image has "
                    f"{np.shape(degraded)}. Make them one size, and both grey or both colour."
                )
        experiment = cls.__new__(cls)
        if allow_shift and scene is not None:
            experiment._alignment, blurred = Alignment(to_planes(scene)), None
        experiment._hold(problem, kernel, scene, blurred, problem.noise_sigma, is_signal)
        return experiment

    def _hold(
        self,
        problem: Problem,
        kernel: Array,
        original: Array | None,
        blurred: Array | None,
        sigma: float | None,
        is_signal: bool,
    ) -> None:
        # A signal is held as an image of one row.
        self._problem, self._kernel, self._sigma = problem, kernel, sigma
        self._original, self._blurred, self._is_signal = original, blurred, is_signal

    def assuming(self, kernel: ArrayLike | None = None, boundary: str | None = None) -> Self:
        """Return the same data, to be restored with another kernel or under another boundary."""
        other, old = copy(self), self._problem
        if kernel is not None:
            other._kernel = kernel_for(kernel, old.samples, self._is_signal)
        other._problem = Problem(
            old.samples, other._kernel, boundary or old.boundary, old.noise_sigma
        )
        return other

    @property
    def has_original(self) -> bool:
        """Whether the truth is known, and so whether anything can be scored."""
        return self._original is not None

    @property
    def original(self) -> Array:
        """The sharp image. It is None if `from_degraded` was given none."""
        return self._given(self._original)

    @property
    def blurred(self) -> Array:
        """The blurred image before noise. It is None if that cannot be known."""
        return self._given(self._blurred)

    @property
    def degraded(self) -> Array:
        """The blurred, noisy image."""
        return self._given(self._problem.samples)

    @property
    def kernel(self) -> Array:
        """The kernel that the methods undo, of sum 1."""
        is_scaled = np.allclose(self._kernel.sum(axis=(0, 1)), 1)
        return self._given(self._kernel if is_scaled else self._problem.kernel)

    @property
    def boundary(self) -> str:
        """The boundary that the methods assume."""
        return self._problem.boundary

    @property
    def shape(self) -> tuple[int, int]:
        """The height and width, by which a method's dials are ranged."""
        return self._problem.blur.shape

    @property
    def sigma(self) -> float:
        """The noise level: the true one if that is known, and otherwise the estimate."""
        return self.assumed_sigma if self._sigma is None else self._sigma

    @property
    def assumed_sigma(self) -> float:
        """The noise level that the rules go by."""
        return self._problem.noise

    @cached_property
    def mse(self) -> float:
        """The degraded image's mean squared error: what doing nothing scores."""
        return metrics.mean_square(*self._compared(self._problem.samples))

    @property
    def psnr(self) -> float:
        """The degraded image's PSNR, in dB."""
        return metrics.psnr_from_mse(self.mse)

    def ssim(self, image: ArrayLike) -> float:
        """Return an image's SSIM against the original, quicker than `metrics.ssim` from then on."""
        if self._alignment:
            original, data = self._compared(self._like_the_data(image))
            return metrics.Similarity(original)(data)
        return self._similarity(self._like_the_data(image))

    def aligned(self, image: ArrayLike) -> tuple[Array, Array]:
        """Return the original and an image as they are scored: their overlap, after any shift."""
        original, data = self._compared(self._like_the_data(image))
        return self._given(original), self._given(data)

    def restore(self, method: Method | None = None, progress: Progress | None = None) -> Result:
        """Return the restoration, with its `psnr` if the original is known.

        The strength may also be "best": the one that comes closest to the original.
        """
        method = default_method(False) if method is None else as_method(method)
        report = rising(progress or silent)
        if method.dials(self.shape) and method.strength == BEST:
            method, report = self._best(method, stage(report, 0, 0.85)), stage(report, 0.85, 1)
        result, truth = solve(self._problem, method, report), self._original
        error = None if truth is None else metrics.mean_square(*self._compared(result.image))
        image, kernel = self._given(result.image), self._given(result.kernel)
        return replace(result, image=image, kernel=kernel, mse=error)

    def choose(self, method: Method, progress: Progress | None = None) -> rules.Finding:
        """Return the `strength` that the method's rule picks, or None, and the rule's `note`."""
        rule, report = as_method(method).strength, rising(progress or silent)
        if not isinstance(rule, str):
            return rules.Finding(rule)
        if rule == BEST:
            return rules.Finding(float(self._best(method, report).strength))
        return rules.find(self._problem, method, rule, report)

    def sweep(
        self,
        method: Method,
        values: ArrayLike | None = None,
        columns: Collection[str] | None = None,
        progress: Progress | None = None,
    ) -> pd.DataFrame:
        """Return a row for each of the `values` of the method's strength, or across its range.

        The columns are `strength`, `residual` ‖K f − g‖, `size` ‖L f‖, `psnr`, `gcv`, `bias`
        ‖R K f − f‖² and `variance` ‖R n‖², less those that do not apply. Naming `columns` saves
        the work of the others, and can add `error` ‖R g − f‖², `ssim` and `sharpness`.
        """
        measures = {"sharpness": metrics.sharpness}
        if self.has_original:
            measures["ssim"] = self.ssim
        known = self._problem, as_method(method), self._truth, measures
        return tables.sweep(*known, values, columns, rising(progress or silent))

    def sweep_cost(self, method: Method) -> str:
        """Return "instant", "shared" (a few restorations) or "slow" (one for each strength)."""
        if is_instant(self._problem, as_method(method)):
            return "instant"
        return "shared" if is_shared(self._problem, method) else "slow"

    def iterations(self, method: Method, progress: Progress | None = None) -> pd.DataFrame:
        """Return a row for each step of an iterative method, from step 1.

        The columns are `step`, `residual` ‖K f − g‖, `psnr`, and the iterate's relative `change`.
        Tikhonov's solvers add the relative `normal_residual`, by which they stop.
        """
        report = rising(progress or silent)
        method = self._numbered(method, stage(report, 0, 0.2))
        return tables.iterations(self._problem, method, self._truth, stage(report, 0.2, 1))

    def iterates(self, method: Method) -> Iterator[Array]:
        """Yield the image after each step of an iterative method."""
        scenes = self._numbered(method, silent).iterates(self._problem, History())
        return (self._given(from_planes(self._problem.blur.frame(scene))) for scene in scenes)

    def picard(self) -> pd.DataFrame:
        """Return the Picard plot's `index`, `singular_value` s, `coefficient` |uᵀg| and `ratio`.

        The components are the Fourier transform's, strongest first, which is the SVD under the
        periodic boundary. A row is the root mean square of a band of them, starting at `index`.
        """
        return tables.picard(self._problem)

    def filter_factors(self, method: Method) -> pd.DataFrame:
        """Return φ along `picard`'s `index`, for three filters that keep as much as this one does.

        `strength` is the method's own at which it would keep `index` components.
        """
        return tables.filter_factors(self._problem, self._numbered(method, silent))

    def transfer(self) -> Array:
        """Return |K| at each frequency, with zero frequency in the middle."""
        blur = self._problem.blur
        return self._given(fourier.centred(blur.gain.mean(axis=0) ** 0.5, blur.grid))

    def amplification(self, result: Result) -> Array:
        """Return what a restoration multiplied each frequency by, laid out as `transfer` is."""
        problem, method = self._problem, result.method
        if isinstance(method, Filter) and method.is_diagonal(problem):
            half = (method.factors(problem) / problem.blur.gain**0.5).mean(axis=0)
        else:
            pair = problem.samples, np.atleast_2d(result.image)
            before, after = (np.abs(fourier.forward(to_grey(image))) for image in pair)
            half = after / np.maximum(before, 1e-9)
        return self._given(fourier.centred(half, self.shape))

    def __repr__(self) -> str:
        size = " × ".join(map(str, self.degraded.shape))
        score = f", PSNR {self.psnr:.2f} dB" if self.has_original else ", no original"
        return f"<Experiment: {size}, {self.boundary} boundary, σ {self.sigma:.3g}{score}>"

    def _repr_html_(self) -> str:
        pictures = {"Original": self.original} if self.has_original else {}
        kernel = self.kernel if self._is_signal else display.kernel_picture(self.kernel)
        return display.as_html(
            pictures | {"Degraded": self.degraded, "Kernel": kernel}, [repr(self)[1:-1]]
        )

    @cached_property
    def _similarity(self) -> metrics.Similarity:
        return metrics.Similarity(self._needed("SSIM"))

    @cached_property
    def _truth(self) -> Truth:
        known = self._original, self._blurred
        original, blurred = (None if one is None else to_planes(one) for one in known)
        return Truth(original, blurred, self._alignment)

    def _like_the_data(self, image: ArrayLike) -> Array:
        data = as_data(image, "image", False)
        if data.shape != self._problem.samples.shape:
            raise DeblurError(f"Give an image of the original's shape, {self.degraded.shape}.")
        return data

    def _compared(self, image: Array) -> tuple[Array, Array]:
        if not self._alignment:
            return self._needed("A score"), image
        original, moved = self._alignment.overlap(to_planes(image))
        return from_planes(original), from_planes(moved)

    def _given(self, image: Any) -> Any:
        """Return an array in the caller's form: a signal has one dimension."""
        return image[0] if self._is_signal and image is not None else image

    def _needed(self, purpose: str) -> Array:
        if self._original is None:
            raise DeblurError(f"{purpose} needs the original. Pass it to from_degraded.")
        return self._original

    def _best(self, method: Method, progress: Progress) -> Method:
        truth = to_planes(self._needed('The "best" strength'))
        return rules.best_possible(self._problem, method, truth, progress, self._alignment)

    def _numbered(self, method: Method, progress: Progress) -> Method:
        if as_method(method).dials(self.shape) and method.strength == BEST:
            return self._best(method, progress)
        return rules.choose(self._problem, method, progress)[0]
