"""Every plane of a file comes back in its place, as tifffile and Pillow read the copy."""

import io
import pickle
import uuid

import imagecodecs
import numpy as np
import pillow_heif
import pytest
import tifffile
from PIL import Image, ImageSequence

import deblur_core as dc
from deblur_core.files import (
    copy_name,
    export_notes,
    export_photo,
    export_stack,
    read_original,
    read_stack,
    source,
    usual_format,
)
from tests.core.files.makers import PIXELS, by_pillow, by_tifffile
from tests.core.files.test_same_photo import camera_exif
from tests.oracles import random

GREY = {"photometric": "minisblack"}


def counts(*shape, dtype="u2"):
    return (20 + 200 * random(shape)).astype(dtype)


def mirrored(data, kind=None):
    """Return the copy with each plane turned left to right, which no mix-up of axes can mimic."""
    stack = pickle.loads(pickle.dumps(read_stack(data)))
    images = [plane.samples[:, ::-1] for plane in stack.planes]
    return export_stack(stack, images, kind or usual_format(stack))


def opened(data):
    return tifffile.TiffFile(io.BytesIO(data))


def stated(axes, **options):
    return GREY | {"metadata": {"axes": axes}} | options


# The array, how it is written, its axis across, and how many planes and blurs it has.
ARRAYS = {
    "ImageJ": (counts(2, 3, 2, 16, 20), stated("TZCYX", imagej=True), -1, 12, 2),
    "one directory": (counts(3, 16, 20), stated("ZYX", imagej=True, truncate=True), -1, 3, 1),
    "big-endian": (counts(3, 16, 20), stated("TYX", imagej=True, byteorder=">"), -1, 3, 1),
    "8 bits": (counts(3, 16, 20, dtype="u1"), stated("CYX", imagej=True), -1, 3, 3),
    "RGB stack": (
        counts(2, 16, 20, 3, dtype="u1"),
        stated("ZYXS", imagej=True, photometric="rgb"),
        -2,
        2,
        1,
    ),
    "OME": (counts(2, 3, 16, 20, dtype="f4"), stated("CZYX", ome=True), -1, 6, 2),
    "OME in colour": (counts(2, 16, 20, 3), stated("TYXS", ome=True, photometric="rgb"), -2, 2, 1),
    "named axes": (counts(2, 5, 16, 20, dtype="i2"), stated("TCYX", bigtiff=True), -1, 10, 5),
    "unnamed": (counts(5, 16, 20, dtype="u4"), GREY, -1, 5, 1),
    "two bands": (counts(2, 16, 20), GREY | {"planarconfig": "separate"}, -1, 2, 2),
    "five bands": (counts(16, 20, 5), GREY | {"planarconfig": "contig"}, -2, 5, 5),
    "twelve bands": (counts(12, 16, 20), GREY | {"planarconfig": "separate"}, -1, 12, 12),
    "channels last": (counts(16, 20, 5), GREY, -2, 5, 5),
    "dyes as RGBA": (counts(16, 20, 4), {}, -2, 4, 4),
    "RGB and infrared": (counts(16, 20, 4, dtype="u1"), {"extrasamples": [0]}, -2, 2, 2),
    "RGB planes": (counts(3, 16, 20), {"planarconfig": "separate"}, -1, 1, 1),
    "volume": (counts(4, 16, 32), GREY | {"volumetric": True, "tile": (2, 16, 16)}, -1, 4, 1),
}


@pytest.mark.parametrize(
    ("array", "options", "across", "planes", "blurs"), ARRAYS.values(), ids=ARRAYS
)
def test_an_array_keeps_its_axes_type_and_values(array, options, across, planes, blurs):
    data = by_tifffile(array, **options)
    stack, copy = read_stack(data), opened(mirrored(data)).series[0]
    assert (len(set(stack.labels)), len(stack.groups)) == (planes, blurs)
    assert copy.dtype == array.dtype
    assert copy.asarray() == pytest.approx(np.flip(array, across))
    if "metadata" in options:
        assert (copy.kind, copy.axes) == (opened(data).series[0].kind, options["metadata"]["axes"])
    first = read_original(data)
    assert np.array_equal(first.samples, stack.planes[0].samples)
    assert bool(first.notes) == (planes > 1)
    assert len(read_stack(export_photo(first, first.samples, "TIFF")).planes) == 1


def test_two_channels_tagged_as_rgb_are_two_channels():
    array = counts(2, 16, 20)
    file = io.BytesIO(by_tifffile(array, **GREY, planarconfig="separate", metadata=None))
    with tifffile.TiffFile(file) as written:
        written.pages[0].tags["PhotometricInterpretation"].overwrite(2)
    assert np.array_equal(opened(mirrored(file.getvalue())).asarray(), array[..., ::-1])


