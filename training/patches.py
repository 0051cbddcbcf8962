"""Training examples for the network.

Each is blurred periodically, so that a small patch can hold a wide blur with no margin wasted.
Some have a band or a box unseen, which is how the frame's edge and a caption look to the network.
"""

from collections.abc import Callable
from pathlib import Path

import numpy as np
from numpy.random import Generator
from scipy import ndimage

from deblur_core.arrays import fourier
from deblur_core.arrays.images import Array, to_grey, to_planes
from deblur_core.arrays.resample import rescale
from deblur_core.photos.camera.forward_model import ForwardModel
from deblur_core.photos.wear import blocks, grain

from . import blurs, scenes
from .blurs import between
from .camera import Camera, lit, stored

SIDE = 80
GRID = SIDE, SIDE
Example = dict[str, Array]
# This often the blur changes size within a patch, as on a face or a surface that recedes, by
# factors in this range. The restorer is then told a doubt in the last range.
LAYERED_SHARE, LAYER_SIZES, LAYERED_DOUBTS = 0.14, (0.65, 1.55), (1.2, 1.5)
# This often a photo has film grain, and this often heavy compression.
GRAINY_SHARE, FORWARDED_SHARE = 0.08, 0.05


def sources(folder: Path, seed: int) -> tuple[list[Array], Array]:
    """Return pictures to crop, and the chance of each: mostly photos, some print, some shapes."""
    rng, photos = np.random.default_rng(seed), scenes.photographs(folder)
    pages = [scenes.page(rng, 320) for _ in range(40)]
    heaps = [scenes.leaves(rng, 256, photos) for _ in range(60)]
    plains = [scenes.plain(rng, 128) for _ in range(300)]
    groups = (photos, 0.75), (pages, 0.07), (heaps, 0.11), (plains, 0.07)
    chances = np.concatenate([np.full(len(group), share / len(group)) for group, share in groups])
    return photos + pages + heaps + plains, chances


def random_blur(rng: Generator, doubt: float) -> tuple[Array, Array]:
    """Return a blur of any kind, and the kernel that the restorer is told of."""
    kind = rng.random()
    if kind < 0.62:
        return blurs.shake(rng, rng.uniform(6, 28) if kind < 0.46 else rng.uniform(20, 52), doubt)
    if kind < 0.73:
        return blurs.streak(rng, between(rng, 4, 50), doubt)
    if kind < 0.92:
        return blurs.defocus(rng, between(rng, 1.5, 12), doubt)
    return blurs.softness(rng, between(rng, 0.4, 3.5), doubt)


