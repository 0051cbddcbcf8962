"""The one reader that every image goes through. It keeps all that a fixed copy should."""

from dataclasses import dataclass, field, replace

import numpy as np

from ..arrays import memory
from ..arrays.images import Array, as_numbers, from_linear, white_of
from .decoding import decode, upright
from .metadata.colour import is_srgb, to_srgb
from .metadata.exif import Declared, Metadata
from .metadata.profiles import colour_space
from .source import Source, read_bytes
from .stored import Stored, Timing
from .strips import at_depth, by_strips, scaled
from .values.gaps import Gaps
from .values.tables import Table
from .values.units import Units

# Floating-point values up to here are overshoots of a 0..1 image. Past it they are in other units.
LARGEST_OVERSHOOT = 1.5
CLIPPED = "Values outside 0 to 1 were clipped."
SCALED = "Values ran up to {:g}, which was taken as white."
GAPS = "Some values are missing. They were filled in for the work, and stay missing in a TIFF copy."


@dataclass(frozen=True, eq=False)
class Original:
    """One plane of a file, upright but otherwise its own. It is plain data, and can be pickled.

    `samples` are (H, W) or (H, W, 3): uint8, uint16, or float32 for a file of more than 16 bits.
    They are in the colour space of `profile`, or sRGB if that is None, and are not laid over
    white. `alpha` is (H, W) of the same type, or None if all is opaque. `kind` names the file's
    format, `bits` its depth, and `notes` say what reading did to it. A file of measurements has
    `units`, and its samples are float32 and unclipped, with any `gaps` filled in. They are shown
    through its `table`. Without units, a table only says how the file stored them.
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
    gaps: Gaps | None = field(default=None, repr=False)
    table: Table | None = field(default=None, repr=False)
    timing: Timing | None = None

    @property
    def is_shown_as_stored(self) -> bool:
        """Whether the samples look right without `in_srgb`."""
        return self.profile is None and self.alpha is None and not (self.units and self.table)

    def is_outgrown_by(self, image: Array) -> bool:
        """Return whether a restoration shows deep grey to be counts, by peaks far past white."""
        is_deep_grey = self.samples.dtype == np.uint16 and self.samples.ndim == 2
        is_open = is_deep_grey and self.kind == "TIFF" and image.dtype.kind == "f"
        return is_open and bool(image.max() > LARGEST_OVERSHOOT)

    def as_counts(self) -> "Original":
        """Return a plane of whole numbers as measurements, which a restoration does not clip."""
        if self.samples.dtype.kind == "f":
            return self
        units = Units(self.samples.dtype.name, white_of(self.samples))
        return replace(self, samples=scaled(self.samples), units=units)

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
            if self.units and self.table:
                colours = self.table.shown(scaled(samples[rows]))
            else:
                colours = to_srgb(samples[rows], profile)
            return colours if alpha is None else over_white(colours, alpha[rows])

        return _squeezed(by_strips(samples, shown, depth))


@memory.worded()
def read_original(source: Source, reduce: bool = False) -> Original:
    """Return the first picture in a file, given as a path or as bytes.

    One past the size limits raises `ReducibleError` if `reduce` would give a smaller copy of it.
    """
    stored = decode(read_bytes(source), reduce)
    if stored.frames > 1:
        stored.notes += ("The file holds several frames or pages; only the first was read.",)
    return as_original(stored)


def as_original(stored: Stored) -> Original:
    """Return a decoded plane upright, at full scale, and with what a copy keeps."""
    declared, notes = Declared(stored), list(stored.notes)
    profile, gamma = colour_space(stored, declared.is_adobe_rgb, notes)
    depth = 32 if stored.bits > 16 or stored.samples.dtype.kind == "f" else 16
    # Giving 8-bit samples another curve needs finer steps.
    depth = 8 if stored.bits <= 8 and not gamma else depth
    number = stored.samples.dtype
    is_plain = not (gamma or stored.premultiplied or stored.coding) and stored.samples.shape[2] < 4
    is_wide = stored.kind == "TIFF" and (number.kind in "fi" or number.itemsize > 2)
    has_units = is_plain and (is_wide or stored.is_counts)
    depth = 32 if has_units else depth
    samples = upright(stored.samples, declared.orientation)
    if gaps := Gaps.of(samples, stored.gap_mark) if has_units else None:
        samples = gaps.filled(samples)
        notes.append(GAPS)
    samples, units = _full_scale(samples, stored.bits, depth, has_units, notes)
    alpha = _opacity(stored, declared.orientation, depth)
    if stored.premultiplied and alpha is not None:
        samples = _divided(samples, alpha, depth)
    if gamma:
        samples = _with_srgb_curve(samples, gamma, depth)
    if samples.shape[2] == 4:
        samples, profile = _from_inks(samples, profile, depth), None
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
        gaps,
        stored.table,
        stored.timing,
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
    samples: Array, bits: int, depth: int, has_units: bool, notes: list[str]
) -> tuple[Array, Units | None]:
    """Return the samples such that their type's top value is white, and their units if any."""
    number, white = samples.dtype, 1.0
    if has_units or number.kind in "fi":
        samples = scaled(samples, bits)
        largest = max(float(samples.max()), -float(samples.min()))
        if LARGEST_OVERSHOOT < largest < np.inf:
            samples /= (white := largest)
        as_numbers(samples.reshape(len(samples), -1), "image")
    if has_units:
        return samples, Units(number.name, white * (1 if number.kind == "f" else 2**bits - 1))
    if white != 1:
        notes.append(SCALED.format(white))
    if samples.dtype.kind == "f" and is_past_range(samples):
        notes.append(CLIPPED)
    return at_depth(samples, depth, bits), None


def _opacity(stored: Stored, orientation: int, depth: int) -> Array | None:
    if stored.alpha is None:
        return None
    alpha = at_depth(np.nan_to_num(upright(stored.alpha, orientation)), depth, stored.bits)
    return alpha if scaled(alpha.min()) < 1 else None


def _divided(samples: Array, alpha: Array, depth: int) -> Array:
    return by_strips(
        samples, lambda rows: scaled(samples[rows]) / np.maximum(scaled(alpha[rows]), 1e-6), depth
    )


def _with_srgb_curve(samples: Array, gamma: float, depth: int) -> Array:
    return by_strips(samples, lambda rows: from_linear(scaled(samples[rows]) ** gamma), depth)


def _from_inks(samples: Array, profile: bytes | None, depth: int) -> Array:
    return by_strips(samples, lambda rows: to_srgb(samples[rows], profile), depth)