def test_imagej_keeps_its_spacing_names_tables_and_calibration_function():
    ramp = np.arange(256, dtype=np.uint8)
    said = {"spacing": 0.4, "unit": "um", "finterval": 2.5, "cf": 0, "c0": -7.5, "c1": 0.25}
    said |= {"vunit": "Gy", "Labels": ["DAPI", "Cy5 é"] * 3, "mode": "composite"}
    tables = [np.array([ramp, 0 * ramp, 0 * ramp]), np.array([0 * ramp, ramp, ramp])]
    options = {"imagej": True, "resolution": (10, 5), "extratags": [(271, "s", 0, "Acme", True)]}
    metadata = said | {"axes": "ZCYX", "LUTs": tables}
    data = by_tifffile(counts(3, 2, 16, 20), metadata=metadata, **options)
    copy = opened(mirrored(data))
    assert said.items() <= copy.imagej_metadata.items()
    assert np.array_equal(copy.imagej_metadata["LUTs"], tables)
    assert (copy.pages[0].resolution, copy.pages[0].tags["Make"].value) == ((10, 5), "Acme")
    assert copy.asarray().shape == (3, 2, 16, 20)
    assert read_stack(data).labels[3] == "Depth 2, channel Cy5 é"


def test_ome_keeps_each_images_statements_under_a_random_uuid():
    file = io.BytesIO()
    said = {"PhysicalSizeX": 0.1, "PhysicalSizeZ": 400.0, "PhysicalSizeZUnit": "nm"}
    channels = {"Name": ["a <b> & {c}", "GFP"], "EmissionWavelength": [461.0, 509.0]}
    with tifffile.TiffWriter(file, ome=True) as writer:
        more = {"axes": "CZYX", "Channel": channels, "Plane": {"DeltaT": [0, 1, 2, 3, 4, 5]}}
        writer.write(counts(2, 3, 16, 20), metadata=said | more, **GREY)
        writer.write(counts(24, 18), metadata={"Name": "Overview", "PhysicalSizeX": 2.0})
    copy = opened(mirrored(file.getvalue()))
    root = tifffile.xml2dict(copy.ome_metadata)["OME"]
    first, second = root["Image"]
    assert uuid.UUID(root["UUID"]).version == 4
    assert said.items() <= first["Pixels"].items()
    assert {k: [one[k] for one in first["Pixels"]["Channel"]] for k in channels} == channels
    times = [(one["TheC"], one["TheZ"], one["DeltaT"]) for one in first["Pixels"]["Plane"]]
    assert times == [(c, z, 3 * c + z) for c in range(2) for z in range(3)]
    assert (second["Name"], second["Pixels"]["PhysicalSizeX"]) == ("Overview", 2)
    assert [one.shape for one in copy.series] == [(2, 3, 16, 20), (24, 18)]


@pytest.mark.parametrize("metadata", [None, {}])
def test_pages_keep_their_order_size_type_and_resolution(metadata):
    pages = [
        PIXELS,
        counts(30, 9, dtype="u1"),
        255 - PIXELS,
        counts(8, 8),
        counts(9, 9, dtype="f4"),
    ]
    file = io.BytesIO()
    with tifffile.TiffWriter(file) as writer:
        for number, page in enumerate(pages, 1):
            tags = [(315, "s", 0, "Ann", True)]
            writer.write(page, resolution=(100 * number,) * 2, metadata=metadata, extratags=tags)
    stack, copy = read_stack(file.getvalue()), opened(mirrored(file.getvalue()))
    assert stack.labels[1] == "Page 2" and len(stack.groups) == len(copy.pages) == len(pages)
    for number, (page, written) in enumerate(zip(pages, copy.pages, strict=True), 1):
        assert (written.dtype, written.resolution) == (page.dtype, (100 * number,) * 2)
        assert written.asarray() == pytest.approx(page[:, ::-1])


def frames_of(data):
    return [
        (np.asarray(frame.convert("RGB")), frame.info.get("duration"))
        for frame in ImageSequence.Iterator(Image.open(io.BytesIO(data)))
    ]


def several(kind, **options):
    first, *others = (Image.new("RGB", (24, 16), name) for name in ("red", "grey", "blue"))
    for picture in first, *others:
        picture.paste("white", (0, 0, 8, 16))
    return by_pillow(first, kind, save_all=True, append_images=others, **options)


@pytest.mark.parametrize("kind", ["GIF", "PNG", "WEBP", "AVIF"])
def test_an_animation_keeps_its_frames_and_their_timing(kind):
    data = several(kind, duration=[50, 120, 300], loop=0)
    copy = mirrored(data)
    assert Image.open(io.BytesIO(copy)).format == "PNG"
    assert [duration for _, duration in frames_of(copy)] == [50, 120, 300]
    for (before, _), (after, _) in zip(frames_of(data), frames_of(copy), strict=True):
        assert np.array_equal(before[:, ::-1], after)
    assert len(opened(mirrored(data, "TIFF")).pages) == 3
    assert "timing" in export_notes(read_stack(data), "TIFF")[-1]


@pytest.mark.parametrize("bits", [10, 16])
def test_a_deep_animation_keeps_its_depth(bits):
    frames = ((2**bits - 1) * random((3, 16, 20, 3))).astype(np.uint16)
    if bits == 16:
        data = imagecodecs.apng_encode(frames)
    else:
        data = imagecodecs.avif_encode(frames, 100, bitspersample=bits)
    copy = imagecodecs.apng_decode(mirrored(bytes(data)))
    assert np.abs(copy / 65535 - frames[:, :, ::-1] / (2**bits - 1)).max() < 1e-5


