"""Decoding TIFF."""

import contextlib
import io
import math
from collections.abc import Iterator

import numpy as np
import tifffile
from PIL.TiffImagePlugin import TiffImageFile
from tifffile import COMPRESSION, EXTRASAMPLE, PHOTOMETRIC, TiffPage

from ...arrays.images import Array
from ...errors import DeblurError
from ..metadata import iptc
from ..metadata.colour import lab_to_srgb
from ..metadata.exif import FIRST_TAGS, LAYOUT
from ..metadata.instrument import (
    A_LOCATION,
    Instrument,
    has_makers_block,
    instruments,
    without_place,
)
from ..metadata.profiles import SRGB_CODING
from ..planes.layout import UNNAMED, Layout
from ..source import check_planes, check_size
from ..stored import THUMBNAIL, Stored
from ..strips import by_strips
from ..values.tables import Table, is_ramp
from . import raw
from .pillow import eight_bit
from .pillow_limit import allowing
from .tiff_arrays import Found, arrays_of, pages_of, points_past_end, without_thumbnails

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
ALPHAS = EXTRASAMPLE.ASSOCALPHA, EXTRASAMPLE.UNASSALPHA
CUT_SHORT = "The file names a further page that is not there. If it is truncated, copy it again."
# Tags from here on are a program's own. Those for depth, a colour profile, missing data and
# ImageJ's fields are read.
FIRST_PRIVATE, READ_TAGS = 32768, {*FIRST_TAGS, iptc.TAG, 32997, 32998, 34675, 42113, 50838, 50839}
# GeoTIFF's fields that put the picture on a map.
MAP_TAGS = "ModelTiepointTag", "ModelTransformationTag", "GeoKeyDirectoryTag"


def decode(data: bytes, reduce: bool) -> Stored:
    """Return the first plane that is not a thumbnail, and decode no other page."""
    with _opened(data) as file:
        pages = pages_of(file)
        if _is_raw(pages):
            return raw.decode(data, reduce)
        pictures, instrument = without_thumbnails(pages), next(iter(instruments(file)), None)
        found = Found.of_page(pictures[0])
        with contextlib.suppress(ValueError, KeyError, IndexError, TypeError, RuntimeError):
            # Channels that tifffile stored last lie across the pages.
            if file.is_shaped and (whole := arrays_of(file)[0]).length("X") != found.length("X"):
                found = whole
        stored = next(_planes(found, data, reduce, instrument))
        _take_companions(stored, file, pages)
        is_stack = file.is_imagej and "\nimages=1\n" not in f"{pages[0].description}\n"
        is_stack = is_stack and "\nimages=" in pages[0].description
        stored.frames = max(len(pictures), stored.layout.count, 1 + is_stack)
        if instrument and stored.frames > 1:
            stored.instrument = instrument.of_one_plane()
    return stored


def decode_all(data: bytes, reduce: bool) -> Iterator[Stored]:
    """Yield every plane that is not a thumbnail."""
    with _opened(data) as file:
        pages = pages_of(file)
        if _is_raw(pages):
            yield raw.decode(data, reduce)
            return
        stated, arrays = instruments(file), arrays_of(file)
        if len(stated) != len(arrays):
            stated = [one.of_one_plane() for one in stated[:1]] * len(arrays)
        check_planes(
            sum(
                math.prod(one.shape) // max(1, math.prod(map(one.length, "YXS"))) for one in arrays
            ),
            sum(math.prod(one.shape) for one in arrays),
        )
        # Some programs leave a stray number there, so a lone whole page is not refused.
        notes = (CUT_SHORT,) * points_past_end(file)
        for number, found in enumerate(arrays):
            for stored in _planes(found, data, reduce, stated[number] if stated else None):
                _take_companions(stored, file, pages)
                # A small page that the file states to be an image is no thumbnail.
                stored.extras = () if len(arrays) >= len(pages) else stored.extras
                stored.notes = notes
                yield stored


def _opened(data: bytes) -> tifffile.TiffFile:
    # Planes that an OME description says are in other files would otherwise come as zeros.
    return tifffile.TiffFile(io.BytesIO(data), _multifile=False)


def _is_raw(pages: list[TiffPage]) -> bool:
    sensor = PHOTOMETRIC.CFA, PHOTOMETRIC.LINEAR_RAW
    return any("DNGVersion" in page.tags or page.photometric in sensor for page in pages)


def _take_companions(stored: Stored, file: tifffile.TiffFile, pages: list[TiffPage]) -> None:
    pictures = without_thumbnails(pages)
    if any(one.imagewidth < pictures[0].imagewidth for one in pages if one not in pictures):
        stored.extras = (THUMBNAIL,)
    first = pages[0]
    is_restated = first.is_shaped or stored.instrument is not None
    is_described = LAYOUT.match(first.description.encode()) and not is_restated
    private = {tag.code for tag in first.tags if tag.code >= FIRST_PRIVATE} - READ_TAGS
    if is_described or has_makers_block(file):
        stored.dropped += ("the instrument's own settings",)
    elif any(name in first.tags for name in MAP_TAGS):
        stored.dropped += ("map coordinates",)
    elif private:
        stored.dropped += ("other TIFF fields",)


