"""Reading and writing images and kernels. `docs/files.md` gives the formats and limits."""

from .kernel_files import encode_kernel, load_kernel, save_kernel
from .reading import Picture, load_image, read_picture
from .writing import encode_image, save_image

__all__ = [
    "Picture",
    "encode_image",
    "encode_kernel",
    "load_image",
    "load_kernel",
    "read_picture",
    "save_image",
    "save_kernel",
]
