"""What ImageJ, OME and Zeiss files state of an image: its spacing, channels and calibration."""

import contextlib
import math
import re
from dataclasses import dataclass, field, replace
from typing import Any

import tifffile
from defusedxml import ElementTree

IMAGEJ, OME = "ImageJ", "OME"
# The length of each unit in metres, as ImageJ's users and OME spell it.
METRES = {
    **dict.fromkeys(("µm", "μm", "um", "\\u00b5m", "micron", "microns", "micrometer"), 1e-6),
    **dict.fromkeys(("å", "\\u00c5", "angstrom"), 1e-10),
    **{"pm": 1e-12, "nm": 1e-9, "mm": 1e-3, "cm": 1e-2, "m": 1.0, "meter": 1.0},
}
OME_UNIT = "µm"
# The parts of OME-XML that a copy states again, or that describe only the old file's layout.
OME_KEPT = """OME Image AcquisitionDate Description Pixels Channel LightPath Plane TiffData UUID
BinData MetadataOnly"""
# ImageJ's lines that count the planes, and its fields that hold something for each.
COUNTS = re.compile(r"^(images|channels|slices|frames|hyperstack|order)=.*\n?", re.MULTILINE)
FOR_EACH = "Labels", "LUTs", "Ranges"
TEXTS = "Info", "Labels", "Properties"
# ImageJ copies a photo's EXIF into its own text, a field a line, and a script may note a place.
PLACE = re.compile(r"^.*(?<![a-z])(gps|latitude|longitude).*\n?", re.IGNORECASE | re.MULTILINE)
A_LOCATION = "a location in its description"
# Other makers' formats that tifffile knows, whose own blocks are not written again.
MAKERS = "lsm stk fluoview scanimage micromanager metaseries sem fei sis tvips svs ndpi qpi"


@dataclass(frozen=True, eq=False)
class Instrument:
    """An image's statements, in the `form` in which a copy makes them again.

    ImageJ's are its `description` and the `fields` of its binary tag. OME's are `fields` as
    tifffile takes them. `channels` are the channels' names, where they have any.
    """

    form: str
    fields: dict[str, Any] = field(default_factory=dict)
    description: str = ""
    channels: tuple[str, ...] = ()
    dropped: tuple[str, ...] = ()

    def pixel_size(self, resolution: tuple[float, float] | None) -> tuple[float, float] | None:
        """Return a pixel's width and height in metres. ImageJ's unit is that of `resolution`."""
        with contextlib.suppress(KeyError):
            if self.form == OME:
                across = self.fields["PhysicalSizeX"]
                sizes = across, self.fields.get("PhysicalSizeY", across)
                units = [self.fields.get(f"PhysicalSize{axis}Unit", OME_UNIT) for axis in "XY"]
            else:
                stated = dict(re.findall(r"^(\w+)=(.*)$", self.description, re.MULTILINE))
                x, y = resolution or (1, 1)
                sizes, units = (1 / x, 1 / y), [stated["unit"], stated.get("yunit", stated["unit"])]
            first, second = (METRES[unit.strip().lower()] for unit in units)
            return sizes[0] * first, sizes[1] * second
        return None

    def as_read(self, is_turned: bool, reduction: int) -> "Instrument":
        """Return the statements for the upright picture, in a copy reduced so many times."""
        fields = {}
        for name, value in self.fields.items():
            if found := re.fullmatch("PhysicalSize([XY])(Unit|)", name):
                axis = {"X": "Y", "Y": "X"}[found[1]] if is_turned else found[1]
                name = f"PhysicalSize{axis}{found[2]}"
                value = value if found[2] else value * reduction
            fields[name] = value
        return replace(self, fields=fields)

    def of_one_plane(self) -> "Instrument":
        """Return the statements that hold for the first plane, taken out of its stack."""
        fields = {name: one for name, one in self.fields.items() if name not in FOR_EACH}
        fields.pop("Plane", None)
        return replace(self, fields=fields, description=COUNTS.sub("", self.description))


