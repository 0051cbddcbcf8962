"""Slow, plain versions of the model, built on SciPy alone."""

import io

import numpy as np
from PIL import Image
from scipy import ndimage, signal

BOUNDARIES = ["periodic", "reflect", "zero", "open"]
MODES = {"periodic": "wrap", "reflect": "reflect", "zero": "constant"}


def random(shape, seed=0):
    return np.random.default_rng(seed).random(shape)


def lopsided(shape=(3, 4), seed=1):
    kernel = random(shape, seed) ** 3
    return kernel / kernel.sum(axis=(0, 1))


def convolve(plane, kernel, boundary):
    if boundary == "open":
        return signal.convolve2d(plane, kernel, "valid")
    return ndimage.convolve(plane, kernel, mode=MODES[boundary])


def matrix(apply, shape):
    """The dense matrix of a linear map on arrays of this shape."""
    units = np.eye(np.prod(shape)).reshape(-1, *shape)
    return np.array([np.ravel(apply(unit)) for unit in units]).T


def differences(shape, wraps):
    def one(axis):
        end = lambda f: f.take([0 if wraps else -1], axis)  # noqa: E731
        return matrix(lambda f: np.diff(f, axis=axis, append=end(f)), shape)

    return np.vstack([one(0), one(1)])


def dense_model(problem, penalty):
    """K and L as matrices. An open scene is the solver's grid, with the frame at its top left."""
    shape, scene, boundary = problem.blur.shape, problem.blur.scene_shape, problem.boundary
    if boundary == "open":
        blur = matrix(
            lambda f: convolve(f, problem.kernel, "periodic")[: shape[0], : shape[1]], scene
        )
    else:
        blur = matrix(lambda f: convolve(f, problem.kernel, boundary), scene)
    d = differences(scene, boundary in ("periodic", "open"))
    seen = np.maximum(blur.sum(axis=0), 1e-3) if boundary == "open" else np.ones(blur.shape[1])
    return blur, {"l2": np.diag(np.sqrt(seen)), "h1": d, "h2": d.T @ d}[penalty]


def photograph(scene, kernel, sigma, jpeg=None):
    """(truth, observed) as a camera gives them: no wrap-around, 8 bits, perhaps JPEG."""
    taps = kernel if scene.ndim == 2 else kernel[..., None]
    blurred = signal.fftconvolve(scene, taps, "valid", axes=(0, 1))
    blurred += sigma * np.random.default_rng(0).standard_normal(blurred.shape)
    stored = Image.fromarray(np.round(np.clip(blurred, 0, 1) * 255).astype(np.uint8))
    if jpeg:
        buffer = io.BytesIO()
        stored.save(buffer, "JPEG", quality=jpeg)
        stored = Image.open(buffer)
    top, left = (kernel.shape[0] - 1) // 2, (kernel.shape[1] - 1) // 2
    truth = scene[top : top + blurred.shape[0], left : left + blurred.shape[1]]
    return truth, np.asarray(stored) / np.float32(255)
