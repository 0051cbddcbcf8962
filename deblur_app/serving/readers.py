"""What an uploaded file becomes. The readers run in the decoder's process, without Streamlit."""

from dataclasses import dataclass, field
from typing import Any

from deblur_core.arrays.images import Array, as_image, quantise
from deblur_core.files import Original, Stack, StatedKernel, read_picture, read_stated_kernel
from deblur_core.restoration import Nature, read_for_restoring

from ..visit.cache import digest

STRETCHED = "It is shown with its contrast stretched. The download keeps its own values."


@dataclass(frozen=True, eq=False)
class Photo:
    """An uploaded image, held as integers if it can be. `key` is a digest of its file.

    With an `original`, the samples are that file's own: in its colour space, and not laid over
    white. Without one, they are opaque sRGB. The screen stretches an image that is `measured`.
    The original is one `plane` of the file's `stack`, and after the first its number ends the key.
    """

    name: str
    key: str
    samples: Array
    text: dict[str, str] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    original: Original | None = None
    measured: Nature | None = None
    stack: Stack | None = None
    plane: int = 0

    @property
    def planes(self) -> Stack:
        """All that the file held. A sample has nothing but its pixels."""
        return self.stack or Stack.of(Original(self.samples))

    @property
    def has_planes(self) -> bool:
        """Whether the file holds more than this one."""
        return len(self.planes.planes) > 1

    @property
    def file_key(self) -> str:
        """The key that all the planes share."""
        return self.key.partition(" ")[0]

    def at(self, plane: int) -> "Photo":
        """Return another plane of the same file."""
        is_this = plane == self.plane
        return self if is_this else _plane_of(self.planes, plane, self.name, self.file_key)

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
        if not self.original or self.original.is_shown_as_stored:
            return image
        # Integers convert several times as fast, which a dragged slider's drafts need.
        return self.original.in_srgb(
            quantise(image) if image.dtype.kind == "f" else image, region, 8
        )


def read_photo(name: str, data: bytes) -> Photo:
    """Read an image as opaque sRGB, with nothing else of its file but the text fields."""
    picture = read_picture(data, reduce=True)
    samples = quantise(picture.image, 8 if picture.bits <= 8 else 16)
    return Photo(name, digest(data), samples, picture.text, picture.notes)


def read_own_photo(name: str, data: bytes) -> Photo:
    """Read every plane of a file, with all that its fixed copy should keep. Return the first."""
    return _plane_of(read_for_restoring(data, reduce=True), 0, name, digest(data))


def _plane_of(stack: Stack, number: int, name: str, file_key: str) -> Photo:
    original = stack.planes[number]
    nature = Nature.of(original.samples)
    measured = nature if nature.assume.measured and original.bits > 8 else None
    notes = (*stack.notes, STRETCHED) if measured else stack.notes
    key = f"{file_key} {number}" if number else file_key
    return Photo(
        name, key, original.samples, original.text, notes, original, measured, stack, number
    )


def read_kernel_file(_name: str, data: bytes) -> StatedKernel:
    """Read a kernel, with the channels and the pixel size that its file states."""
    return read_stated_kernel(data)
