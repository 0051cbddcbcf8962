"""Encoding TIFF: arrays with their axes, display tables and an instrument's statements."""

import io
import uuid
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import tifffile
from PIL.ExifTags import Base
from tifffile import FILETYPE, RESUNIT

from ...arrays.images import Array
from ..metadata import ifd
from ..metadata.colour import is_srgb
from ..metadata.exif import RESOLUTION_TAGS
from ..metadata.instrument import IMAGEJ, OME, without_place
from ..metadata.labels import Labels
from ..planes.layout import UNNAMED, Layout
from ..values.tables import Table

COLOUR_MAP, XMP, GAP_MARK = 320, 700, 42113


@dataclass(frozen=True, eq=False)
class Part:
    """One array of a file, as planes of one type. A plane's second or fourth channel is alpha.

    `bits` may be fewer than the type has, to pack the samples.
    """

    planes: list[Array]
    labels: Labels
    layout: Layout = field(default_factory=Layout)
    table: Table | None = None
    gap_mark: float | None = None
    bits: int | None = None


def encode(parts: list[Part]) -> bytes:
    """Return a file of these arrays. It has the first one's EXIF."""
    buffer, labels = io.BytesIO(), parts[0].labels
    instrument = labels.metadata.instrument
    form = instrument.form if instrument else None
    is_shaped = not form and any(part.layout.notation or part.layout.shape for part in parts)
    with tifffile.TiffWriter(buffer, byteorder="<", ome=form == OME, shaped=is_shaped) as file:
        for part in parts:
            array, axes = part.layout.put_together(part.planes)
            options = _samples(part, array, axes) | _resolution(part.labels)
            tags = options.pop("extratags")
            if form == OME:
                options["metadata"] = _ome(part, axes)
            elif is_shaped:
                options["metadata"] = _notation(part.layout, axes)
            elif instrument and form == IMAGEJ and part is parts[0]:
                options["description"] = instrument.description.encode()
                tags += tifffile.imagej_metadata_tag(instrument.fields, "<")
            if len(parts) > 1:
                # So marked, a small page is not taken for a thumbnail.
                options["subfiletype"] = FILETYPE.PAGE
            options.setdefault("metadata", None)
            file.write(array, iccprofile=part.labels.profile, extratags=tags, **options)
    return _with_exif(buffer.getvalue(), labels)


def _samples(part: Part, array: Array, axes: str) -> dict[str, Any]:
    """Return tifffile's options for what the samples are, and how they are shown."""
    first, table = np.atleast_3d(part.planes[0]).shape[2], part.table
    tags: list[tuple[Any, ...]] = []
    options: dict[str, Any] = {"photometric": "rgb" if first > 2 else "minisblack"}
    if "S" in axes:
        options["planarconfig"] = "contig" if axes.endswith("S") else "separate"
        further = array.shape[axes.index("S")] - first
        options["extrasamples"] = ["unassalpha"] * (first % 2 == 0) + ["unspecified"] * further
    if table and table.is_inverted:
        options["photometric"] = "miniswhite"
    if table and table.colours is not None:
        instrument, colours = part.labels.metadata.instrument, table.colours
        is_indexed = array.dtype.name in ("uint8", "uint16") and "S" not in axes
        if is_indexed and (array.itemsize == 1 or not (instrument and instrument.form == IMAGEJ)):
            # A count that has outgrown the table is shown in its last colour.
            entries = np.minimum(np.arange(256**array.itemsize), colours.shape[1] - 1)
            options |= {"photometric": "palette", "colormap": colours[:, entries]}
        else:
            tags.append((COLOUR_MAP, "H", colours.size, colours.ravel(), False))
    if packet := part.labels.metadata.captions.packet():
        tags.append((XMP, "B", len(packet), packet, True))
    if part.gap_mark is not None:
        tags.append((GAP_MARK, "s", 0, f"{part.gap_mark:.17g}", False))
    # tifffile packs samples or compresses them, but not both.
    packing = {"bitspersample": part.bits} if part.bits else {"compression": "zlib"}
    return options | packing | {"extratags": tags}


def _resolution(labels: Labels) -> dict[str, Any]:
    metadata = labels.metadata
    if stated := metadata.resolution or (metadata.dpi and (*metadata.dpi, RESUNIT.INCH)):
        return {"resolution": stated[:2], "resolutionunit": stated[2]}
    return {}


def _ome(part: Part, axes: str) -> dict[str, Any]:
    instrument, layout = part.labels.metadata.instrument, part.layout
    fields = dict(instrument.fields) if instrument else {}
    channels = layout.shape[layout.outer.index("C")] if "C" in layout.outer else 1
    for name, count in ("Channel", channels), ("Plane", layout.count // layout.bands):
        if len(fields.get(name, ())) < count:
            fields.pop(name, None)
    # tifffile's own UUID would hold this machine's network address.
    known = "".join(axis if axis in "TZCYXSAPRHE" else "Q" for axis in axes)
    return fields | {"axes": known, "UUID": str(uuid.uuid4())}


def _notation(layout: Layout, axes: str) -> dict[str, Any]:
    stated = {k: v for k, v in (layout.notation or {}).items() if k not in ("shape", "truncated")}
    if len(str(stated.get("axes", ""))) != len(axes):
        stated.pop("axes", None)
        stated |= {"axes": axes} if set(layout.outer) - set(UNNAMED) else {}
    return dict(without_place(stated))


def _with_exif(data: bytes, labels: Labels) -> bytes:
    first, linked = labels.metadata.directories(is_srgb(labels.profile))
    first = {t: one for t, one in first.items() if t not in (*RESOLUTION_TAGS, Base.ResolutionUnit)}
    if not (first or any(linked.values())):
        return data
    written, following = ifd.read(data)
    return ifd.with_first(data, first | written, linked, following)
