"""ZIP files, in memory. Counts and sizes are checked before anything is unpacked."""

import io
import zipfile
import zlib
from collections.abc import Collection, Mapping

from ...errors import DeblurError
from ...files.source import MOST_MEGABYTES

MEGABYTE = 10**6
# A key for the largest class holds two images for each of 3,000 puzzles.
MOST_FILES = 6500
# Each entry of a ZIP's directory starts with this.
ENTRY = b"PK\x01\x02"
# Python unpacks the other methods in one go, whatever size the directory claims.
BOUNDED_METHODS = zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED
BROKEN = zipfile.BadZipFile, zlib.error, ValueError, EOFError, RuntimeError, OSError, OverflowError


def is_zip(data: bytes) -> bool:
    """Return whether a file starts as a ZIP does."""
    return data.startswith(b"PK")


def pack(members: Mapping[str, bytes], squeezed: Collection[str] = ()) -> bytes:
    """Return a ZIP that has no dates in it. Only the `squeezed` members are compressed."""
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, data in members.items():
            method = zipfile.ZIP_DEFLATED if name in squeezed else zipfile.ZIP_STORED
            archive.writestr(zipfile.ZipInfo(name), data, method, compresslevel=1)
    return buffer.getvalue()


def check_amount(files: int, size: int) -> None:
    """Refuse more files, or more bytes once they are unpacked, than are ever read at once."""
    if files > MOST_FILES:
        raise DeblurError(f"That makes over {MOST_FILES:,} files. Give fewer at a time.")
    if size > MOST_MEGABYTES * MEGABYTE:
        raise DeblurError(f"That makes over {MOST_MEGABYTES} MB, unpacked. Give less at a time.")


def opened(data: bytes) -> zipfile.ZipFile:
    """Return a ZIP with its directory read, and nothing unpacked."""
    # Reading a directory of millions of entries would itself take minutes.
    check_amount(data.count(ENTRY), 0)
    try:
        return zipfile.ZipFile(io.BytesIO(data))
    except BROKEN:
        raise DeblurError("It is damaged or cut short. Get a fresh copy of it.") from None


def unpack(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    """Return one member, and never more bytes than the directory says that it has."""
    if member.flag_bits & 1 or member.compress_type not in BOUNDED_METHODS:
        raise DeblurError("It has a password or an unusual compression. Make a plain ZIP of it.")
    try:
        with archive.open(member) as file:
            return file.read(member.file_size)
    except BROKEN:
        raise DeblurError("It is damaged, and cannot be unpacked. Get a fresh copy.") from None


def members(data: bytes) -> dict[str, bytes]:
    """Return all that a ZIP holds by name, or nothing if the file is no ZIP."""
    if not is_zip(data):
        return {}
    archive = opened(data)
    check_amount(0, sum(one.file_size for one in archive.infolist()))
    return {one.filename: unpack(archive, one) for one in archive.infolist()}