def test_every_picture_of_a_heic_comes_back():
    file, heif = io.BytesIO(), pillow_heif.from_pillow(Image.new("RGB", (24, 16), "red"))
    heif.add_from_pillow(Image.new("RGB", (16, 32), "blue"))
    heif.save(file)
    pages = [page.asarray() for page in opened(mirrored(file.getvalue())).pages]
    assert [(one.shape, one[0, 0].argmax()) for one in pages] == [
        ((16, 24, 3), 0),
        ((32, 16, 3), 2),
    ]


@pytest.mark.parametrize(
    ("source", "kind", "able"),
    [("TIFF", "PNG", "as TIFF"), ("TIFF", "JPEG", "as TIFF"), ("GIF", "JPEG", "as PNG or TIFF")],
)
def test_a_format_that_cannot_hold_them_all_is_refused(source, kind, able):
    with pytest.raises(dc.DeblurError, match=f"3 planes. Save it {able}"):
        mirrored(several(source), kind)


@pytest.mark.parametrize(
    "options",
    [{"imagej": True}, {"imagej": True, "truncate": True}, {"ome": True}, {}, {"metadata": None}],
)
@pytest.mark.parametrize("compression", [None, "zlib"])
def test_a_stack_that_is_cut_short_is_not_taken_for_a_shorter_one(options, compression):
    packing = {} if "truncate" in options else {"compression": compression}
    data = by_tifffile(counts(6, 32, 32), **GREY | options | packing)
    try:
        (told,) = read_stack(data[: len(data) // 2]).notes
        # Only a lone page that states nothing is in doubt. OME's description was at the end.
        assert options in ({"metadata": None}, {"ome": True})
    except dc.DeblurError as error:
        told = str(error)
    assert "truncated" in told


def test_a_stack_past_the_limit_is_refused(monkeypatch):
    monkeypatch.setattr(source, "MOST_STACK_VALUES", 1000)
    for data in by_tifffile(counts(5, 16, 20), **GREY), several("GIF"):
        with pytest.raises(dc.DeblurError, match=r"planes.*Split it"):
            read_stack(data)


@pytest.mark.parametrize(
    ("name", "kind", "taken", "expected"),
    [
        ("cells.ome.tif", "TIFF", [], "cells-fixed.ome.tif"),
        ("a.b.OME.TIFF", "TIFF", [], "a.b-fixed.ome.tiff"),
        ("cells.ome.tif", "PNG", [], "cells-fixed.png"),
        ("a.jpeg", "JPEG", [], "a-fixed.jpeg"),
        ("bare", "TIFF", [], "bare-fixed.tif"),
        ("IMG.HEIC", "JPEG", ["img-fixed.JPG"], "IMG-heic-fixed.jpg"),
        ("a.png", "PNG", ["a-fixed.png", "a-png-fixed.png"], "a-2-fixed.png"),
    ],
)
def test_the_name_of_a_copy(name, kind, taken, expected):
    assert copy_name(name, kind, "-fixed", taken) == expected


def test_every_picture_of_a_jpeg_comes_back_in_one():
    data = several("MPO", exif=camera_exif())
    copy = mirrored(data)
    assert Image.open(io.BytesIO(copy)).getexif()[271] == "Acme"
    for (before, _), (after, _) in zip(frames_of(data), frames_of(copy), strict=True):
        assert dc.metrics.psnr(before[:, ::-1], after) > 35
    assert len(read_stack(copy).planes) == 3
    assert len(read_stack(data[: data.index(b"\xff\xd8\xff", 2)]).planes) == 1


def test_pages_that_make_a_stack_are_widened_together():
    stack = read_stack(by_tifffile(counts(3, 16, 20, dtype="i2"), metadata=None, **GREY))
    images = [gain * plane.samples for gain, plane in zip((1, 999, 1), stack.planes, strict=True)]
    copy = opened(export_stack(stack, images, "TIFF")).asarray()
    assert copy == pytest.approx(counts(3, 16, 20) * np.array([1, 999, 1])[:, None, None])


def test_a_small_ome_image_is_no_thumbnail():
    file = io.BytesIO()
    with tifffile.TiffWriter(file, ome=True) as writer:
        writer.write(counts(64, 64))
        writer.write(counts(16, 16))
    stack = read_stack(file.getvalue())
    assert (stack.labels, export_notes(stack, "TIFF")) == (("Image 1", "Image 2"), ())


@pytest.mark.parametrize(
    "options",
    [
        {"imagej": True, "metadata": {"Info": "Make: Acme\n[GPS] GPS Latitude: 59.91\n"}},
        {"metadata": {"make": "Acme", "site": {"gps_lat": 59.91}}},
    ],
)
def test_a_location_in_a_description_stays_out(options):
    data = by_tifffile(counts(16, 20), **options)
    copy = opened(mirrored(data))
    said = str(copy.imagej_metadata or copy.shaped_metadata)
    assert "Acme" in said and "59.91" not in said
    assert "location" in export_notes(read_stack(data), "TIFF")[0]
