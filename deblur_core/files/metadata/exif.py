"""What a photo says of itself, and how much of that a fixed copy keeps."""

import re
from dataclasses import dataclass, field

from PIL.ExifTags import GPS, IFD, Base

from ..stored import THUMBNAIL, Stored
from . import captions, ifd, xmp
from .captions import Captions
from .ifd import Directory, Field
from .instrument import Instrument

# Only what is named is kept. Makers' notes and comments can hold a place or a preview, serial
# numbers identify an owner, and other fields describe pixels that are no longer there.
MAIN = """ImageDescription Make Model DateTime Artist Copyright Rating RatingPercent XPTitle
XPAuthor XPSubject XPKeywords DocumentName PageName"""
SHOT = """DateTimeOriginal DateTimeDigitized OffsetTime OffsetTimeOriginal OffsetTimeDigitized
SubsecTime SubsecTimeOriginal SubsecTimeDigitized ExposureTime FNumber ExposureProgram
ISOSpeedRatings SensitivityType RecommendedExposureIndex ShutterSpeedValue ApertureValue
BrightnessValue ExposureBiasValue MaxApertureValue SubjectDistance MeteringMode LightSource Flash
FocalLength FocalLengthIn35mmFilm ExposureMode WhiteBalance DigitalZoomRatio SceneCaptureType
LensSpecification LensMake LensModel"""
MAIN_TAGS, SHOT_TAGS = ({Base[name].value for name in names.split()} for names in (MAIN, SHOT))
RESOLUTION_TAGS = Base.XResolution, Base.YResolution
FIRST_TAGS = {
    *(*MAIN_TAGS, *SHOT_TAGS, *RESOLUTION_TAGS),
    *(Base.ResolutionUnit, Base.Orientation, IFD.Exif, IFD.GPSInfo),
}
# What a copy leaves out, by the name that a user is told.
LEFT_OUT = {
    "makers' notes": (Base.MakerNote,),
    "serial numbers": (Base.BodySerialNumber, Base.LensSerialNumber, Base.ImageUniqueID),
    "comments": (Base.UserComment, Base.XPComment),
}
# Fields that describe only how the old file was coded, so that nothing is lost with them.
CODING = """Software YCbCrPositioning ExifVersion FlashPixVersion ColorSpace ComponentsConfiguration
CompressedBitsPerPixel ExifImageWidth ExifImageHeight ImageWidth ImageLength
ExifInteroperabilityOffset"""
CODING_TAGS = {Base[name].value for name in CODING.split()}
COORDINATES = GPS.GPSLatitude, GPS.GPSLongitude, GPS.GPSDestLatitude, GPS.GPSDestLongitude
# PNG's keywords for the same things. The JPEG decoder hands on IPTC's under these names too.
TEXT_TAGS: dict[str, int] = {"Copyright": Base.Copyright, "Author": Base.Artist}
# A description of the layout is JSON, XML, or lines of names and values.
LAYOUT = re.compile(rb"\s*([{<]|[\w.]+ ?=.*[\r\n]|ImageJ=|shape=|Aperio)")
# EXIF's three directories must fit one JPEG segment of 64 KB.
MOST_DIRECTORY_BYTES = 20_000
# PNG holds up to 2³¹ dots a metre.
LEAST_DPI, MOST_DPI = 1, 50_000_000
# From here on, pixels of 10 µm or less, a resolution is a measurement and no wish for a print.
LEAST_MEASURED_DPI = 2540
NO_UNIT, INCH, CENTIMETRE = 1, 2, 3
METRES = {INCH: 0.0254, CENTIMETRE: 0.01}
SRGB, UNCALIBRATED = 1, 65_535


