"""Reading and writing images and kernels. `docs/files.md` gives the formats and limits."""

from .exporting import export_notes, export_photo, usual_format
from .kernels.storage import encode_kernel, load_kernel, read_kernel, save_kernel
from .original import Original, read_original
from .reading import Picture, load_image, read_picture
from .source import ReducibleError
from .writing import encode_image, save_image

__all__ = [
    "Original",
    "Picture",
    "ReducibleError",
    "encode_image",
    "encode_kernel",
    "export_notes",
    "export_photo",
    "load_image",
    "load_kernel",
    "read_kernel",
    "read_original",
    "read_picture",
    "save_image",
    "save_kernel",
    "usual_format",
]
