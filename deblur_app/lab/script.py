"""The lab's settings as a Python script that reproduces the picture."""

from deblur_core.methods import Method

from .. import samples
from ..visit.settings import Settings
from .experiment import KERNEL_CALLS, assumed_boundary


def as_python(settings: Settings, method: Method) -> str:
    """Return the script. An image that is not a sample as it comes is read from `original.tiff`."""
    level = f"snr_db={settings['snr']!r}"
    sigma = f"float(blurred.std()) * 10 ** (-{settings['snr']!r} / 20)"
    if settings["noise"] == "sigma":
        sigma = repr(settings["noise_sigma"])
        level = f"sigma={sigma}"
    known = f", noise_sigma={sigma}" if settings["known_noise"] else ""
    image = f"samples.load({settings['image']!r})"
    if needs_image_file(settings):
        image = 'dc.load_image("original.tiff")'
    return f"""\
import deblur_core as dc
{"" if needs_image_file(settings) else "from deblur_app import samples"}

image = {image}
kernel = {_kernel(settings, settings["kernel"])}
blurred = dc.blur(image, kernel, boundary={settings["boundary"]!r})
noisy = dc.add_noise(blurred, {level}, seed={settings["seed"]}, kind={settings["noise_kind"]!r})
method = dc.methods.{method!r}
result = dc.restore(noisy, kernel, method, boundary={assumed_boundary(settings)!r}{known})
dc.save_image("restored.png", result.image)
"""


def needs_image_file(settings: Settings) -> bool:
    """Return whether the script reads `original.tiff`."""
    altered = settings["grey"] or settings["stretch"] or int(settings["size"]) < samples.SIDE
    return altered or settings["image"] == "upload"


def needs_kernel_file(settings: Settings) -> bool:
    """Return whether the script reads `kernel.npy`."""
    return settings["kernel"] in ("key", "upload")


def _kernel(settings: Settings, kind: str) -> str:
    if needs_kernel_file(settings):
        return 'dc.load_kernel("kernel.npy")'
    if kind == "composed":
        return f"dc.kernels.compose({_kernel(settings, 'motion')}, {_kernel(settings, 'gaussian')})"
    function, *arguments = KERNEL_CALLS[kind]
    return f"dc.kernels.{function}({', '.join(repr(settings[name]) for name in arguments)})"
