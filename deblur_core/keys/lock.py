"""Locking an image with a random-phase kernel. A demonstration, and not cryptography.

`docs/keys.md` defines the format. Files that people keep depend on every constant here.
"""

import hashlib
import unicodedata

import numpy as np
from numpy.typing import ArrayLike

from ..arrays import fourier
from ..arrays.images import Array, Shape, as_image, from_planes
from ..arrays.scale import as_unit_samples
from ..errors import DeblurError
from ..files import encode_image

VERSION_FIELD, VERSION = "deblur-lab-lock", "1"
# The scrambled values are Gaussian. At this gain even a black-and-white image keeps them inside
# 0..1 to four standard deviations, and no figure has to be stored beside the pixels.
GAIN = 0.25
WRONG_KEY_HINT = (
    "The result looks like noise, so the key may be wrong. Check its spelling and capitals, "
    "and that the file has not been cropped or scaled since it was locked."
)


def lock(image: ArrayLike, key: str | bytes) -> Array:
    """Scramble the image with a passphrase or a key file's bytes.

    The result has the image's size, lies in 0..1 and survives an 8-bit PNG.
    """
    scrambled = _convolve(np.clip(as_image(as_unit_samples(image)), 0, 1), key, GAIN, undo=False)
    return np.clip(scrambled, 0, 1, out=scrambled)


def unlock(locked: ArrayLike, key: str | bytes) -> Array:
    """Undo `lock`. A wrong key gives noise, not an error."""
    image = as_image(as_unit_samples(locked, "locked image"))
    if image.ndim == 3 and np.all(image == image[..., :1]) and np.ptp(image) > 0:
        # A grey locked image that some editor has saved as RGB.
        image = image[..., 0]
    return _convolve(image, key, 1 / GAIN, undo=True)


def encode_locked(locked: Array) -> bytes:
    """Return the locked image as a PNG that names its format version."""
    return encode_image(locked, "PNG", 8, {VERSION_FIELD: VERSION})


def check_version(text: dict[str, str]) -> None:
    """Refuse a file from a later format. One that names no version is taken as version 1."""
    if text.get(VERSION_FIELD, VERSION) != VERSION:
        raise DeblurError(
            "This file was locked by a newer Deblur Lab. Update it to unlock the file."
        )


def looks_wrong(unlocked: Array) -> bool:
    """Return whether the result looks like what a wrong key gives.

    Random phases make neighbouring differences Gaussian, with a kurtosis of 3. Photographs have
    flat areas and edges, which raise it. A picture of noise is misjudged, so this is only a hint.
    """
    steps = np.diff(unlocked[:: 1 + len(unlocked) // 1024], axis=1).astype(np.float64)
    if steps.size < 100:
        return False
    variance = np.mean(steps**2, axis=(0, 1))
    # A flat picture comes back as rounding noise whatever the key.
    if (
        np.max(variance) < 3 * (1 / 255 / GAIN) ** 2 / 12
        and np.max(unlocked.std(axis=(0, 1))) < 0.01
    ):
        return False
    kurtosis = np.mean(np.mean(steps**4, axis=(0, 1)) / np.maximum(variance**2, 1e-30))
    return bool(abs(kurtosis - 3) < 0.25 + 15 / np.sqrt(steps.size))


def _convolve(image: Array, key: str | bytes, gain: float, undo: bool) -> Array:
    secret, shape = _stretch(key), (image.shape[0], image.shape[1])
    planes = []
    for channel, plane in enumerate(np.atleast_3d(image).transpose(2, 0, 1)):
        response = _response(secret, channel, shape, image.dtype)
        scrambled = fourier.filtered(plane - 0.5, response.conj() if undo else response)
        planes.append(0.5 + gain * scrambled)
    return from_planes(np.array(planes))


def _stretch(key: str | bytes) -> bytes:
    if isinstance(key, str):
        material = unicodedata.normalize("NFC", key).encode("utf-8", "surrogatepass")
    elif isinstance(key, bytes | bytearray | memoryview):
        material = bytes(key)
    else:
        raise DeblurError("A key is a passphrase (str) or a key file's bytes.")
    if not material:
        raise DeblurError("The key is empty. Type a passphrase, or choose a key file with content.")
    return hashlib.scrypt(material, salt=b"deblur-lab lock 1", n=2**14, r=8, p=1, dklen=32)


def _response(secret: bytes, channel: int, shape: Shape, dtype: np.dtype) -> Array:
    """Return the kernel's half spectrum: magnitude 1, and a phase that is odd, so it is real."""
    height, width = shape
    label = f"{height}x{width}:{channel}".encode()
    draws = np.frombuffer(hashlib.shake_256(secret + label).digest(2 * height * width), "<u2")
    draws = draws.reshape(shape)
    half = np.arange(width // 2 + 1)
    turns = draws[:, : len(half)] - draws[np.ix_(-np.arange(height), -half)]
    circle = np.exp(2j * np.pi * np.arange(2**16) / 2**16)
    return circle.astype(np.result_type(dtype, np.complex64))[turns]
