"""Converting a file's colours to sRGB."""

from functools import cache

import imagecodecs
import numpy as np

from ..images import Array, from_linear, quantise, to_linear
from .stored import Stored

SPACES = {1: (b"GRAY", "gray"), 3: (b"RGB ", "rgb"), 4: (b"CMYK", "cmyk")}
# Linear light to sRGB's primaries, by H.273 code: BT.2020 and Display P3.
PRIMARIES = {
    9: [
        [1.66049, -0.58764, -0.07285],
        [-0.12455, 1.13290, -0.00835],
        [-0.01815, -0.10058, 1.11873],
    ],
    12: [[1.22494, -0.22494, 0], [-0.04206, 1.04206, 0], [-0.01964, -0.07864, 1.09828]],
}
HDR_TRANSFERS = (16, 18)


def to_srgb(image: Array, stored: Stored, notes: list[str]) -> Array:
    """Return a float image, (H, W, 1, 3 or 4), as grey or RGB in sRGB. It may be overwritten."""
    signature, space = SPACES[image.shape[2]]
    if stored.profile and stored.profile[16:20] == signature:
        try:
            return _by_profile(image, stored.profile, space, stored.bits)
        except imagecodecs.CmsError:
            notes.append("The colour profile is damaged, so the colours were taken as sRGB.")
    if space == "cmyk":
        return (1 - image[..., :3]) * (1 - image[..., 3:])
    primaries, transfer = stored.coding or (1, 13)
    if transfer in HDR_TRANSFERS:
        notes.append("This HDR picture was not tone-mapped, and may look flat.")
    elif primaries in PRIMARIES and space == "rgb":
        matrix = np.array(PRIMARIES[primaries], np.float32).T
        for row in image:
            row[...] = from_linear(np.clip(to_linear(row) @ matrix, 0, 1))
    return image


def _by_profile(image: Array, profile: bytes, space: str, bits: int) -> Array:
    def converted(values: Array) -> Array:
        rgb = imagecodecs.cms_transform(
            values, profile, _srgb(), colorspace=space, outcolorspace="rgb", intent=0
        )
        return rgb.reshape(*values.shape[:2], 3)[..., 1:2] if space == "gray" else rgb

    if space != "cmyk":
        # Most profiles are sRGB under another name. Leave those files' values exactly as they are.
        probe = np.random.default_rng(0).random((1, 512, image.shape[2]), np.float32)
        shift = np.abs(converted(probe) - probe)
        if np.median(shift) < 5e-4 and shift.max() < 0.02:
            return image
    result = image[..., :3]
    for top in range(0, len(image), 512):
        rows = image[top : top + 512]
        # Little CMS is quickest at 8 bits, but coarse there in the shadows of a grey profile.
        if bits <= 8 and space != "gray":
            rows = converted(quantise(rows)) / np.float32(255)
        else:
            # Little CMS takes floating-point inks as percentages.
            rows = np.clip(converted(rows * 100 if space == "cmyk" else rows), 0, 1)
        result[top : top + 512] = rows
    return result


@cache
def _srgb() -> bytes:
    return imagecodecs.cms_profile("srgb")