@dataclass(frozen=True)
class Metadata:
    """EXIF fields by directory, and the dots per inch across and down the upright picture.

    `extras` names what else the file held that shows the old pixels, and so is never kept.
    `dropped` names whatever else is not kept. `resolution` is a TIFF's own: pixels a unit across
    and down, and that unit's code.
    """

    main: Directory = field(default_factory=dict)
    shot: Directory = field(default_factory=dict)
    location: Directory = field(default_factory=dict, repr=False)
    dpi: tuple[float, float] | None = None
    extras: tuple[str, ...] = ()
    instrument: Instrument | None = None
    resolution: tuple[float, float, int] | None = None
    dropped: tuple[str, ...] = ()
    captions: Captions = field(default_factory=Captions)
    # A PNG's own statements of its gamma and primaries, each a chunk's name and content.
    colour_chunks: tuple[tuple[bytes, bytes], ...] = ()

    @property
    def pixel_size(self) -> tuple[float, float] | None:
        """A pixel's width and height in the specimen, in metres, if the file states them."""
        stated = self.resolution and self.resolution[:2]
        if self.instrument and (size := self.instrument.pixel_size(stated)):
            return size
        dots, unit = (self.dpi, INCH) if not self.resolution else (stated, self.resolution[2])
        if not dots or unit not in METRES:
            return None
        width, height = METRES[unit] / dots[0], METRES[unit] / dots[1]
        return (width, height) if width <= METRES[INCH] / LEAST_MEASURED_DPI else None

    @property
    def has_location(self) -> bool:
        """Whether the photo says where it was taken."""
        return bool(self.location)

    def directories(self, is_srgb: bool) -> tuple[Directory, dict[int, Directory]]:
        """Return the first EXIF directory, and those that it links to."""
        main, shot = dict(self.main), dict(self.shot)
        if self.dpi:
            main.update(zip(RESOLUTION_TAGS, map(Field.of_ratios, self.dpi), strict=True))
            main[Base.ResolutionUnit] = Field.of_whole(INCH)
        if shot:
            shot[Base.ExifVersion] = Field(ifd.UNDEFINED, b"0232")
            shot[Base.ColorSpace] = Field.of_whole(SRGB if is_srgb else UNCALIBRATED)
        return main, {IFD.Exif: shot, IFD.GPSInfo: self.location}


