"""Writing a restored photo as the same photo: its colour space, transparency and metadata."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike
from PIL.ExifTags import Base

from ..arrays import memory
from ..arrays.images import Array, as_numbers, white_of
from ..errors import DeblurError, check_choice
from .containers import jpeg_stream
from .decoding import TURNS
from .encoding import DEPTHS, Labels, check_depth, encode
from .formats import jpeg
from .metadata.ifd import Field
from .original import Original, over_white
from .strips import at_depth, by_strips, scaled, strips

# Formats that cameras compress with loss. As PNG such a photo would be many times as large.
CAMERA_KINDS = "JPEG", "HEIC"


def usual_format(original: Original) -> str:
    """Return the format to offer first.

    It is TIFF for what only TIFF can hold, JPEG for a JPEG or HEIC that is opaque, and else PNG.
    """
    if original.units or original.metadata.calibration:
        return "TIFF"
    return "JPEG" if original.kind in CAMERA_KINDS and original.alpha is None else "PNG"


@memory.worded()
def export_photo(
    original: Original,
    image: ArrayLike,
    kind: str,
    *,
    keep_location: bool = False,
    bit_depth: int | None = None,
) -> bytes:
    """Return a PNG, JPEG or TIFF file of `image`, which is a restoration of `original.samples`.

    It has the original's depth, as far as the format allows, unless a `bit_depth` is given. A TIFF
    also has its number type, units and pixel size.
    """
    check_choice("format", kind, DEPTHS)
    depth = bit_depth or min(8 * original.samples.itemsize, max(DEPTHS[kind]))
    check_depth(kind, depth)
    values = as_numbers(image, "image")
    if values.shape != original.samples.shape:
        raise DeblurError(
            f"The image has shape {values.shape} but its original has {original.samples.shape}. "
            "Give a restoration of the whole original."
        )
    metadata = original.metadata if keep_location else replace(original.metadata, location={})
    labels, alpha = Labels(original.profile, metadata), original.alpha
    if kind == "JPEG" and alpha is not None:
        return encode(_flattened(values, alpha), kind, labels)
    if kind == "TIFF" and original.units and not bit_depth:
        samples = original.units.stored(values)
        if alpha is not None:
            opaque = white_of(samples)
            samples = np.dstack([samples, replace(original.units, white=opaque).stored(alpha)])
        return encode(samples, kind, labels)
    samples = at_depth(values, depth)
    if kind == "JPEG" and original.jpeg and _are_equal(samples, original.samples):
        coded, orientation = original.jpeg
        return _relabelled(jpeg.without_trailer(coded), orientation, labels)
    if alpha is not None:
        samples = np.dstack([samples, at_depth(alpha, depth)])
    return encode(samples, kind, labels)


def export_notes(original: Original, kind: str, *, keep_location: bool = False) -> tuple[str, ...]:
    """Return plain sentences on what `export_photo` leaves out, and on a location that it keeps."""
    notes = []
    if original.metadata.has_location:
        notes.append(f"The location is {'kept in' if keep_location else 'left out of'} the copy.")
    if extras := original.metadata.extras:
        *others, last = extras
        subject = f"{', '.join(others)} and {last} are" if others else f"{last} is"
        notes.append(f"The old {subject} left out of the copy.")
    if kind == "JPEG" and original.alpha is not None:
        notes.append("JPEG holds no transparency, so it is laid over white. PNG and TIFF keep it.")
    if kind != "TIFF" and original.units:
        notes.append(f"{kind} cannot hold the values in their own units. TIFF keeps them.")
    if kind != "TIFF" and original.metadata.calibration:
        notes.append(f"{kind} cannot hold the pixel size. TIFF keeps it.")
    return tuple(notes)


def _flattened(image: Array, alpha: Array) -> Array:
    def seen(rows: slice) -> Array:
        part = np.clip(scaled(image[rows]), 0, 1)
        return over_white(np.atleast_3d(part), alpha[rows]).reshape(part.shape)

    return by_strips(image, seen, 8)


def _are_equal(first: Array, second: Array) -> bool:
    return all(np.array_equal(first[rows], second[rows]) for rows in strips(first))


def _relabelled(jpeg: bytes, orientation: int, labels: Labels) -> bytes:
    """Return a JPEG's own coded pixels. Turning them would cost a compression, so a tag does it."""
    if orientation in TURNS:
        metadata, is_swapped = labels.metadata, TURNS[orientation][0]
        main = metadata.main | {Base.Orientation: Field.of_whole(orientation)}
        dpi = metadata.dpi[::-1] if metadata.dpi and is_swapped else metadata.dpi
        labels = replace(labels, metadata=replace(metadata, main=main, dpi=dpi))
    return jpeg_stream.with_metadata(jpeg, labels.exif(), labels.profile or b"")
