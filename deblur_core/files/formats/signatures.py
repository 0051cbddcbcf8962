"""Telling a file's format from its first bytes."""

import re

from ...errors import DeblurError

READABLE = {
    "PNG": rb"\x89PNG",
    "JPEG": rb"\xff\xd8\xff",
    "GIF": rb"GIF8[79]a",
    "BMP": rb"BM.{12}[\x0c\x28\x34\x38\x40\x6c\x7c]\0\0\0",
    "WebP": rb"RIFF....WEBP",
    "TIFF": rb"II[*+]\0(?!....CR)|MM\0[*+]",
    "AVIF": rb"....ftyp(avi[fs]|m[is]f1(....){1,6}avi[fs])",
    "HEIC": rb"....ftyp(he[iv][cxms]|m[is]f1)",
}

# Only for picking the photos out of a folder.
_ENDINGS = """png apng jpg jpeg jpe jfif mpo gif bmp webp tif tiff lsm stk avif heic heif hif
dng cr2 cr3 crw nef nrw arw sr2 raf orf rw2 pef srw"""
PHOTO_SUFFIXES = {f".{ending}" for ending in _ENDINGS.split()}

# Other RAW files are TIFFs, and the TIFF decoder knows them.
RAW = rb"II\*\0....CR|....ftypcrx |FUJIFILMCCD-RAW|IIR[OS]|MMOR|IIU\0|\0MRM|FOVb|II.{4}HEAPCCDR"
_CONVERT = "Export the picture as PNG or JPEG first."
UNREADABLE = {
    rb"\s*%PDF": "This is a PDF document, not an image. Export the page as PNG or JPEG first.",
    rb"PK\x03\x04": "This is a ZIP archive or an office document. Take the picture out first.",
    rb"....(ftyp|moov)|RIFF....AVI |\x1aE\xdf\xa3": "This is a video. Save one frame as PNG first.",
    rb"8BPS": f"This is a Photoshop document. {_CONVERT}",
    rb"\xff\x0a|\0\0\0\x0c(JXL |jP  )": f"This is a JPEG XL or JPEG 2000 file. {_CONVERT}",
    rb".*<svg": f"This is an SVG drawing, which has no pixels. {_CONVERT}",
    rb"\s*<(!(?i:doctype)|html)": "This is a web page, not an image. Save the picture in it first.",
}


def image_format(data: bytes) -> str | None:
    """Return the name of a readable image format, or None for content that is not recognised.

    A kind of file that people mistake for an image is refused, with what to do about it.
    """
    head = data[:512]
    for name, pattern in (READABLE | {"RAW": RAW}).items():
        if re.match(pattern, head, re.DOTALL):
            return name
    for pattern, message in UNREADABLE.items():
        if re.match(pattern, head, re.DOTALL):
            raise DeblurError(message)
    return None
