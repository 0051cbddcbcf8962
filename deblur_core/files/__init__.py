"""Reading and writing images and kernels. `docs/files.md` gives the formats and limits."""

from .exporting import export_notes, export_photo, usual_format
from .formats.signatures import PHOTO_SUFFIXES
from .kernels.storage import (
    KERNEL_SUFFIXES,
    encode_kernel,
    is_own_kernel,
    load_kernel,
    read_kernel,
    save_kernel,
)
from .original import Original, read_original
from .reading import Picture, as_picture, load_image, read_picture
from .source import ReducibleError, read_bytes
from .writing import SUFFIXES, encode_image, format_for, prepare_folder, save_image, write_whole

__all__ = [
    "KERNEL_SUFFIXES",
    "PHOTO_SUFFIXES",
    "SUFFIXES",
    "Original",
    "Picture",
    "ReducibleError",
    "as_picture",
    "encode_image",
    "encode_kernel",
    "export_notes",
    "export_photo",
    "format_for",
    "is_own_kernel",
    "load_image",
    "load_kernel",
    "prepare_folder",
    "read_bytes",
    "read_kernel",
    "read_original",
    "read_picture",
    "save_image",
    "save_kernel",
    "usual_format",
    "write_whole",
]
