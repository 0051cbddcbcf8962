"""Decoding HEIC."""

import io

import numpy as np
import pillow_heif

from .decode_common import check_declared_extent
from .source import check_size
from .stored import Stored


def decode(data: bytes) -> Stored:
    """Return the primary picture. libheif turns it upright, so its EXIF orientation is ignored."""
    check_declared_extent(data)
    file = pillow_heif.open_heif(io.BytesIO(data), convert_hdr_to_8bit=False, hdr_to_16bit=False)
    check_size(*file.size)
    stored = Stored.split(np.array(file), file.info["bit_depth"])
    stored.premultiplied = file.premultiplied_alpha
    stored.profile = file.info.get("icc_profile")
    if coding := file.info.get("nclx_profile"):
        stored.coding = coding["color_primaries"], coding["transfer_characteristics"]
    stored.frames = len(file)
    return stored
