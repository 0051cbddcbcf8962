"""Writing a restored file as the same file: its planes, values, colour space and metadata."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike
from PIL.ExifTags import Base

from ...arrays import memory
from ...arrays.images import Array, as_numbers, strips, white_of
from ...errors import DeblurError
from ..decoding import TURNS
from ..encoding import DEPTHS, check_depth, encode, encode_animation, encode_jpegs, labelled_jpeg
from ..formats import jpeg, tiff_writing
from ..metadata.ifd import Field
from ..metadata.labels import Labels
from ..original import LARGEST_OVERSHOOT, Original, over_white
from ..planes.layout import Layout
from ..planes.stack import Stack
from ..strips import DTYPES, at_depth, by_strips, scaled
from ..values.units import Units
from .choosing import check_holds, keeps_counts

# Values that reach less than this share of their type's range would make a black picture.
FAINT = 0.5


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
    also has its units and pixel size, and its number type or a wider one that holds the peaks.
    """
    stack = Stack.of(original)
    return export_stack(stack, [image], kind, keep_location=keep_location, bit_depth=bit_depth)


@memory.worded()
def export_stack(
    stack: Stack,
    images: Sequence[ArrayLike],
    kind: str,
    *,
    keep_location: bool = False,
    bit_depth: int | None = None,
) -> bytes:
    """Return what `export_photo` does, for a restoration of each plane of a stack."""
    check_holds(stack, kind)
    if bit_depth:
        check_depth(kind, bit_depth)
    values, first = _checked(stack, images), stack.planes[0]
    if kind == "TIFF":
        parts = [
            _part(layout, stack.planes[span], values[span], keep_location, bit_depth)
            for layout, span in stack.arrays()
        ]
        return tiff_writing.encode(_of_one_type(parts) if stack.is_uniform else parts)
    labels = _labels(first, keep_location)
    depth = bit_depth or min(_depth(first), max(DEPTHS[kind]))
    if stack.is_animation:
        timings = [plane.timing for plane in stack.planes if plane.timing]
        frames = [at_depth(image, depth) for image in values]
        if any(frame.ndim == 3 for frame in frames):
            frames = [np.dstack([one] * 3) if one.ndim == 2 else one for one in frames]
        return encode_animation(_with_alphas(stack.planes, frames), timings, labels)
    if len(values) > 1:
        return encode_jpegs([at_depth(image, depth) for image in values], labels)
    image = _as_picture(first, values[0], kind) if first.units else values[0]
    if image.ndim != first.samples.ndim:
        labels = replace(labels, profile=None)
    if kind == "JPEG" and first.alpha is not None:
        return encode(_flattened(image, first.alpha), kind, labels)
    samples = at_depth(image, depth)
    if kind == "JPEG" and first.jpeg and _are_equal(samples, first.samples):
        coded, orientation = first.jpeg
        return _relabelled(jpeg.without_trailer(coded), orientation, labels)
    return encode(_with_alphas([first], [samples])[0], kind, labels)


def _checked(stack: Stack, images: Sequence[ArrayLike]) -> list[Array]:
    if len(images) != len(stack.planes):
        raise DeblurError(f"Give an image for each of the {len(stack.planes)} planes.")
    values = [as_numbers(image, "image") for image in images]
    for image, plane in zip(values, stack.planes, strict=True):
        if image.shape != plane.samples.shape:
            raise DeblurError(
                f"The image has shape {image.shape} but its original has {plane.samples.shape}. "
                "Give a restoration of the whole original."
            )
    return values


def _labels(plane: Original, keep_location: bool) -> Labels:
    metadata = plane.metadata if keep_location else replace(plane.metadata, location={})
    return Labels(plane.profile, metadata)


def _depth(plane: Original) -> int:
    return 8 * np.dtype(plane.units.dtype if plane.units else plane.samples.dtype).itemsize


def _part(
    layout: Layout,
    planes: Sequence[Original],
    images: list[Array],
    keep_location: bool,
    bit_depth: int | None,
) -> tiff_writing.Part:
    """Return one array of a TIFF, in the narrowest type from its own up that holds every plane."""
    pairs = [
        (None if bit_depth else _units(plane, image), image)
        for plane, image in zip(planes, images, strict=True)
    ]
    first, stored = planes[0], []
    depth = bit_depth or min(_depth(first), 32)
    number = np.result_type(*{u.type_for(image) if u else DTYPES[depth] for u, image in pairs})
    for plane, (units, image) in zip(planes, pairs, strict=True):
        samples = units.stored(image, number) if units else at_depth(image, depth)
        if units and plane.gaps:
            plane.gaps.reopen(samples)
        elif plane.table and not plane.units:
            samples = white_of(samples) - samples
        stored.append(samples.astype(number, copy=False))
    is_packed = first.units and 8 < first.bits < 16 and number == np.uint16
    is_packed = is_packed and max(one.max() for one in stored) < 2**first.bits and not bit_depth
    return tiff_writing.Part(
        _with_alphas(planes, stored, layout.bands),
        _labels(first, keep_location),
        layout,
        first.table,
        next((plane.gaps.mark for plane in planes if plane.gaps and not bit_depth), None),
        first.bits if is_packed and first.alpha is None and not first.metadata.instrument else None,
    )


def _of_one_type(parts: list[tiff_writing.Part]) -> list[tiff_writing.Part]:
    """Widen every page of a stack if one was, or it would no longer be read as a stack."""
    if len({(part.planes[0].dtype, part.bits) for part in parts}) == 1:
        return parts
    number = np.result_type(*{part.planes[0].dtype for part in parts})
    return [
        replace(part, planes=[one.astype(number, copy=False) for one in part.planes], bits=None)
        for part in parts
    ]


def _units(plane: Original, image: Array) -> Units | None:
    return Units("uint16", white_of(plane.samples)) if plane.is_outgrown_by(image) else plane.units


def _with_alphas(planes: Sequence[Original], stored: list[Array], bands: int = 1) -> list[Array]:
    """Return the samples with their alpha. If one picture of an array has one, all need one."""
    if all(plane.alpha is None for plane in planes):
        return stored
    result = list(stored)
    for number in range(0, len(planes), bands):
        alpha, samples = planes[number].alpha, stored[number]
        opaque = Units(samples.dtype.name, white_of(samples))
        alpha = np.ones(samples.shape[:2], np.float32) if alpha is None else alpha
        result[number] = np.dstack([samples, opaque.stored(alpha, samples.dtype)])
    return result


def _as_picture(plane: Original, image: Array, kind: str) -> Array:
    """Return measurements from 0 to 1: as the counts that a PNG holds, or else as they look."""
    assert plane.units
    image = image if image.dtype.kind == "f" else scaled(image)
    if keeps_counts(plane, kind):
        if plane.units.type_for(image) != plane.units.dtype:
            raise DeblurError("The sharpened peaks are too high for PNG. Save it as TIFF.")
        return image * (plane.units.white / np.iinfo(plane.units.dtype).max)
    low, high = float(image.min()), float(image.max())
    is_photo = plane.units.dtype == "uint8" or plane.units.white == 1
    if not (is_photo and low > -FAINT and FAINT < high <= LARGEST_OVERSHOOT):
        low = min(low, 0)
        image = (image - low) / (high - low or 1)
    if not plane.table:
        return image
    shown = plane.table.shown(image[..., None])
    return shown if shown.shape[2] == 3 else shown[..., 0]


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
    return labelled_jpeg(jpeg, labels)
