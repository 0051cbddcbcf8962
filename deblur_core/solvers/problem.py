"""One observed image with its kernel and boundary, and whatever is worked out from them once."""

import math
from collections.abc import Callable, Hashable
from copy import copy
from functools import cached_property
from typing import Any, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import spectral_model
from ..arrays.images import Array, as_image, as_mask, as_numbers, energy
from ..errors import check_number
from ..kernels import as_kernel
from ..operators.blur import Blur
from ..operators.field import KernelField
from .assumptions import UNAIDED, Assumptions

Value = TypeVar("Value")
# Beyond this many, the values least recently used are dropped.
MOST_KEPT = 12
# Away from the periodic boundary a filter is approximate, or its solver stops at a tolerance. Even
# on noise-free data, that error is amplified as noise of this share of the image's spread would be.
SOLVER_ERROR = 2e-3


class Problem:
    """Find f from g = K f + n. Keep one to try many methods or weights without repeating work.

    `kernel_error` is 0 for an exact kernel. For an estimated one it is the expected size of the
    misfit that the kernel's error leaves, on the scale of the noise σ. `spared` marks pixels that
    the methods for photos are to leave alone. `turning` is a spatially varying blur, of which
    `kernel` is then the PSF at the centre. The methods for photos also heed what to `assume`.
    """

    def __init__(
        self,
        image: ArrayLike,
        kernel: ArrayLike,
        boundary: str = "open",
        noise_sigma: float | None = None,
        kernel_error: float = 0.0,
        spared: ArrayLike | None = None,
        turning: KernelField | None = None,
        assume: Assumptions = UNAIDED,
    ) -> None:
        # The image as it was given. A large photo is never turned into floats as a whole.
        self.samples = as_numbers(image, "image")
        self.spared = as_mask(spared, self.samples)
        self.kernel = as_kernel(kernel)
        self.boundary = boundary
        self.noise_sigma = noise_sigma
        if noise_sigma is not None:
            self.noise_sigma = check_number("noise sigma", noise_sigma, 0, 1e6)
        self.kernel_error, self.turning, self.assume = kernel_error, turning, assume
        # Once a restoration has been tried: a coarse map of how much of it to keep, over the frame.
        self.trust: Array | None = None
        # A `photos.observation.Observation` that may be of this image, which saves making one.
        self.observation: Any = None
        shape = 1 if self.samples.ndim == 2 else 3, *self.samples.shape[:2]
        self.blur = Blur(self.kernel, shape, boundary, as_image(self.samples[:1, :1]).dtype)
        self._kept: dict[Hashable, Any] = {}
        self._shared: dict[Hashable, Any] = {}

    @cached_property
    def strided(self) -> Array:
        """The same planes as `observed`, for work that can do without a contiguous copy."""
        image = self.samples
        if image.dtype != self.blur.kernel.dtype:
            image = as_image(image)
        return image[None] if image.ndim == 2 else image.transpose(2, 0, 1)

    @property
    def observed(self) -> Array:
        """g, as contiguous planes."""
        return self.once("observed", lambda: np.ascontiguousarray(self.strided))

    def once(self, key: Hashable, make: Callable[[], Value], shared: bool = False) -> Value:
        """Return what `make` gives, calling it only if this key has no value kept.

        A `shared` value is handed on by `with_observed`.
        """
        store = self._shared if shared else self._kept
        value = store.pop(key, None)
        if value is None:
            value = make()
        store[key] = value
        for stale in list(store)[:-MOST_KEPT]:
            store.pop(stale, None)
        return value

    def with_observed(self, planes: Array) -> "Problem":
        """Return this problem for other data, such that a linear method is the same linear map."""
        _ = self.model
        other = copy(self)
        other.strided, other._kept = planes, {}
        other.samples = planes[0] if len(planes) == 1 else planes.transpose(1, 2, 0)
        return other

    @property
    def model(self) -> spectral_model.SpectralModel:
        """The scene's power spectrum and the noise level, fitted to the observed image."""
        known = self.strided, self.blur.kernel, self.noise_sigma
        return self.once("model", lambda: spectral_model.fit(*known), shared=True)

    @property
    def noise(self) -> float:
        """σ: as given, or else estimated."""
        return self.model.noise if self.noise_sigma is None else self.noise_sigma

    @property
    def noise_floor(self) -> float:
        """The least σ that a choice of strength allows for, however clean the data are."""
        if self.boundary == "periodic":
            return 0.0
        rows, columns = (1 + side // 256 for side in self.blur.shape)
        return SOLVER_ERROR * float(as_image(self.samples[::rows, ::columns]).std())

    @property
    def misfit_level(self) -> float:
        """The size of all that the model leaves unexplained: noise and the kernel's error."""
        return math.hypot(self.noise, self.kernel_error)

    @property
    def is_flat(self) -> bool:
        """Whether each channel holds a single value, to rounding."""

        def is_flat() -> bool:
            channels = np.moveaxis(np.atleast_3d(self.samples), 2, 0)
            return all(float(one.max()) - float(one.min()) < 2e-6 for one in channels)

        return self.once("flat", is_flat)

    @property
    def is_unblurred(self) -> bool:
        """Whether the kernel is a single point."""
        return bool(np.all(np.count_nonzero(np.abs(self.kernel) > 1e-9, axis=(0, 1)) == 1))

    def misfit(self, scene: Array) -> float:
        """Return ‖K f − g‖²."""
        return energy(self.blur.forward(scene) - self.observed)
