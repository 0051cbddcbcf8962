"""Ways to restore an image. Each is a small frozen value that `restore` takes."""

from ..photos.networks import runtime
from .base import Dial, Method
from .inverse import Inverse
from .learned import Learned
from .own.custom import Custom
from .own.filter_factor import FilterFactor
from .own.plug_and_play import PlugAndPlay
from .perona_malik import PeronaMalik
from .photo_method import PhotoMethod
from .photographic import Photographic
from .spectral_window import SpectralWindow
from .stopped.cgls import CGLS
from .stopped.landweber import Landweber
from .stopped.richardson_lucy import RichardsonLucy
from .tikhonov import Tikhonov
from .total_variation import TotalVariation
from .truncated_svd import TruncatedSVD
from .wiener import Wiener

__all__ = [
    "CGLS",
    "Custom",
    "Dial",
    "FilterFactor",
    "Inverse",
    "Landweber",
    "Learned",
    "Method",
    "PeronaMalik",
    "Photographic",
    "PlugAndPlay",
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
    "landweber": Landweber,
    "cgls": CGLS,
    "rl": RichardsonLucy,
    "pm": PeronaMalik,
    "tv": TotalVariation,
    "photographic": Photographic,
    "learned": Learned,
}


def default_method(linear_light: bool | str = "auto") -> PhotoMethod:
    """Return the best method for photos that can run here. It is used unless another is named."""
    return (Learned if runtime.available() else Photographic)(linear_light=linear_light)
