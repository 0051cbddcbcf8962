"""Reading and writing images and kernels. `docs/files.md` gives the formats and limits."""

from .copies.choosing import check_holds, export_notes, formats_for, usual_format
from .copies.exporting import export_photo, export_stack
from .copies.names import copy_name, split_name
from .formats.signatures import PHOTO_SUFFIXES
from .kernels.stated import StatedKernel
from .kernels.storage import (
    KERNEL_SUFFIXES,
    encode_kernel,
    is_own_kernel,
    load_kernel,
    read_kernel,
    read_stated_kernel,
    save_kernel,
)
from .original import Original, read_original
from .planes.stack import Stack, read_stack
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
    "Stack",
    "StatedKernel",
    "as_picture",
    "check_holds",
    "copy_name",
    "encode_image",
    "encode_kernel",
    "export_notes",
    "export_photo",
    "export_stack",
    "format_for",
    "formats_for",
    "is_own_kernel",
    "load_image",
    "load_kernel",
    "prepare_folder",
    "read_bytes",
    "read_kernel",
    "read_original",
    "read_picture",
    "read_stack",
    "read_stated_kernel",
    "save_image",
    "save_kernel",
    "split_name",
    "usual_format",
    "write_whole",
]
