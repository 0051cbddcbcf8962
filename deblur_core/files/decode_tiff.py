"""Decoding TIFF."""

import io

import numpy as np
import tifffile
from PIL import Image
from tifffile import EXTRASAMPLE, PHOTOMETRIC

from ..errors import DeblurError
from .formats import RAW
from .source import check_size
from .stored import Stored

COLOURS = {
    PHOTOMETRIC.MINISWHITE: 1,
    PHOTOMETRIC.MINISBLACK: 1,
    PHOTOMETRIC.PALETTE: 1,
    PHOTOMETRIC.RGB: 3,
    PHOTOMETRIC.YCBCR: 3,
    PHOTOMETRIC.CIELAB: 3,
    PHOTOMETRIC.SEPARATED: 4,
}
MOST_CHANNELS = 8


def decode(data: bytes) -> Stored:
    """Return the first page."""
    with tifffile.TiffFile(io.BytesIO(data)) as file:
        page = file.pages.first
        if _is_raw(page):
            raise DeblurError(RAW)
        check_size(page.imagewidth, page.imagelength)
        if page.is_tiled:
            check_size(page.tilewidth, page.tilelength)
        plain = page.samplesperpixel <= MOST_CHANNELS and page.imagedepth == 1
        if page.photometric not in COLOURS or not plain or page.dtype.kind not in "buif":
            raise DeblurError("This TIFF holds no ordinary picture. Save it as grey or RGB.")
        ends = map(sum, zip(page.dataoffsets, page.databytecounts, strict=True))
        if max(ends) > len(data):
            raise EOFError
        stored = _samples(page, data)
        stored.orientation = page.tags.valueof("Orientation", 1)
        stored.profile = page.iccprofile
        stored.frames = 1 + file.pages.is_multipage
    return stored


def _is_raw(page: tifffile.TiffPage) -> bool:
    """Most RAW files are TIFFs, with a preview on the first page and the sensor's data below it."""
    sensor = PHOTOMETRIC.CFA, PHOTOMETRIC.LINEAR_RAW
    below = list(page.pages or ()) if page.subifds else []
    return "DNGVersion" in page.tags or any(one.photometric in sensor for one in [page, *below])


def _samples(page: tifffile.TiffPage, data: bytes) -> Stored:
    photometric, bits = page.photometric, page.bitspersample
    if photometric == PHOTOMETRIC.CIELAB or (
        photometric == PHOTOMETRIC.YCBCR and not page.jpegtables
    ):
        with Image.open(io.BytesIO(data), formats=["TIFF"]) as picture:
            # Pillow would apply the orientation as it loads.
            picture.getexif().pop(274, None)
            return Stored.split(np.asarray(picture.convert("RGB")), 8)
    samples = page.asarray(squeeze=False)[:, 0]
    samples = samples[0] if len(samples) == 1 else np.moveaxis(samples[..., 0], 0, -1)
    if samples.dtype == bool:
        samples = samples.astype(np.uint8)
    if photometric == PHOTOMETRIC.PALETTE:
        colours = page.colormap.T
        return Stored.split(colours[samples[..., 0]], 16 if colours.max() > 255 else 8)
    stored = Stored.split(samples, bits - (samples.dtype.kind == "i"), COLOURS[photometric])
    if photometric == PHOTOMETRIC.MINISWHITE:
        stored.samples = (1 if samples.dtype.kind == "f" else 2**stored.bits - 1) - stored.samples
    if page.extrasamples[:1] == (EXTRASAMPLE.UNSPECIFIED,):
        stored.alpha = None
    stored.premultiplied = page.extrasamples[:1] == (EXTRASAMPLE.ASSOCALPHA,)
    return stored
