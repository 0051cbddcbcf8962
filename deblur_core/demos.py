"""Two demonstrations that go beyond one kernel on one image: a row's own SVD, and a turn."""

from functools import cached_property

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from . import kernels, maps
from .arrays import fourier
from .arrays.images import Array, as_image, from_planes, to_planes
from .arrays.resample import resize
from .arrays.scale import as_unit_samples
from .errors import check_number, check_whole
from .operators.kronecker import blur_matrix
from .operators.pieces import OnePiece, Patchwork
from .operators.rotation import RotationalBlur
from .operators.varying import VaryingBlur

__all__ = ["Rows", "Turn"]


class Rows:
    """An image's rows f, each blurred on its own: g = K f + n, with K = U diag(s) Vᵀ.

    The image is made grey and `length` pixels wide, so that K is small enough to look at. The blur
    is a Gaussian of σ `width` under the reflect boundary, and the noise has the σ `noise`.
    """

    def __init__(self, image: ArrayLike, width: float, noise: float, length: int = 128) -> None:
        grey, length = maps.grey(as_unit_samples(image)), check_whole("length", length, 1, 2048)
        height = min(max(round(length * len(grey) / grey.shape[1]), 1), 2 * length)
        self.truth = resize(grey, (height, length)).astype(float)
        self.matrix = blur_matrix(
            kernels.gaussian(width).sum(axis=0, dtype=float), length, "reflect"
        )
        draws = np.random.default_rng(0).standard_normal(self.truth.shape)
        self.data = self.truth @ self.matrix.T + check_number("noise", noise, 0) * draws

    @cached_property
    def svd(self) -> tuple[Array, Array, Array]:
        """U, s and Vᵀ."""
        return np.linalg.svd(self.matrix)

    @cached_property
    def amounts(self) -> Array:
        """uᵀg / s: how much of each singular vector the plain inverse takes."""
        return self.data @ self.svd[0] / np.maximum(self.svd[1], 1e-16)

    def solution(self, terms: int) -> Array:
        """Return every row as the sum of its first terms."""
        return self.amounts[:, :terms] @ self.svd[2][:terms]

    def by_pixel(self, row: int, terms: int) -> pd.DataFrame:
        """Return one row's `sum` of terms, its `truth`, the latest `term` and its `data`."""
        latest = self.amounts[row, terms - 1] * self.svd[2][terms - 1]
        columns = {"sum": self.solution(terms)[row], "truth": self.truth[row], "term": latest}
        return pd.DataFrame({"pixel": range(len(latest)), **columns, "data": self.data[row]})

    def by_term(self, row: int) -> pd.DataFrame:
        """Return, after each `term`, one row's RMS `error`, with s and |uᵀg| for that term."""
        (_, values, vectors), amounts = self.svd, self.amounts[row]
        sums = np.cumsum(amounts[:, None] * vectors, axis=0)
        error = np.sqrt(np.mean((sums - self.truth[row]) ** 2, axis=1))
        columns = {"singular_value": values, "coefficient": np.abs(amounts) * values}
        return pd.DataFrame({"term": range(1, len(values) + 1), "error": error, **columns})


class Turn:
    """An image blurred by a camera that turns by `degrees` as it shifts, and two restorations.

    `by_centre` undoes the centre's kernel everywhere, and `by_place` each place's own. Both are
    H1 Tikhonov at one weight. `blur.at(row, column)` is the kernel at a place.
    """

    # The camera also shifts by this many pixels, down and across.
    SHIFT = 3, 11
    NOISE = 0.004
    WEIGHT = 0.01
    # The restorer works in patches of this side. Its ripples reach far, so the margin is wide.
    PATCH = 48
    MARGIN = 32
    # The picture is blurred in finer patches, so that the restorer's model of it is not exact.
    FINE_PATCH = 30

    def __init__(self, image: ArrayLike, degrees: float) -> None:
        scene, time = to_planes(as_image(as_unit_samples(image))), np.linspace(-0.5, 0.5, 200)
        turns = np.radians(check_number("turn", degrees, -10, 10)) * time
        shape = scene.shape[1], scene.shape[2]
        self.blur = RotationalBlur.along(np.outer(time, self.SHIFT), turns, shape, lens=0.5)
        blur = VaryingBlur(self.blur, scene.shape, scene.dtype)
        # What lies past the frame is recorded too, so that no boundary spoils the comparison.
        fine = Patchwork(blur.shape, blur.grid, self.FINE_PATCH, max(blur.after))
        each = fourier.transfer(self.blur.kernels(fine.places)[:, None], fine.piece)
        blurred = fine.filtered(blur.guess(scene), each)
        blurred += self.NOISE * np.random.default_rng(0).standard_normal(blurred.shape, np.float32)

        def restored(psfs: Array, pieces: OnePiece) -> Array:
            """Tikhonov's H1 filter on what is unexplained if the picture is taken as the scene."""
            transfer = fourier.transfer(psfs, pieces.piece)
            rough = fourier.difference_symbol(pieces.piece, np.float32)
            response = transfer.conj() / (fourier.power(transfer) + self.WEIGHT * rough)
            return blurred + pieces.spread(blurred - pieces.filtered(blurred, transfer), response)

        patches = Patchwork(blur.shape, blur.grid, self.PATCH, self.MARGIN)
        local = restored(self.blur.kernels(patches.places)[:, None], patches)
        every = blurred, restored(blur.kernel, OnePiece(blur.grid)), local
        self.degraded, self.by_centre, self.by_place = (
            from_planes(blur.frame(one)) for one in every
        )
