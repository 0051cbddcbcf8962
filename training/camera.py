"""A simulated camera: from a scene's light, already blurred, to the file that it stores."""

import io
from dataclasses import dataclass, replace

import numpy as np
from numpy.random import Generator
from PIL import Image
from scipy import ndimage

from deblur_core.arrays.images import Array, from_linear, quantise, to_linear

from .blurs import between


def lit(rng: Generator, values: Array, lamps: int) -> Array:
    """Return the light behind a picture. With `lamps` it is night, and they outshine white."""
    light = to_linear(values)
    if rng.random() < 0.5:
        # What a picture shows as white was often several times brighter.
        light = light * (1 + between(rng, 0.5, 8) * np.clip((light - 0.85) / 0.15, 0, 1))
    if not lamps:
        return (light * between(rng, 0.6, 1.3)).astype(np.float32)
    light = light * between(rng, 0.06, 0.6)
    for _ in range(lamps):
        width, colour = between(rng, 0.5, 2.5), rng.uniform(0.25, 1, 3) ** rng.uniform(0, 1.5)
        centre = rng.random(2) * light.shape[:2]
        area = tuple(
            slice(max(int(at - 4 * width), 0), min(int(at + 4 * width) + 1, side))
            for at, side in zip(centre, light.shape, strict=False)
        )
        y, x = np.mgrid[area]
        spot = np.exp(-0.5 * (np.hypot(y - centre[0], x - centre[1]) / width) ** rng.choice((2, 4)))
        light[area] += between(rng, 1.5, 150) * spot[..., None] * colour
    return light.astype(np.float32)


@dataclass(frozen=True)
class Camera:
    """One camera's habits. `noise` is its σ at mid-grey, in pixel values.

    Highlights roll off up to the light that is stored as `white`, values below `black` are lost,
    and the sharpening's halo has a Gaussian σ of `halo` pixels.
    """

    contrast: float
    noise: float
    grain: float
    sharpening: float
    quality: int | None
    white: float = 1.0
    black: float = 0.0
    halo: float = 1.0

    @classmethod
    def random(cls, rng: Generator) -> "Camera":
        """Return a camera, from a clean one that stores PNG to a cheap phone."""
        return cls(
            contrast=rng.uniform(0, 0.55) * (rng.random() < 0.85),
            noise=between(rng, 0.002, 0.016),
            grain=rng.uniform(0.4, 1) * (rng.random() < 0.35),
            sharpening=rng.uniform(0, 0.7) * (rng.random() < 0.75),
            quality=int(rng.integers(75, 98)) if rng.random() < 0.85 else None,
        )

    def styled(self, rng: Generator) -> "Camera":
        """Return it with a maker's own curve and sharpening."""
        return replace(
            self,
            white=between(rng, 1, 3) if rng.random() < 0.4 else 1.0,
            black=rng.uniform(0, 0.08) * (rng.random() < 0.35),
            halo=between(rng, 0.6, 2),
            sharpening=self.sharpening * between(rng, 0.7, 2),
        )

    def toned(self, light: Array) -> Array:
        """Return pixel values: clipped, through the sRGB curve, and then an S-shaped one."""
        light = np.clip(light, 0, self.white)
        # The curve of Reinhard et al. (2002), which changes nothing if white is 1.
        values = from_linear(light * ((1 + light / self.white**2) / (1 + light)))
        values = np.maximum(values - self.black, 0) / (1 - self.black)
        return values - self.contrast * np.sin(2 * np.pi * values) / np.float32(10.4)

    def record(self, rng: Generator, light: Array) -> tuple[Array, float]:
        """Return the stored photo, and the σ of its noise before compression."""
        noise = rng.standard_normal(light.shape, np.float32)
        if self.grain:
            # Demosaicing and noise reduction leave noise that is not white.
            noise = ndimage.gaussian_filter(noise, (self.grain, self.grain, 0.6), mode="wrap")
        # Shot noise grows as the root of the light, and read noise sets a floor under it.
        noise *= 2.1 * self.noise * np.sqrt(np.maximum(light, 0) + 2e-3)
        values = self.toned(light + noise)
        sigma = float((values - self.toned(light)).std()) * (1 + 1.5 * self.grain)
        halo = values - ndimage.gaussian_filter(values, (self.halo, self.halo, 0), mode="wrap")
        return stored(values + self.sharpening * halo, self.quality), sigma


def stored(values: Array, quality: int | None) -> Array:
    """Return the values after a round trip through 8 bits, and through JPEG at this quality."""
    samples = quantise(values)
    if quality:
        file = io.BytesIO()
        Image.fromarray(samples).save(file, "JPEG", quality=quality)
        samples = np.asarray(Image.open(file))
    return samples / np.float32(255)
