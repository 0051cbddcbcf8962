"""A blurred image's spectrum, with the zeros of the blur that is assumed."""

from collections.abc import Hashable

import numpy as np

import deblur_core as dc
from deblur_core.arrays.images import Array

from ...visit import state
from ...visit.cache import digest
from ...widgets import pictures
from ...widgets.viewer import Mark, Panel
from ..script import Script

# This share of the spectrum is shown at each end of the colours.
SATURATED = 0.003
READING = (
    "A blur wipes out some frequencies: dark stripes for a streak, dark rings for defocus. Move "
    "the sliders until the orange zeros carry on the dark lines. Closer lines mean a longer blur. "
    "Zoom in to see them better. If they fade close to the middle, the blur is soft as well."
)


def picture(degraded: Array) -> Array:
    """Return the spectrum in colours, stretched so that its dark lines stand out."""
    ripples = dc.maps.ripples(degraded)
    low, high = np.quantile(ripples, [SATURATED, 1 - SATURATED])
    return pictures.coloured((ripples - low) / ((high - low) or 1), "Viridis")


def marks(kernel: Array) -> tuple[Mark, ...]:
    """Return the kernel's zeros over one half of the spectrum, which leaves the other in view."""
    curves = dc.maps.zeros(kernel, half=True)
    return tuple(Mark("path", tuple((0.5 + one).round(4).ravel().tolist())) for one in curves)


def panel(degraded: Array, key: Hashable, kernel: Array) -> Panel:
    """Return the spectrum of the image that `key` stands for, under the kernel's zeros."""
    drawn: tuple[Mark, ...] = ()
    note = "cycles/px"
    if state.settings()["zeros"]:
        drawn = state.remember("zeros", digest(kernel), lambda: marks(kernel))
        note = "orange: the assumed zeros" if drawn else "this blur has no lines of zeros"

    def make() -> Array:
        return state.remember("ripples", key, lambda: picture(degraded))

    return Panel("Spectrum", ("ripples", key), make, note, drawn, scale=pictures.RIPPLE_SCALE)


def write(script: Script) -> None:
    """Add the spectrum of a script's `experiment`, under its kernel's zeros."""
    script.needs("import numpy as np")
    script.needs("import plotly.express as px")
    script.add(
        "ripples = dc.maps.ripples(experiment.degraded)",
        "cycles = np.fft.fftshift(np.fft.fftfreq(len(ripples)))",
        'spectrum = px.imshow(ripples, x=cycles, y=cycles, color_continuous_scale="Viridis")',
        "for across, down in (curve.T for curve in dc.maps.zeros(kernel, half=True)):",
        '    spectrum.add_scatter(x=across, y=down, mode="lines", line_color="orange")',
    )
    script.plot("spectrum", "spectrum.update_layout(showlegend=False)")
