"""Developing camera RAW, through the optional rawpy."""

import io
from typing import Any

from PIL.ExifTags import IFD

from ...arrays import memory
from ...errors import DeblurError
from ..containers import jpeg_stream
from ..containers.boxes import boxes
from ..metadata import ifd
from ..metadata.profiles import SRGB_CODING
from ..source import check_size
from ..stored import Stored

EXPORT = "export it as JPEG or 16-bit TIFF from a photo editor first"
# LibRaw's power and toe slope for the sRGB curve.
SRGB_CURVE = 2.4, 12.92
CANON_BOX = bytes.fromhex("85c0b687820f11e08111f4ce462b6a48")


def decode(data: bytes, reduce: bool) -> Stored:
    """Return the photo upright in 16-bit sRGB, with the camera's white balance."""
    try:
        import rawpy
    except ImportError:
        raise DeblurError(
            "This is a camera RAW file, which needs the optional rawpy. Install it with "
            f'pip install "deblur-lab[raw]", or {EXPORT}.'
        ) from None
    try:
        with memory.worded(), rawpy.RawPy() as raw:
            raw.open_buffer(io.BytesIO(data))
            factor = check_size(raw.sizes.width, raw.sizes.height, reduce)
            # Brightening would clip highlights, which a restoration needs.
            samples = raw.postprocess(
                use_camera_wb=True,
                no_auto_bright=True,
                gamma=SRGB_CURVE,
                output_bps=16,
                half_size=factor > 1,
            )
            is_halved = max(samples.shape) < 0.75 * max(raw.sizes.width, raw.sizes.height)
            stored = Stored.split(samples, 16).reduced(factor // 2 if is_halved else factor)
            is_tiff = data[:2] in (b"II", b"MM")
            stored.exif = data if is_tiff else cr3_exif(data) or _preview_exif(rawpy, raw)
    except rawpy.LibRawError:
        raise DeblurError(
            "This camera RAW file is damaged, or from a camera that rawpy does not know. "
            f"Update rawpy, or {EXPORT}."
        ) from None
    stored.kind = "RAW"
    # The camera may name Adobe RGB, but that is for its own JPEG.
    stored.reduction, stored.is_upright, stored.coding = factor, True, SRGB_CODING
    stored.notes = (
        "The RAW file was developed plainly, so it may look darker than the camera's JPEG.",
    )
    return stored


def cr3_exif(data: bytes) -> bytes:
    """Return a Canon CR3 file's EXIF as one block. It keeps each directory in a box of its own."""
    for wanted, header in (b"moov", b""), (b"uuid", CANON_BOX):
        contents = (data[start + 8 : end] for kind, start, end in boxes(data) if kind == wanted)
        data = next((one for one in contents if one.startswith(header)), b"")[len(header) :]
    found = {kind: ifd.read(data[start + 8 : end])[0] for kind, start, end in boxes(data)}
    if not (first := found.get(b"CMT1")):
        return b""
    linked: dict[int, ifd.Directory] = {
        IFD.Exif: found.get(b"CMT2", {}),
        IFD.GPSInfo: found.get(b"CMT4", {}),
    }
    return ifd.with_first(
        ifd.HEADER, {t: one for t, one in first.items() if t not in linked}, linked
    )


def _preview_exif(rawpy: Any, raw: Any) -> bytes:
    """Return the EXIF block of the camera's own JPEG, for a file that is not laid out as TIFF."""
    try:
        preview = raw.extract_thumb()
    except rawpy.LibRawError:
        return b""
    if preview.format != rawpy.ThumbFormat.JPEG:
        return b""
    contents = (preview.data[place] for _, place in jpeg_stream.segments(preview.data))
    return next((content for content in contents if content.startswith(b"Exif\0\0")), b"")
