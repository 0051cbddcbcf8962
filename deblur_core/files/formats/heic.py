"""Decoding HEIC."""

import io

import numpy as np
import pillow_heif

from ...arrays import memory
from ..containers.boxes import BYTES_A_PIXEL, check_declared_extent, companions
from ..source import check_size
from ..stored import GAIN_MAP, THUMBNAIL, Stored


def decode(data: bytes, reduce: bool) -> Stored:
    """Return the primary picture. libheif turns it upright, so its EXIF orientation is ignored."""
    check_declared_extent(data, reduce)
    file = pillow_heif.open_heif(io.BytesIO(data), convert_hdr_to_8bit=False, hdr_to_16bit=False)
    stored = _picture(file[file.primary_index], data, reduce)
    stored.frames = len(file)
    stored.others = (
        _picture(file[n], data, reduce) for n in range(len(file)) if n != file.primary_index
    )
    return stored


def _picture(file: pillow_heif.HeifImage, data: bytes, reduce: bool) -> Stored:
    (width, height), info = file.size, file.info
    factor = check_size(width, height, reduce)
    with memory.worded(needs=BYTES_A_PIXEL * width * height):
        # A view of libheif's buffer must not outlive the file, and a reduced copy is no view.
        samples = np.asarray(file) if factor > 1 else np.array(file)
    stored = Stored.split(samples, info["bit_depth"]).reduced(factor)
    stored.premultiplied, stored.is_upright = file.premultiplied_alpha, True
    stored.profile = info.get("icc_profile")
    if coding := info.get("nclx_profile"):
        stored.coding = coding["color_primaries"], coding["transfer_characteristics"]
    stored.exif, stored.xmp = info.get("exif") or b"", info.get("xmp") or b""
    stored.extras = companions(data)
    if info.get("thumbnails"):
        stored.extras += (THUMBNAIL,)
    if any("gainmap" in name for name in info.get("aux", ())):
        stored.extras += (GAIN_MAP,)
    return stored
