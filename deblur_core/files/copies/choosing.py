"""Which format a copy can take, and what it then leaves out."""

from collections.abc import Iterable

from ...errors import DeblurError, check_choice
from ..encoding import DEPTHS
from ..original import Original
from ..planes.stack import Stack

# Formats that cameras compress with loss. As PNG such a photo would be many times as large.
CAMERA_KINDS = "JPEG", "HEIC"


def formats_for(picture: Original | Stack) -> tuple[str, ...]:
    """Return the formats that hold every plane."""
    stack = Stack.of(picture)
    if len(stack.planes) == 1:
        return tuple(DEPTHS)
    if stack.planes[0].kind == "JPEG" and stack.planes[0].bits == 8:
        return "JPEG", "TIFF"
    return ("PNG", "TIFF") if stack.is_animation else ("TIFF",)


def check_holds(picture: Original | Stack, kind: str) -> None:
    """Refuse a format that is not written, or that cannot hold every plane."""
    check_choice("format", kind, DEPTHS)
    if kind not in (able := formats_for(picture)):
        count = len(Stack.of(picture).planes)
        raise DeblurError(
            f"{kind} cannot hold this file's {count} planes. Save it as {' or '.join(able)}."
        )


def usual_format(picture: Original | Stack) -> str:
    """Return the file's own format or, if that is not written or cannot hold it, one that can."""
    stack = Stack.of(picture)
    first, able = stack.planes[0], formats_for(stack)
    if first.kind == "TIFF" or first.units or able == ("TIFF",):
        return "TIFF"
    is_plain = first.alpha is None and first.bits <= 8 and "JPEG" in able
    return "JPEG" if first.kind in CAMERA_KINDS and is_plain else "PNG"


def keeps_counts(plane: Original, kind: str) -> bool:
    """Return whether a format holds a plane's measurements as the numbers that they are."""
    is_plain = plane.units and plane.units.dtype in ("uint8", "uint16") and not plane.table
    return kind == "TIFF" or (kind == "PNG" and bool(is_plain))


def export_notes(
    picture: Original | Stack, kind: str, *, keep_location: bool = False
) -> tuple[str, ...]:
    """Return plain sentences on what a copy leaves out, and on a location that it keeps."""
    stack, notes = Stack.of(picture), []
    planes, first = stack.planes, stack.planes[0]
    if any(plane.metadata.has_location for plane in planes):
        is_kept = keep_location and first.metadata.has_location
        notes.append(f"The location is {'kept in' if is_kept else 'left out of'} the copy.")
    if extras := list(dict.fromkeys(name for plane in planes for name in plane.metadata.extras)):
        verb = "are" if len(extras) > 1 else "is"
        notes.append(f"The old {_listed(extras)} {verb} left out of the copy.")
    if dropped := dict.fromkeys(name for plane in planes for name in plane.metadata.dropped):
        notes.append(f"The copy leaves out {_listed(dropped)}.")
    if kind == "JPEG" and first.alpha is not None:
        notes.append("JPEG holds no transparency, so it is laid over white. PNG and TIFF keep it.")
    if first.units and not keeps_counts(first, kind):
        notes.append(f"{kind} cannot hold the values in their own units. TIFF keeps them.")
    if kind != "TIFF" and first.metadata.instrument:
        notes.append(f"{kind} cannot hold the pixel size or calibration. TIFF keeps them.")
    if kind == "TIFF" and stack.is_animation:
        notes.append("TIFF holds the frames as pages, without their timing. PNG keeps it.")
    return tuple(notes)


def _listed(names: Iterable[str]) -> str:
    *others, last = names
    return f"{', '.join(others)} and {last}" if others else last
