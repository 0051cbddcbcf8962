"""Decoding TIFF."""

import io
from itertools import islice

import numpy as np
import tifffile
from PIL.TiffImagePlugin import TiffImageFile
from tifffile import COMPRESSION, EXTRASAMPLE, PHOTOMETRIC, TiffPage

from ...errors import DeblurError
from ..metadata.calibration import Calibration
from ..metadata.colour import lab_to_srgb
from ..metadata.profiles import SRGB_CODING
from ..source import check_size
from ..stored import THUMBNAIL, Stored
from ..strips import by_strips
from . import raw
from .pillow import eight_bit
from .pillow_limit import allowing

LABS = PHOTOMETRIC.CIELAB, PHOTOMETRIC.ICCLAB
COLOURS = {
    PHOTOMETRIC.MINISWHITE: 1,
    PHOTOMETRIC.MINISBLACK: 1,
    PHOTOMETRIC.PALETTE: 1,
    PHOTOMETRIC.RGB: 3,
    PHOTOMETRIC.YCBCR: 3,
    PHOTOMETRIC.SEPARATED: 4,
    **dict.fromkeys(LABS, 3),
}
MOST_CHANNELS = 8
# Enough to get past any thumbnails and a pyramid's levels, without walking a long stack.
MOST_PAGES = 32
# An unmarked page is a thumbnail if it is this small, and the other page this many times larger.
THUMBNAIL_SIDE, THUMBNAIL_RATIO = 256, 3


def decode(data: bytes, reduce: bool) -> Stored:
    """Return the first page that is not a thumbnail."""
    with tifffile.TiffFile(io.BytesIO(data)) as file:
        pages = _pages(file)
        sensor = PHOTOMETRIC.CFA, PHOTOMETRIC.LINEAR_RAW
        if any("DNGVersion" in page.tags or page.photometric in sensor for page in pages):
            return raw.decode(data, reduce)
        pictures = _without_thumbnails(pages)
        page = pictures[0]
        factor = check_size(page.imagewidth, page.imagelength, reduce)
        _check_layout(page, len(data), reduce)
        stored = _samples(page, data).reduced(factor)
        stored.profile, stored.exif, stored.page = page.iccprofile, data, page.offset
        packet = page.tags.valueof("XMP", b"")
        stored.xmp = packet if isinstance(packet, bytes) else str(packet).encode()
        stored.calibration = Calibration.of(page, pages[0].description)
        stored.frames = len(pictures)
        if any(one.imagewidth < page.imagewidth for one in pages if one not in pictures):
            stored.extras = (THUMBNAIL,)
    return stored


def _pages(file: tifffile.TiffFile) -> list[TiffPage]:
    """Return the first pages, with those that hang below the very first, as in a RAW file."""
    first = file.pages.first
    pages = [first, *islice((first.pages or ()) if first.subifds else (), MOST_PAGES)]
    try:
        for index in range(1, MOST_PAGES):
            pages.append(file.pages.get(index))
    except (IndexError, tifffile.TiffFileError):
        # That was the last page, or the last good one.
        pass
    return pages


def _without_thumbnails(pages: list[TiffPage]) -> list[TiffPage]:
    pictures = [page for page in pages if not (page.is_reduced or page.is_mask)]
    if len(pictures) == 2:
        small, large = sorted(pictures, key=lambda page: page.imagewidth)
        ratio = large.imagewidth / max(small.imagewidth, 1)
        is_small = max(small.imagewidth, small.imagelength) <= THUMBNAIL_SIDE
        same_shape = abs(large.imagelength - ratio * small.imagelength) <= 2 * ratio
        if is_small and same_shape and ratio >= THUMBNAIL_RATIO:
            return [large]
    return pictures or [max(pages, key=lambda page: page.imagewidth)]


def _check_layout(page: TiffPage, length: int, reduce: bool) -> None:
    if page.is_tiled:
        check_size(page.tilewidth, page.tilelength, reduce)
    plain = page.samplesperpixel <= MOST_CHANNELS and page.imagedepth == 1
    if page.photometric not in COLOURS or not plain or page.dtype.kind not in "buif":
        raise DeblurError("This TIFF holds no ordinary picture. Save it as grey or RGB.")
    if max(map(sum, zip(page.dataoffsets, page.databytecounts, strict=True))) > length:
        raise EOFError


def _samples(page: TiffPage, data: bytes) -> Stored:
    photometric, bits = page.photometric, page.bitspersample
    if photometric == PHOTOMETRIC.YCBCR and page.compression != COMPRESSION.JPEG:
        return _by_pillow(page, data)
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
    elif photometric in LABS:
        _from_lab(stored, bits, is_signed=photometric == PHOTOMETRIC.CIELAB)
    if page.extrasamples[:1] == (EXTRASAMPLE.UNSPECIFIED,):
        stored.alpha = None
    stored.premultiplied = page.extrasamples[:1] == (EXTRASAMPLE.ASSOCALPHA,)
    return stored


def _by_pillow(page: TiffPage, data: bytes) -> Stored:
    """Return a YCbCr page, which tifffile neither converts nor reads if it is subsampled."""
    if page.bitspersample != 8:
        raise DeblurError("This TIFF holds YCbCr of more than 8 bits. Save it as RGB.")
    # Pointing the header at the page reaches one that hangs below another too.
    size = page.parent.tiff.offsetsize
    pointer = page.offset.to_bytes(size, "little" if data[:2] == b"II" else "big")
    file = io.BytesIO(data[:size] + pointer + data[2 * size :])
    with allowing(page.imagewidth * page.imagelength), TiffImageFile(file) as picture:
        stored = eight_bit(picture)
    stored.is_upright = "Orientation" in page.tags
    return stored


def _from_lab(stored: Stored, bits: int, is_signed: bool) -> None:
    codes = stored.samples
    if codes.dtype.kind != "f" and bits not in (8, 16):
        raise DeblurError(f"This TIFF holds Lab colour of {bits} bits. Save it as RGB.")

    def converted(rows: slice) -> np.ndarray:
        if codes.dtype.kind == "f":
            return lab_to_srgb(codes[rows].astype(np.float32))
        lab = codes[rows].astype(f"u{bits // 8}").astype(np.float32)
        lab[..., 0] *= 100 / (2**bits - 1)
        opponent = lab[..., 1:] / 2 ** (bits - 8)
        lab[..., 1:] = (opponent + 128 * is_signed) % 256 - 128
        return lab_to_srgb(lab)

    stored.bits, stored.coding = min(bits, 32), SRGB_CODING
    stored.samples = by_strips(codes, converted, 32 if codes.dtype.kind == "f" else bits)
