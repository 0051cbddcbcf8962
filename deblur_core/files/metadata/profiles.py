"""Working out a file's colour space, as an ICC profile whichever way the file names it."""

from functools import lru_cache

import imagecodecs
import numpy as np

from ...arrays.images import to_linear
from ..stored import Stored
from .colour import SPACES, is_srgb

SRGB_CODING = 1, 13
D65 = 0.3127, 0.3290
P3 = (0.680, 0.320), (0.265, 0.690), (0.150, 0.060)
# The white point, then red, green and blue, by H.273 code: BT.2020, cinema's P3 and Display P3.
PRIMARIES = {
    9: (D65, (0.708, 0.292), (0.170, 0.797), (0.131, 0.046)),
    11: ((0.314, 0.351), *P3),
    12: (D65, *P3),
}
ADOBE_RGB, ADOBE_GAMMA = (D65, (0.64, 0.33), (0.21, 0.71), (0.15, 0.06)), 563 / 256
SRGB_POINTS: tuple[tuple[float, float], ...] = D65, (0.64, 0.33), (0.30, 0.60), (0.15, 0.06)
# Programs write sRGB as this gamma and those points, rounded in ways that differ by up to so much.
SRGB_GAMMA, SAME_GAMMA, SAME_POINT = 2.2, 0.05, 0.002
# PNG counts in 100,000ths. No display has had a gamma near this one, so it is damage.
PNG_UNIT, MOST_GAMMA = 100_000, 10
# Unspecified, sRGB and television's, all of which browsers show as sRGB.
PLAIN_PRIMARIES, PLAIN_TRANSFERS = {0, 1, 2, 5, 6, 7}, {0, 1, 2, 6, 7, 13, 14, 15}
# Transfers that are a power of the light; 8 is linear.
GAMMAS = {4: 2.2, 5: 2.8, 8: 1.0, 17: 2.6}
HDR_TRANSFERS = 16, 18
# A JPEG file has room for no more.
MOST_PROFILE_BYTES = 255 * 65_519


def colour_space(
    stored: Stored, is_adobe_rgb: bool, notes: list[str]
) -> tuple[bytes | None, float | None]:
    """Return the profile, or None for sRGB, and any power that the samples hold light to.

    Such samples are to be given sRGB's curve, which is what the profile describes.
    """
    channels = stored.samples.shape[2]
    primaries, transfer = stored.coding or SRGB_CODING
    is_known = primaries in PLAIN_PRIMARIES | PRIMARIES.keys()
    is_known &= transfer in PLAIN_TRANSFERS | GAMMAS.keys()
    if not (stored.coding_first and is_known) and (profile := _embedded(stored, notes)):
        return profile, None
    if transfer in HDR_TRANSFERS:
        notes.append("This HDR picture was not tone-mapped, and may look flat.")
        return None, None
    if not is_known:
        notes.append("The file names a rare colour space, so the colours were taken as sRGB.")
        return None, None
    if channels == 3 and is_adobe_rgb and stored.coding is None:
        return _profile(ADOBE_RGB, ADOBE_GAMMA), None
    is_wide = channels == 3 and primaries in PRIMARIES
    return _profile(PRIMARIES[primaries]) if is_wide else None, GAMMAS.get(transfer)


def profile_of_png(chunks: dict[bytes, bytes], is_grey: bool) -> bytes | None:
    """Return a profile for what PNG's `gAMA` and `cHRM` state, unless that is sRGB or damaged."""
    if b"sRGB" in chunks:
        return None
    gamma, points = None, SRGB_POINTS
    stated = int.from_bytes(chunks.get(b"gAMA", b"")) / PNG_UNIT
    if 1 / MOST_GAMMA < stated < MOST_GAMMA and abs(1 / stated - SRGB_GAMMA) > SAME_GAMMA:
        gamma = 1 / stated
    if len(chunks.get(b"cHRM", b"")) == 32:
        given = np.frombuffer(chunks[b"cHRM"], ">u4").reshape(4, 2) / PNG_UNIT
        is_sound = given.min() >= 0 and given[:, 1].min() > 0 and given.sum(axis=1).max() <= 1.01
        if is_sound and not np.allclose(given, SRGB_POINTS, 0, SAME_POINT):
            points = tuple(map(tuple, given.tolist()))
    try:
        if is_grey:
            return imagecodecs.cms_profile("gray", gamma=gamma) if gamma else None
        return _profile(points, gamma) if gamma or points != SRGB_POINTS else None
    except imagecodecs.CmsError:
        return None


def _embedded(stored: Stored, notes: list[str]) -> bytes | None:
    profile = stored.profile
    signature, _ = SPACES[stored.samples.shape[2]]
    if not isinstance(profile, bytes) or profile[16:20] != signature:
        return None
    try:
        is_srgb(profile)
        if len(profile) <= MOST_PROFILE_BYTES:
            return profile
    except imagecodecs.CmsError:
        pass
    notes.append("The colour profile is damaged, so the colours were taken as sRGB.")
    return None


@lru_cache(maxsize=16)
def _profile(points: tuple[tuple[float, float], ...], gamma: float | None = None) -> bytes:
    """Return a profile for these chromaticities, with sRGB's curve unless a power is given."""
    curve = to_linear(np.linspace(0, 1, 1024)).astype(np.float32)
    return imagecodecs.cms_profile(
        "rgb",
        whitepoint=(*points[0], 1),
        primaries=[number for point in points[1:] for number in (*point, 1)],
        **({"gamma": gamma} if gamma else {"transferfunction": curve}),
    )