class Declared:
    """All that a file declares, in EXIF or, failing that, in XMP or text fields."""

    def __init__(self, stored: Stored) -> None:
        self.stored, found = stored, xmp.properties(stored.xmp)
        block = stored.exif.removeprefix(b"Exif\0\0").removeprefix(b"Exif\0\0")
        # The first directory of a TIFF or RAW file also holds all that its pixels need.
        is_block = stored.page is None and stored.kind != "RAW"
        first, following = ifd.read(block, tags=None if is_block else FIRST_TAGS)
        if stored.page is not None:
            # A TIFF file's picture may follow its thumbnail, and its next directory is a page.
            first, following = first | ifd.read(block, stored.page, FIRST_TAGS)[0], 0
            # Scientific programs describe the file's layout there.
            if LAYOUT.match(first.get(Base.ImageDescription, Field(0, b"")).content):
                del first[Base.ImageDescription]
        stated = {tag: stored.text.get(key, "").strip() for key, tag in TEXT_TAGS.items()}
        texts = {tag: Field.of_text(text) for tag, text in stated.items() if text}
        # Cameras fill an unused text field with blanks.
        first = {t: one for t, one in first.items() if one.content.strip(b" \0") or one.kind > 2}
        self.main = texts | xmp.main_fields(found) | first
        self.shot = xmp.shot_fields(found) | first | ifd.below(block, first, IFD.Exif)
        self.location = ifd.below(block, first, IFD.GPSInfo)
        if not _names_a_place(self.location):
            written = xmp.location_fields(found)
            self.location = written if _names_a_place(written) else {}
        self.captions, self.properties = Captions.of(found, stored.text), set(found)
        self.index = ifd.below(block, self.shot, IFD.Interop).get(1, Field(0, b"")).content
        self.has_thumbnail = bool(ifd.read(block, following)[0]) or xmp.has_thumbnail(found)

    @property
    def orientation(self) -> int:
        """EXIF's code for how the decoded samples are still to be turned."""
        return 1 if self.stored.is_upright else int(ifd.number(self.main, Base.Orientation, 1))

    @property
    def is_adobe_rgb(self) -> bool:
        """Whether it names Adobe RGB as cameras do, with no profile."""
        return ifd.number(self.shot, Base.ColorSpace) == UNCALIBRATED and self.index[:3] == b"R03"

    def kept(self) -> Metadata:
        """Return the part that a fixed copy can carry."""
        extras = {*self.stored.extras, *[THUMBNAIL] * self.has_thumbnail}
        instrument, is_turned = self.stored.instrument, 5 <= self.orientation <= 8
        return Metadata(
            _fitted(self.main, MAIN_TAGS),
            _fitted(self.shot, SHOT_TAGS),
            _fitted(self.location, set(GPS)),
            self._dpi(),
            tuple(sorted(extras, reverse=True)),
            instrument and instrument.as_read(is_turned, self.stored.reduction),
            self._resolution(),
            self._dropped(),
            self.captions.fitted(),
            self.stored.colour_chunks,
        )

    def _dropped(self) -> tuple[str, ...]:
        """Return the names of whatever the file states and a copy does not."""
        stored, fields = self.stored, self.main | self.shot
        # An unused comment is blanks, after the name of its character set.
        tags = {
            t
            for t, one in fields.items()
            if one.content[8 * (t == Base.UserComment) :].strip(b" \0")
        }
        kept = {*_fitted(self.main, MAIN_TAGS), *_fitted(self.shot, SHOT_TAGS)}
        others = tags - kept - CODING_TAGS - (FIRST_TAGS - MAIN_TAGS - SHOT_TAGS)
        read = {*xmp.READ, captions.TITLE, captions.CAPTION, captions.KEYWORDS, captions.RATING}
        found = {name: tags.intersection(codes) for name, codes in LEFT_OUT.items()} | {
            "an overlong caption or keyword list": self.captions != self.captions.fitted(),
            "other EXIF fields": others.difference(*LEFT_OUT.values()),
            "other XMP fields": self.properties - read,
            "other text fields": stored.text.keys() - {*TEXT_TAGS, *captions.TEXT_KEYS},
        }
        names = [name for name, is_there in found.items() if is_there]
        of_instrument = stored.instrument.dropped if stored.instrument else ()
        return tuple(dict.fromkeys((*names, *stored.dropped, *of_instrument)))

    def _resolution(self) -> tuple[float, float, int] | None:
        across, down = (ifd.number(self.main, tag) for tag in RESOLUTION_TAGS)
        unit = int(ifd.number(self.main, Base.ResolutionUnit, INCH))
        is_sound = all(1 / ifd.LARGEST < dots <= ifd.LARGEST for dots in (across, down))
        is_stated = (across, down, unit) != (1, 1, NO_UNIT) and NO_UNIT <= unit <= CENTIMETRE
        if self.stored.page is None or not (is_sound and is_stated):
            return None
        across, down = (down, across) if 5 <= self.orientation <= 8 else (across, down)
        return across / self.stored.reduction, down / self.stored.reduction, unit

    def _dpi(self) -> tuple[float, float] | None:
        unit = ifd.number(self.main, Base.ResolutionUnit, INCH)
        scale = {INCH: 1, CENTIMETRE: 2.54}.get(int(unit), 0)
        stated = self.stored.dpi or [ifd.number(self.main, tag) * scale for tag in RESOLUTION_TAGS]
        # PNG and BMP count whole dots per metre, so 300 dpi comes back as 299.9994.
        across, down = (
            (round(dpi) if abs(dpi - round(dpi)) < 0.013 else dpi) / self.stored.reduction
            for dpi in stated
        )
        if not all(LEAST_DPI <= dpi <= MOST_DPI for dpi in (across, down)):
            return None
        return (down, across) if 5 <= self.orientation <= 8 else (across, down)


def _names_a_place(location: Directory) -> bool:
    """With no fix, a camera still writes its GPS block: with a time alone, or with zeros."""
    return any(any(location[tag].numbers) for tag in COORDINATES if tag in location)


def _fitted(directory: Directory, tags: set[int]) -> Directory:
    """Return the named fields, less the longest if they would not fit."""
    fitted, room = {}, MOST_DIRECTORY_BYTES
    for tag in sorted(directory.keys() & tags, key=lambda tag: len(directory[tag].content)):
        room -= len(directory[tag].content)
        if room >= 0:
            fitted[int(tag)] = directory[tag]
    return fitted