def _planes(
    found: Found, data: bytes, reduce: bool, instrument: Instrument | None
) -> Iterator[Stored]:
    """Yield the planes of one array."""
    page = found.page
    factor = check_size(found.length("X"), found.length("Y"), reduce)
    _check_page(page, len(data), reduce)
    check_planes(found.length("S") * found.length("Z"), math.prod(found.shape) // factor**2)
    outer = tuple(n for axis, n in zip(found.axes, found.shape, strict=True) if axis not in "YXS")
    layout = Layout(found.axes, outer, 1, found.notation)
    if page.photometric == PHOTOMETRIC.YCBCR and page.compression != COMPRESSION.JPEG:
        if layout.count > 1:
            raise DeblurError("This TIFF holds a stack in YCbCr. Save it as RGB.")
        planes: Iterator[Stored] = iter([_by_pillow(page, data)])
    else:
        parts = layout.taken_apart(found.read())
        bands = _bands(page, parts)
        layout = Layout(found.axes, outer, len(bands), found.notation)
        is_stack = len(bands) > 1 or any(axis not in UNNAMED for axis in layout.outer)
        is_measured = is_stack or instrument is not None or "GDAL_NODATA" in page.tags
        planes = (_plane(page, part[..., band], is_measured) for part in parts for band in bands)
    for stored in planes:
        stored.layout, stored.instrument = layout, instrument
        stored.dropped += (A_LOCATION,) * (without_place(found.notation) != found.notation)
        stored.profile, stored.exif, stored.page = page.iccprofile, data, page.offset
        packet = page.tags.valueof("XMP", b"")
        stored.xmp = packet if isinstance(packet, bytes) else str(packet).encode()
        if iptc.TAG in page.tags:
            tag = page.tags[iptc.TAG]
            iptc.take(stored, data[tag.valueoffset : tag.valueoffset + tag.valuebytecount])
        with contextlib.suppress(TypeError, ValueError):
            stored.gap_mark = float(page.tags.valueof("GDAL_NODATA"))
        yield stored.reduced(factor)


def _check_page(page: TiffPage, length: int, reduce: bool) -> None:
    if page.is_tiled:
        check_size(page.tilewidth, page.tilelength, reduce)
    if page.photometric not in COLOURS or page.dtype.kind not in "buif":
        raise DeblurError("This TIFF holds no ordinary picture. Save it as grey or RGB.")
    if max(map(sum, zip(page.dataoffsets, page.databytecounts, strict=True))) > length:
        raise EOFError


def _bands(page: TiffPage, parts: list[Array]) -> list[slice]:
    """Return which samples make up each plane: the colours with their alpha, then one each."""
    count, colours = parts[0].shape[2], COLOURS[page.photometric]
    first = colours if count >= colours else 1
    if count > colours and page.extrasamples and page.extrasamples[0] in ALPHAS:
        # Four channels of counts are often tagged as RGBA. An alpha is opaque somewhere, or nearly.
        top = max(float(part[..., colours].max()) for part in parts)
        white = 1 if page.dtype.kind == "f" else 2**page.bitspersample - 1
        is_alpha = page.bitspersample <= 8 or white / 2 <= top <= white
        first = colours + 1 if is_alpha or colours > 3 else 1
    elif count == colours + 1 > 3 and all(np.ptp(part[..., -1]) == 0 for part in parts):
        # It only pads each pixel to four samples.
        count = colours
    return [slice(first), *(slice(at, at + 1) for at in range(first, count))]


def _plane(page: TiffPage, samples: Array, is_measured: bool) -> Stored:
    photometric, bits = page.photometric, page.bitspersample
    if samples.dtype == bool:
        samples = samples.astype(np.uint8)
    colours, table = COLOURS[photometric], _colour_table(page)
    colours = colours if samples.shape[2] >= colours else 1
    if photometric == PHOTOMETRIC.PALETTE and not (
        table is not None and is_ramp(table, is_measured)
    ):
        listed = page.colormap.T
        return Stored.split(listed[samples[..., 0]], 16 if listed.max() > 255 else 8)
    stored = Stored.split(samples, bits - (samples.dtype.kind == "i"), colours)
    stored.premultiplied = stored.alpha is not None and page.extrasamples[0] == ALPHAS[0]
    is_inverted = photometric == PHOTOMETRIC.MINISWHITE
    if colours == 1 and (is_inverted or table is not None):
        stored.table = Table(is_inverted, table)
    # An 8-bit page on which zero is white is a scan or a fax, and a deeper one an instrument's.
    is_counts = is_measured or table is not None or (is_inverted and bits > 8)
    stored.is_counts = (colours == 1 and is_counts and bits >= 8) or 8 < bits < 16
    if is_inverted and not stored.is_counts:
        stored.samples = 2**stored.bits - 1 - stored.samples
    elif photometric in LABS and colours == 3:
        _from_lab(stored, bits, is_signed=photometric == PHOTOMETRIC.CIELAB)
    return stored


def _colour_table(page: TiffPage) -> Array | None:
    """Return a page's colours at 16 bits. ImageJ gives them to grey pages of any depth."""
    colours = page.colormap
    if not isinstance(colours, np.ndarray) or colours.ndim != 2 or COLOURS[page.photometric] > 1:
        return None
    return colours.astype(np.uint16) * (257 if colours.max() < 256 else 1)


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
