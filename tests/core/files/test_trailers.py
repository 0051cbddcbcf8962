"""What phones put after a picture: it is no obstacle, it never reaches a copy, and that is said."""

import io
import struct

import numpy as np
import pytest
from PIL import Image

import deblur_core as dc
from deblur_core.files import export_notes, export_photo, read_original
from tests.core.files.makers import PIXELS, by_heif, by_pillow, with_segment
from tests.core.files.test_endings import LAYOUTS, NOISE, jpeg

PLACE = b"secret place +51.5034-000.1276/"
VIDEO = b"\0\0\0\x18ftypmp42\0\0\0\0isommp42" + PLACE + np.random.default_rng(0).bytes(20_000)
TRAILERS = {
    "text": PLACE * 3,
    "video": VIDEO,
    "picture": jpeg(NOISE[:16, :16], comment=PLACE),
    "text and an end marker": PLACE + b"\xff\xd9" + PLACE,
    "no marker that is known": PLACE + b"\xff\x12" + PLACE + b"\xff\xd9",
    "a table": b"\xff\xc4\0\x21" + PLACE + b"\xff\xd9",
}


def unchanged(data):
    original = read_original(data)
    return export_photo(original, original.samples, "JPEG")


@pytest.mark.parametrize("options", LAYOUTS)
@pytest.mark.parametrize("trailer", TRAILERS)
@pytest.mark.parametrize("end", [b"", b"\xff\xd9"])
def test_a_jpeg_comes_back_as_it_was_before_its_trailer(options, trailer, end):
    whole = jpeg(NOISE, **options)
    copy = unchanged(whole[:-2] + end + TRAILERS[trailer])
    assert np.array_equal(Image.open(io.BytesIO(copy)), Image.open(io.BytesIO(whole)))
    # Bits at the very end of a scan may change no pixel.
    assert whole.startswith(copy[:-2]) and copy.endswith(b"\xff\xd9")
    assert len(whole) - len(copy) <= (0 if end else 2)


@pytest.mark.parametrize("trailer", [PLACE * 9, VIDEO], ids=["text", "video"])
def test_a_trailer_is_not_taken_for_the_rest_of_an_incomplete_last_block(trailer):
    short = jpeg(np.tile(NOISE, (2, 1, 1))[:48, :48])[:-60]
    copy = unchanged(short + trailer)
    assert short.startswith(copy[:-2]) and len(short) - len(copy) < 8
    assert np.array_equal(dc.load_image(copy), dc.load_image(short + trailer))


@pytest.mark.slow
def test_a_real_phones_photo_that_stops_short_takes_no_trailer_along(public_data):
    photo = (public_data / "phone" / "desk.jpg").read_bytes()
    assert unchanged(photo + PLACE * 9)[-100:-2] in photo


@pytest.mark.parametrize("options", LAYOUTS)
def test_a_video_does_not_make_a_truncated_jpeg_whole(options):
    whole = jpeg(np.tile(NOISE, (4, 4, 1)), **options)
    with pytest.raises(dc.DeblurError, match="truncated"):
        dc.load_image(whole[: len(whole) // 2] + VIDEO)


def with_gain_map(main, has_index):
    """Return an Ultra HDR file: a second JPEG, which XMP describes and an index points to."""
    packet = b'<x xmlns:g="http://ns.adobe.com/hdr-gain-map/1.0/" g:Version="1.0"/>'
    gains = by_pillow(PIXELS[::2, ::2, 0], "JPEG", xmp=packet)
    if not has_index:
        return main + gains
    fields = struct.pack("<HHHI4sHHII", 3, 0xB000, 7, 4, b"0100", 0xB001, 4, 1, 2)
    head = b"MPF\0II*\0\x08\0\0\0" + fields + struct.pack("<HHIII", 0xB002, 7, 32, 50, 0)
    length = len(main) + 4 + len(head) + 32
    entries = struct.pack("<III4xIII4x", 0x30000, length, 0, 0, len(gains), length - 10)
    return with_segment(main, 0xE2, head + entries) + gains


@pytest.mark.parametrize("has_index", [True, False])
@pytest.mark.parametrize("end", [b"", b"\xff\xd9"])
def test_a_gain_map_and_a_video_are_left_out_and_that_is_said(has_index, end):
    main = jpeg(NOISE)
    hdr = with_gain_map(main[:-2] + end, has_index)
    for data, said in (
        (hdr, "HDR gain map is"),
        (main[:-2] + end + VIDEO, "video clip is"),
        (hdr + VIDEO, "video clip and HDR gain map are"),
    ):
        original = read_original(data)
        assert original.notes == ()
        assert export_notes(original, "JPEG") == (f"The old {said} left out of the copy.",)
        assert unchanged(data) == main


def test_the_video_in_a_heic_motion_photo_is_left_out_and_that_is_said():
    original = read_original(by_heif(PIXELS) + struct.pack(">I", len(VIDEO) + 8) + b"mpvd" + VIDEO)
    assert export_notes(original, "JPEG") == ("The old video clip is left out of the copy.",)
    assert b"secret" not in export_photo(original, original.samples, "JPEG")
