"""Converting colours to sRGB."""

from functools import cache

import imagecodecs
import numpy as np
from skimage import color

from ...arrays.images import Array, from_linear
from ..strips import scaled

# By number of channels: the signature in a profile, and imagecodecs' name.
SPACES = {1: (b"GRAY", "gray"), 3: (b"RGB ", "rgb"), 4: (b"CMYK", "cmyk")}
# XYZ under Lab's D50 white to linear sRGB, with Bradford's adaptation, as profiles do it.
FROM_XYZ = (
    (3.1338561, -1.6168667, -0.4906146),
    (-0.9787684, 1.9161415, 0.0334540),
    (0.0719453, -0.2289914, 1.4052427),
)
# Profiles that are sRGB under another name move values by less than this: typically, and at most.
SRGB_MEDIAN_SHIFT, SRGB_LARGEST_SHIFT = 5e-4, 0.02


def to_srgb(samples: Array, profile: bytes | None) -> Array:
    """Return samples, (H, W, 1, 3 or 4), as float32 grey or RGB. No profile means sRGB or inks."""
    if profile is None:
        image = scaled(samples)
        return (1 - image[..., :3]) * (1 - image[..., 3:]) if image.shape[2] == 4 else image
    # Little CMS is quickest at 8 bits, but coarse there in the shadows of a grey profile.
    if samples.dtype == np.uint8 and samples.shape[2] > 1:
        return scaled(_converted(np.ascontiguousarray(samples), profile))
    return np.clip(_converted(scaled(samples), profile), 0, 1)


def is_srgb(profile: bytes | None) -> bool:
    """Return whether values need no converting, as with most profiles. A damaged one raises."""
    if profile is None:
        return True
    channels = next(count for count, (name, _) in SPACES.items() if name == profile[16:20])
    probe = np.random.default_rng(0).random((1, 512, channels), np.float32)
    shift = np.abs(_converted(probe, profile) - probe[..., :3])
    is_near = np.median(shift) < SRGB_MEDIAN_SHIFT and shift.max() < SRGB_LARGEST_SHIFT
    return bool(is_near)


def lab_to_srgb(lab: Array) -> Array:
    """Return CIE L*a*b* values as sRGB, unclipped."""
    # No real colour is yellower, and scikit-image would warn of each that is.
    lab[..., 2] = np.minimum(lab[..., 2], (lab[..., 0] + 16) * (199.9 / 116))
    return from_linear(color.lab2xyz(lab, illuminant="D50") @ np.array(FROM_XYZ, np.float32).T)


def _converted(values: Array, profile: bytes) -> Array:
    _, space = SPACES[values.shape[2]]
    if space == "cmyk" and values.dtype.kind == "f":
        # Little CMS takes floating-point inks as percentages.
        values = values * 100
    rgb = imagecodecs.cms_transform(
        values, profile, _srgb(), colorspace=space, outcolorspace="rgb", intent=0
    )
    return rgb.reshape(*values.shape[:2], 3)[..., slice(1, 2) if space == "gray" else slice(3)]


@cache
def _srgb() -> bytes:
    return imagecodecs.cms_profile("srgb")