def _wrapped(kernel: Array) -> Array:
    """Return a kernel on the grid with its centre at the origin, wrapped if it is too wide."""
    rows, columns = ((np.arange(n) - n // 2) % SIDE for n in kernel.shape)
    plane = np.zeros((1, *GRID), np.float32)
    np.add.at(plane[0], np.ix_(rows, columns), kernel)
    return plane


def bolder(rng: Generator, values: Array) -> Array:
    """Return a crop as it is, or with more contrast, crisper detail, stripes or less colour.

    Most photos are gentle. A network that met only those would hold back on bold detail.
    """
    grey = values.mean(axis=2, keepdims=True)
    if rng.random() < 0.4:
        values = grey + rng.uniform(0.2, 1) * (values - grey)
    if rng.random() < 0.45:
        return values
    detail = grey - ndimage.gaussian_filter(grey, rng.uniform(0.5, 1.2))
    values = values + rng.uniform(0, 1.2) * detail + rng.uniform(0, 1) * (grey - grey.mean())
    if rng.random() < 0.25:
        (y, x), turn = np.indices(grey.shape[:2]), rng.choice((0, np.pi / 2, rng.uniform(0, np.pi)))
        turn += rng.normal(0, 0.1)
        phase = (y * np.cos(turn) + x * np.sin(turn)) / between(rng, 2.2, 8)
        smooth = ndimage.gaussian_filter(grey, 2)
        where = smooth > np.quantile(smooth, rng.uniform(0.4, 0.9))
        values = values + between(rng, 0.03, 0.25) * where * np.sin(2 * np.pi * phase)[..., None]
    return np.clip(values, 0.02 * grey, 1).astype(np.float32)


def example(
    rng: Generator, picture: Array, blur: Callable[..., tuple[Array, Array]] = random_blur
) -> Example:
    """Return one patch as the network meets it, and the truth."""
    values = bolder(rng, scenes.crop(rng, picture, *GRID, tries=rng.choice((2, 10))))
    linear = rng.random() < 0.42
    doubt = rng.uniform(0.1, 1) * (rng.random() < (0.6 if linear else 0.2))
    true, told = blur(rng, doubt)
    trues, told, cover = [true], _wrapped(told), np.zeros(1)
    if is_layered := rng.random() < LAYERED_SHARE:
        trues = [rescale(np.pad(true, 1), between(rng, *LAYER_SIZES)) for _ in range(2)]
        field = ndimage.gaussian_filter(rng.standard_normal(GRID), 12, mode="wrap")
        cover = np.clip(0.5 + between(rng, 0.3, 10) * field / field.std(), 0, 1)[..., None]
    grey = rng.random() < (0.06 if linear else 0.45)

    def blurred(image: Array) -> Array:
        transfers = (fourier.forward(_wrapped(kernel)) for kernel in trues)
        layers = [fourier.filtered(to_planes(image), one).transpose(1, 2, 0) for one in transfers]
        return (layers[0] + cover * (layers[-1] - layers[0])).astype(np.float32)

    lamps = int(rng.integers(1, 4)) * (rng.random() < (0.3 if linear else 0.07))
    if linear:
        camera, light = Camera.random(rng), lit(rng, values, lamps)
        truth, (photo, noise) = camera.toned(light), camera.record(rng, blurred(light))
        if grey:
            truth, photo, noise = to_grey(truth), to_grey(photo), 0.7 * noise
    else:
        truth = lit(rng, values, lamps) if lamps else values
        noise = between(rng, 0.005, 0.016) if rng.random() < 0.6 else between(rng, 0.001, 0.06)
        truth = to_grey(truth) if grey else truth
        photo = blurred(truth).squeeze() + noise * rng.standard_normal(truth.shape, np.float32)
        photo = stored(photo, int(rng.integers(75, 98)) if rng.random() < 0.25 else None)

    photo, noise = _worn(rng, photo, noise)
    planes, spared = to_planes(photo), None
    # A band at the grid's far ends is the scene beyond the frame.
    rows, columns = (SIDE - rng.integers(14, 34) * (rng.random() < 0.35) for _ in range(2))
    planes = planes[:, :rows, :columns]
    if rng.random() < 0.04:
        spared = np.zeros((rows, columns), bool)
        top, left = rng.integers(40, size=2)
        spared[top : top + rng.integers(4, 24), left : left + rng.integers(8, 50)] = True
    forward_model = ForwardModel(planes, fourier.forward(told), GRID, linear, True, spared)
    parts = {
        "truth": np.clip(to_planes(truth), 0, 1),
        "values": forward_model.values,
        "start": forward_model.start(),
        "has_floor": forward_model.has_floor,
        "has_ceiling": forward_model.has_ceiling,
    }
    # The noise and the doubt are only ever estimates. Rounding and JPEG add noise of their own.
    noise = np.hypot(noise, 0.0012) * np.exp(rng.normal(0, 0.3 if linear else 0.1))
    told_doubt = doubt * np.exp(rng.normal(0, 0.3)) * (rng.random() < 0.95)
    told_doubt = rng.uniform(*LAYERED_DOUBTS) if is_layered else told_doubt
    return {name: np.broadcast_to(part, (3, *GRID)) for name, part in parts.items()} | {
        "seen": forward_model.seen[None],
        "kernel": told,
        "figures": np.array([noise, told_doubt, linear], np.float32),
    }


def _worn(rng: Generator, photo: Array, noise: float) -> tuple[Array, float]:
    """Return a photo that may have grain or blocks, and the σ that the product allows for them."""
    kind, channels = rng.random(), np.atleast_3d(photo).shape[2]
    if kind < GRAINY_SHARE:
        level, size = between(rng, 0.008, 0.04), rng.uniform(0.5, 1.3)
        specks = ndimage.gaussian_filter(rng.standard_normal(GRID, np.float32), size, mode="wrap")
        specks *= level / specks.std()
        photo = stored(photo + (specks if channels == 1 else specks[..., None]), None)
        power = grain.Grain(2 * np.sqrt(np.pi) * size * level, size, 0).power(grain.DECIDING)
        return photo, max(noise, grain.CAUTION * np.sqrt(channels * power))
    if kind < GRAINY_SHARE + FORWARDED_SHARE:
        photo = stored(photo, int(rng.integers(20, 70)))
        return photo, max(noise, np.sqrt(channels) * blocks.block_noise(photo, True))
    return photo, noise


def turned(rng: Generator, one: Example) -> Example:
    """Return the example mirrored and transposed at random, about the grid's origin."""
    rows, columns = (np.arange(SIDE) * rng.choice((1, -1)) % SIDE for _ in range(2))
    axes = (0, 2, 1) if rng.random() < 0.5 else (0, 1, 2)

    def turn(name: str, part: Array) -> Array:
        # Pictures are also moved on by one, so that the seam where they wrap stays at their edge.
        step = 0 if name == "kernel" else 1
        down, across = (np.roll(at, -step) if at[1] != 1 else at for at in (rows, columns))
        return part[:, down][:, :, across].transpose(axes)

    return {name: part if part.ndim == 1 else turn(name, part) for name, part in one.items()}
