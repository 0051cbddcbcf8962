"""The SVD of a separable blur, K = A_r ⊗ A_c, from two small SVDs.

References:
Hansen, Nagy and O'Leary, "Deblurring Images: Matrices, Spectra, and Filtering", 2006.
"""

import numpy as np

from ..arrays.images import Array
from ..errors import DeblurError
from .blur import Blur
from .penalty import LEAST_COVERAGE

LARGEST_SIDE = 4096


def separate(kernel: Array) -> tuple[Array, Array, float]:
    """Return the column and row, each of sum 1, whose product is nearest the 2-D kernel.

    The third value is that product's relative error in the Frobenius norm.
    """
    left, values, right = np.linalg.svd(kernel.astype(np.float64))
    column, row = left[:, 0], right[0]
    if min(abs(column.sum()), abs(row.sum())) < 0.5 or np.any(values[1:] > 0.99 * values[0]):
        # No one product stands out, as with a diagonal line: use its row and column sums.
        column, row = kernel.sum(axis=1, dtype=float), kernel.sum(axis=0, dtype=float)
    column, row = column / column.sum(), row / row.sum()
    return (
        column,
        row,
        float(np.linalg.norm(np.outer(column, row) - kernel) / np.linalg.norm(kernel)),
    )


def blur_matrix(profile: Array, size: int, boundary: str) -> Array:
    """Return the matrix that blurs `size` pixels in one direction.

    It is Toeplitz under the zero boundary, circulant under the periodic one, and wider than it
    is tall under the open one, where the margins come before and after the frame's columns.
    """
    taps = len(profile)
    rows = np.arange(size)[:, None]
    source = rows + taps // 2 - np.arange(taps)
    weights = np.broadcast_to(profile, source.shape)
    if boundary == "open":
        source = source + (taps - 1) // 2
    elif boundary == "reflect":
        source = np.minimum(np.maximum(source, -1 - source), 2 * size - 1 - source)
    else:
        if boundary == "zero":
            weights = weights * ((source >= 0) & (source < size))
        source = source % size
    matrix = np.zeros((size, size + taps - 1 if boundary == "open" else size))
    np.add.at(matrix, (rows, source), weights)
    return matrix


class KroneckerSVD:
    """K ≈ U S Vᵀ for one colour plane, with U and V applied a side at a time.

    Under the open boundary the scene is weighted as in `Penalty`, for the same reason.
    """

    def __init__(self, blur: Blur) -> None:
        if max(blur.shape) > LARGEST_SIDE:
            raise DeblurError(
                f"Truncated SVD takes images up to {LARGEST_SIDE} px a side. "
                "Crop the image, or use Tikhonov."
            )
        *profiles, self.error = separate(blur.kernel[0])
        self.left, self.right = [], []
        sides: list[Array] = []
        for profile, size, before in zip(profiles, blur.shape, blur.before, strict=True):
            matrix = blur_matrix(profile, size, blur.boundary)
            scale = np.ones(matrix.shape[1])
            if blur.boundary == "open":
                scale = np.maximum(matrix.sum(axis=0), LEAST_COVERAGE / 30) ** -0.5
            u, s, vt = np.linalg.svd(matrix * scale, full_matrices=False)
            v = vt.T * scale[:, None]
            if blur.boundary == "open":
                grid = blur.grid[len(sides)]
                v = np.roll(np.pad(v, ((0, grid - len(v)), (0, 0))), -before, axis=0)
            self.left.append(u.astype(blur.kernel.dtype))
            self.right.append(v.astype(blur.kernel.dtype))
            sides.append(s)
        self.values = np.outer(*sides)
        # Each value's position among them all, largest first.
        self.places = np.argsort(np.argsort(-self.values, None, "stable")).reshape(blur.shape)

    def analyse(self, observed: Array) -> Array:
        """Return Uᵀ g."""
        return self.left[0].T @ observed @ self.left[1]

    def synthesise(self, coefficients: Array) -> Array:
        """Return the scene V c."""
        return self.right[0] @ coefficients.astype(self.right[0].dtype) @ self.right[1].T
