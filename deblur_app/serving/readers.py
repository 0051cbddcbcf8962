"""What an uploaded file becomes. The readers run in the decoder's process, without Streamlit."""

from dataclasses import dataclass, field, replace
from typing import Any

from deblur_core.arrays.images import Array, as_image, quantise
from deblur_core.files import Original, read_kernel, read_original, read_picture
from deblur_core.restoration import Nature

from ..visit.cache import digest

STRETCHED = "It is shown with its contrast stretched. The download keeps its own values."


@dataclass(frozen=True, eq=False)
class Photo:
    """An uploaded image, held as integers if it can be. `key` is a digest of its file.

    With an `original`, the samples are that file's own: in its colour space, and not laid over
    white. Without one, they are opaque sRGB. The screen stretches an image that is `measured`.
    """

    name: str
    key: str
    samples: Array
    text: dict[str, str] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    original: Original | None = None
    measured: Nature | None = None

    def image(self) -> Array:
        """Return the samples as float32."""
        return as_image(self.samples)

    def on_screen(self, region: tuple[Any, Any], image: Array | None = None) -> Array:
        """Return a region in opaque sRGB. `image` stands in for it, as its restoration does."""
        image = self.samples[region] if image is None else image
        if self.measured:
            image = quantise(as_image(self.measured.levels.standard(image)), 16)
        elif self.samples.dtype.kind == "f":
            image = quantise(image, 16)
        if not self.original or (self.original.profile is None and self.original.alpha is None):
            return image
        # Integers convert several times as fast, which a dragged slider's drafts need.
        return self.original.in_srgb(
            quantise(image) if image.dtype.kind == "f" else image, region, 8
        )


@dataclass(frozen=True, eq=False)
class KernelFile:
    """An uploaded kernel, with what reading corrected in it or found wrong."""

    values: Array
    notes: tuple[str, ...] = ()


def read_photo(name: str, data: bytes) -> Photo:
    """Read an image as opaque sRGB, with nothing else of its file but the text fields."""
    picture = read_picture(data, reduce=True)
    samples = quantise(picture.image, 8 if picture.bits <= 8 else 16)
    return Photo(name, digest(data), samples, picture.text, picture.notes)


def read_own_photo(name: str, data: bytes) -> Photo:
    """Read a photo with all that its fixed copy should keep. Only one with units is in floats."""
    original = read_original(data, reduce=True)
    if original.samples.dtype.kind == "f" and not original.units:
        alpha = None if original.alpha is None else quantise(original.alpha, 16)
        original = replace(original, samples=quantise(original.samples, 16), alpha=alpha)
    nature = Nature.of(original.samples)
    measured = nature if nature.assume.measured and original.bits > 8 else None
    notes = (*original.notes, STRETCHED) if measured else original.notes
    return Photo(name, digest(data), original.samples, original.text, notes, original, measured)


def read_kernel_file(_name: str, data: bytes) -> KernelFile:
    """Read a kernel."""
    return KernelFile(*read_kernel(data))
