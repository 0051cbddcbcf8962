"""What can be found where the networks cannot run: a blur whose dips stand out in the spectrum."""

from dataclasses import replace

from ..photos.camera.tone import mixed_light
from ..photos.networks.unrolled import FULL_DOUBT
from .candidate import Candidate
from .candidates.shapes import simple_blurs, spectrum_of
from .estimate import Estimate, hopeless
from .pyramid import Pyramid

# A blur must explain the spectrum better than softness alone, by this many nats a frequency. The
# patterns of a sharp scene, such as lines of print, stay below it in simulated photos.
LEAST_GAIN = 0.12
# Nothing has seen the restoration, so the chance is given as fair, and the kernel as inexact.
CHANCE, ERROR = 0.7, FULL_DOUBT / 2


def best(pyramid: Pyramid, candidates: list[Candidate], linear: bool) -> tuple[Estimate, float]:
    """Return the candidate that explains the spectrum best, and what it gains."""
    spectrum = spectrum_of(pyramid, 0, linear)
    gains = {one: spectrum.dips(one.kernel) for one in candidates}
    one = max(gains, key=gains.__getitem__)
    found = Estimate.of_shape(one.kernel, one.kind, CHANCE, one.numbers, ERROR)
    return replace(found, linear_light=linear), gains[one]


def estimate(pyramid: Pyramid, linear: bool | str) -> Estimate:
    """Return a streak or a defocus, if the spectrum plainly shows one."""
    found, gain = best(pyramid, simple_blurs(pyramid, 0, linear is True), linear is True)
    if gain < LEAST_GAIN:
        return hopeless(
            "it shows no plain streak or defocus, and other blurs cannot be found without the "
            "networks. Try pointing at a light's trail, or set the blur by hand"
        )
    if linear == "auto":
        return replace(found, linear_light=mixed_light(pyramid.photo, found.kernel))
    return found
