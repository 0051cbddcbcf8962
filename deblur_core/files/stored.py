"""What a decoder hands on."""

from dataclasses import dataclass, field

from ..images import Array


@dataclass
class Stored:
    """A file's first picture as it is stored: not yet turned, converted or laid over white."""

    # (H, W, 1) grey, (H, W, 3) RGB or (H, W, 4) CMYK, with `alpha` apart.
    samples: Array
    bits: int
    alpha: Array | None = None
    premultiplied: bool = False
    orientation: int = 1
    profile: bytes | None = None
    # The ITU-T H.273 codes for primaries and transfer, which HEIC and AVIF may carry instead.
    coding: tuple[int, int] | None = None
    frames: int = 1
    text: dict[str, str] = field(default_factory=dict)

    @classmethod
    def split(cls, samples: Array, bits: int, colours: int | None = None) -> "Stored":
        """Take the first `colours` channels as colour, and any next one as alpha."""
        samples = samples[..., None] if samples.ndim == 2 else samples
        colours = colours or (1 if samples.shape[2] < 3 else 3)
        alpha = samples[..., colours : colours + 1] if samples.shape[2] > colours else None
        return cls(samples[..., :colours], bits, alpha)