def instruments(file: tifffile.TiffFile) -> list[Instrument]:
    """Return what a file states of each of its images. Damage counts as stating nothing."""
    # These parsers raise nearly anything on damage, which is no reason to refuse good pixels.
    with contextlib.suppress(Exception):
        if file.is_ome:
            return _from_ome(file.ome_metadata)
        if file.is_imagej:
            return [_from_imagej(file)]
        if file.is_lsm:
            return [_from_lsm(file.lsm_metadata)]
    return []


def has_makers_block(file: tifffile.TiffFile) -> bool:
    """Return whether an instrument's own program left its settings in the file."""
    return any(getattr(file.pages.first, f"is_{maker}", False) for maker in MAKERS.split())


def without_place(stated: Any) -> Any:
    """Return text, or lists and dictionaries of it, less the lines and keys that give a place."""
    if isinstance(stated, dict):
        return {key: without_place(one) for key, one in stated.items() if not PLACE.match(key)}
    if isinstance(stated, list):
        return list(map(without_place, stated))
    return PLACE.sub("", stated) if isinstance(stated, str) else stated


def _from_imagej(file: tifffile.TiffFile) -> Instrument:
    page = file.pages.first
    tagged = page.tags.valueof("IJMetadata")
    fields = dict(tagged) if isinstance(tagged, dict) else {}
    # Writing it now shows any damage while that still costs nothing.
    tifffile.imagej_metadata_tag(fields, "<")
    count, labels = file.imagej_metadata.get("channels", 1), fields.get("Labels")
    names = labels[:count] if isinstance(labels, list) and count > 1 else []
    channels = tuple(name.partition("\n")[0] for name in names)
    kept = {name: without_place(one) for name, one in fields.items() if name in TEXTS}
    dropped = (A_LOCATION,) * any(one != fields[name] for name, one in kept.items())
    return Instrument(IMAGEJ, fields | kept, page.imagej_description, channels, dropped)


def _from_ome(text: str) -> list[Instrument]:
    root, found = ElementTree.fromstring(text, forbid_dtd=True), []
    parts = {element.tag.rpartition("}")[2] for element in root.iter()}
    dropped = ("OME's instrument, regions and annotations",) * bool(parts - set(OME_KEPT.split()))
    for image in root.iterfind("{*}Image"):
        pixels = image.find("{*}Pixels")
        fields: dict[str, Any] = {"Name": image.get("Name")}
        fields |= {
            name: image.findtext("{*}" + name) for name in ("AcquisitionDate", "Description")
        }
        for name in "PhysicalSizeX", "PhysicalSizeY", "PhysicalSizeZ", "TimeIncrement":
            with contextlib.suppress(ValueError):
                if 0 < (size := float(pixels.get(name, 0))) < math.inf:
                    unit = pixels.get(f"{name}Unit", "s" if name == "TimeIncrement" else OME_UNIT)
                    fields |= {name: size, f"{name}Unit": unit}
        channels = [dict(one.attrib) for one in pixels.iterfind("{*}Channel")]
        slowest_first = pixels.get("DimensionOrder", "XYCZT")[:1:-1]
        planes = sorted(
            (dict(one.attrib) for one in pixels.iterfind("{*}Plane")),
            key=lambda one: [int(one.get(f"The{axis}", 0)) for axis in slowest_first],
        )
        fields |= {"Channel": channels, "Plane": planes}
        names = tuple(one.get("Name", "") for one in channels)
        found.append(Instrument(OME, {k: v for k, v in fields.items() if v}, "", names, dropped))
    return found


def _from_lsm(stated: dict[str, Any]) -> Instrument:
    sizes = {f"PhysicalSize{axis}": 1e6 * float(stated[f"VoxelSize{axis}"]) for axis in "XYZ"}
    sizes["TimeIncrement"] = float(stated.get("TimeIntervall", 0))
    fields: dict[str, Any] = {name: size for name, size in sizes.items() if 0 < size < math.inf}
    names = tuple((stated.get("ChannelColors") or {}).get("ColorNames", ()))
    return Instrument(OME, fields | {"Channel": [{"Name": name} for name in names]}, "", names)
