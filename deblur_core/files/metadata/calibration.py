"""The size of a pixel in the specimen, as ImageJ and OME state it in a TIFF's description."""

import contextlib
import math
import re
from dataclasses import dataclass, replace
from fractions import Fraction
from html import unescape
from typing import Any

import tifffile

# A unit is written back into the description, so it must be a plain short name.
UNIT = re.compile(r"[\w\\ ./°-]{1,24}")
PIXELS = re.compile(r"<(?:\w+:)?Pixels\s([^>]{0,4000})>")
OME_UNIT = "µm"
# TIFF holds pixels a unit as a ratio of 32-bit numbers.
LARGEST = 2**32 - 1


@dataclass(frozen=True)
class Calibration:
    """A pixel's width and height, the unit of each, and whether OME or else ImageJ stated them."""

    sizes: tuple[float, float]
    units: tuple[str, str]
    is_ome: bool

    @classmethod
    def of(cls, page: tifffile.TiffPage, description: str) -> "Calibration | None":
        """Return what a file's first description says of a page. Damage counts as saying none."""
        with contextlib.suppress(ValueError, TypeError, KeyError, ZeroDivisionError):
            if found := PIXELS.search(description):
                stated = dict(re.findall(r"""(\w+)\s*=\s*["']([^"']*)["']""", found[1]))
                width = stated["PhysicalSizeX"]
                sizes = float(width), float(stated.get("PhysicalSizeY", width))
                across, down = (
                    unescape(stated.get(f"PhysicalSize{axis}Unit", OME_UNIT)) for axis in "XY"
                )
            elif description.startswith("ImageJ="):
                stated = dict(re.findall(r"^(\w+)=(.*)$", description, re.MULTILINE))
                x, y = (Fraction(*page.tags[f"{axis}Resolution"].value) for axis in "XY")
                sizes = float(1 / x), float(1 / y)
                across, down = stated["unit"], stated.get("yunit", stated["unit"])
            else:
                return None
            are_sizes = all(math.isfinite(size) and 1 / LARGEST < size < LARGEST for size in sizes)
            if are_sizes and UNIT.fullmatch(across) and UNIT.fullmatch(down):
                return cls(sizes, (across, down), bool(found))
        return None

    def as_read(self, is_turned: bool, reduction: int) -> "Calibration":
        """Return the calibration of the upright picture, in a copy reduced so many times."""
        first, second = (1, 0) if is_turned else (0, 1)
        sizes = reduction * self.sizes[first], reduction * self.sizes[second]
        return replace(self, sizes=sizes, units=(self.units[first], self.units[second]))

    def options(self) -> dict[str, Any]:
        """Return the arguments with which `tifffile.imwrite` states it as the original did."""
        if self.is_ome:
            stated: dict[str, Any] = {}
            for axis, size, unit in zip("XY", self.sizes, self.units, strict=True):
                stated |= {f"PhysicalSize{axis}": size, f"PhysicalSize{axis}Unit": unit}
            return {"ome": True, "metadata": stated}
        across, down = (
            "".join(sign if sign.isascii() else f"\\u{ord(sign):04X}" for sign in unit)
            for unit in self.units
        )
        lines = [
            "ImageJ=1.11a",
            "images=1",
            f"unit={across}",
            *[f"yunit={down}"] * (down != across),
        ]
        return {
            "description": "".join(f"{line}\n" for line in lines),
            "resolution": tuple(1 / size for size in self.sizes),
            "resolutionunit": tifffile.RESUNIT.NONE,
        }
