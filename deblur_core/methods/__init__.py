"""Ways to restore an image. Each is a small frozen value that `restore` takes."""

from .base import Method
from .inverse import Inverse
from .learned import Learned
from .perona_malik import PeronaMalik
from .photographic import Photographic
from .richardson_lucy import RichardsonLucy
from .spectral_window import SpectralWindow
from .tikhonov import Tikhonov
from .total_variation import TotalVariation
from .truncated_svd import TruncatedSVD
from .wiener import Wiener

__all__ = [
    "Inverse",
    "Learned",
    "Method",
    "PeronaMalik",
    "Photographic",
    "RichardsonLucy",
    "SpectralWindow",
    "Tikhonov",
    "TotalVariation",
    "TruncatedSVD",
    "Wiener",
]

# The app offers these, in this order. The names are stored in links, so they never change.
REGISTRY: dict[str, type[Method]] = {
    "inverse": Inverse,
    "tikhonov": Tikhonov,
    "wiener": Wiener,
    "window": SpectralWindow,
    "tsvd": TruncatedSVD,
    "rl": RichardsonLucy,
    "pm": PeronaMalik,
    "tv": TotalVariation,
    "photographic": Photographic,
    "learned": Learned,
}

# What `restore`, the command and Fix my photo use unless told otherwise.
DEFAULT_METHOD = Learned
