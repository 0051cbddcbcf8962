"""The one reader that every image goes through. It keeps all that a fixed copy should."""

from dataclasses import dataclass, field

import numpy as np

from ..arrays import memory
from ..arrays.images import Array, as_numbers, from_linear
from .decoding import decode, upright
from .metadata.colour import is_srgb, to_srgb
from .metadata.exif import Declared, Metadata
from .metadata.profiles import colour_space
from .source import Source, read_bytes
from .stored import Stored
from .strips import at_depth, by_strips, scaled
from .units import Units

# Floating-point values up to here are overshoots of a 0..1 image. Past it they are in other units.
LARGEST_OVERSHOOT = 1.5
CLIPPED = "Values outside 0 to 1 were clipped."


@dataclass(frozen=True, eq=False)
class Original:
    """A file's picture, upright but otherwise its own. It is plain data, and can be pickled.

    `samples` are (H, W) or (H, W, 3): uint8, uint16, or float32 for a file of more than 16 bits.
    They are in the colour space of `profile`, or sRGB if that is None, and are not laid over
    white. `alpha` is (H, W) of the same type, or None if all is opaque. `kind` names the file's
    format, `bits` its depth, and `notes` say what reading did to it. A TIFF of floats, signed or
    32-bit integers has `units`, and its samples are float32 and unclipped.
    """

    samples: Array = field(repr=False)
    alpha: Array | None = field(default=None, repr=False)
    profile: bytes | None = field(default=None, repr=False)
    metadata: Metadata = field(default_factory=Metadata, repr=False)
    kind: str = "PNG"
    bits: int = 8
    text: dict[str, str] = field(default_factory=dict, repr=False)
    notes: tuple[str, ...] = ()
    # A JPEG's own coded pixels and their orientation, so that an unchanged copy loses nothing.
    jpeg: tuple[bytes, int] | None = field(default=None, repr=False)
    units: Units | None = None

    @property
    def transparent(self) -> Array | None:
        """Where nothing of the picture shows, so that its samples there mean nothing."""
        return None if self.alpha is None else self.alpha == 0

    def in_srgb(
        self,
        image: Array | None = None,
        region: tuple[slice | Array, slice | Array] = (slice(None), slice(None)),
        depth: int = 32,
    ) -> Array:
        """Return a region as a screen should show it: in sRGB, and laid over white.

        `image` stands in for that region's samples, such as a restoration of them. The result is
        float32, or integers for a `depth` of 8 or 16.
        """
        samples = np.atleast_3d(self.samples[region] if image is None else image)
        alpha = None if self.alpha is None else self.alpha[region]
        profile = None if is_srgb(self.profile) else self.profile

        def shown(rows: slice) -> Array:
            colours = to_srgb(samples[rows], profile)
            return colours if alpha is None else over_white(colours, alpha[rows])

        return _squeezed(by_strips(samples, shown, depth))


@memory.worded()
def read_original(source: Source, reduce: bool = False) -> Original:
    """Return the first picture in a file, given as a path or as bytes.

    One past the size limits raises `ReducibleError` if `reduce` would give a smaller copy of it.
    """
    stored = decode(read_bytes(source), reduce)
    declared, notes = Declared(stored), list(stored.notes)
    profile, gamma = colour_space(stored, declared.is_adobe_rgb, notes)
    depth = 32 if stored.bits > 16 or stored.samples.dtype.kind == "f" else 16
    # Giving 8-bit samples another curve needs finer steps.
    depth = 8 if stored.bits <= 8 and not gamma else depth
    number = stored.samples.dtype
    is_plain = not (gamma or stored.premultiplied or stored.coding) and stored.samples.shape[2] < 4
    has_units = stored.kind == "TIFF" and is_plain and (number.kind in "fi" or number.itemsize > 2)
    depth = 32 if has_units else depth
    samples, alpha, units = _full_scale(stored, declared.orientation, depth, has_units, notes)
    if stored.premultiplied and alpha is not None:
        samples = _divided(samples, alpha, depth)
    if gamma:
        samples = _with_srgb_curve(samples, gamma, depth)
    if samples.shape[2] == 4:
        samples, profile = _from_inks(samples, profile, depth), None
    if stored.frames > 1:
        notes.append("The file holds several frames or pages; only the first was read.")
    if stored.reduction > 1:
        notes.append(
            f"The photo is too large to work on whole, so this is a copy reduced "
            f"{stored.reduction} times each way, to {samples.shape[1]} × {samples.shape[0]} px."
        )
    return Original(
        _squeezed(samples),
        None if alpha is None else alpha[..., 0],
        profile,
        declared.kept(),
        stored.kind,
        stored.bits,
        stored.text,
        tuple(notes),
        (stored.jpeg, declared.orientation) if stored.jpeg else None,
        units,
    )


def over_white(colours: Array, alpha: Array) -> Array:
    """Return float colours, (H, W, C), as they look on white through an (H, W) alpha."""
    opacity = scaled(alpha)[..., None]
    return colours * opacity + (1 - opacity)


def is_past_range(image: Array) -> bool:
    """Return whether a float image has values that 0 to 1 cannot hold."""
    return bool(image.min() < 0 or image.max() > 1)


def _squeezed(samples: Array) -> Array:
    return samples[..., 0] if samples.shape[2] == 1 else samples


def _full_scale(
    stored: Stored, orientation: int, depth: int, has_units: bool, notes: list[str]
) -> tuple[Array, Array | None, Units | None]:
    """Return the upright samples and alpha, such that their type's top value is white or opaque."""
    samples, alpha = upright(stored.samples, orientation), None
    number, divisor = samples.dtype, 1.0
    if has_units or number.kind in "fi":
        samples, divisor = _in_range(scaled(samples, stored.bits), notes)
    if stored.alpha is not None:
        alpha = at_depth(np.nan_to_num(upright(stored.alpha, orientation)), depth, stored.bits)
        alpha = alpha if scaled(alpha.min()) < 1 else None
    if has_units:
        white = divisor * (1 if number.kind == "f" else 2**stored.bits - 1)
        return samples, alpha, Units(number.name, white)
    if samples.dtype.kind == "f" and is_past_range(samples):
        notes.append(CLIPPED)
    return at_depth(samples, depth, stored.bits), alpha, None


def _in_range(image: Array, notes: list[str]) -> tuple[Array, float]:
    """Return the image with its white at about 1, and what it was divided by."""
    as_numbers(image.reshape(len(image), -1), "image")
    if (high := float(image.max())) <= LARGEST_OVERSHOOT:
        return image, 1.0
    image /= high
    notes.append(f"Values ran up to {high:g}, which was taken as white.")
    return image, high


def _divided(samples: Array, alpha: Array, depth: int) -> Array:
    return by_strips(
        samples, lambda rows: scaled(samples[rows]) / np.maximum(scaled(alpha[rows]), 1e-6), depth
    )


def _with_srgb_curve(samples: Array, gamma: float, depth: int) -> Array:
    return by_strips(samples, lambda rows: from_linear(scaled(samples[rows]) ** gamma), depth)


def _from_inks(samples: Array, profile: bytes | None, depth: int) -> Array:
    return by_strips(samples, lambda rows: to_srgb(samples[rows], profile), depth)
