"""All that goes into a file beside its pixels."""

from dataclasses import dataclass, field

from . import ifd
from .colour import is_srgb
from .exif import Metadata


@dataclass(frozen=True)
class Labels:
    """What a file carries beside its pixels. Only PNG holds `text`."""

    profile: bytes | None = None
    metadata: Metadata = field(default_factory=Metadata)
    text: dict[str, str] = field(default_factory=dict)

    def exif(self) -> bytes:
        """Return the EXIF block, which is empty if there is nothing to say."""
        first, linked = self.metadata.directories(is_srgb(self.profile))
        return ifd.with_first(ifd.HEADER, first, linked) if first or any(linked.values()) else b""
