"""Write the sample images beside this script. `CREDITS.md` says where each comes from."""

from pathlib import Path

import numpy as np
from PIL import Image, ImageDraw, ImageFont
from scipy import ndimage
from skimage import data

import deblur_core as dc
from deblur_app.samples import PLATE_BLUR
from deblur_core.arrays.images import from_linear, quantise, to_linear
from deblur_core.arrays.resample import rescale

SIDE, FINE = 512, 4
HERE = Path(__file__).parent


def canvas(mode: str, colour: str) -> tuple[Image.Image, ImageDraw.ImageDraw]:
    """Return a surface that is drawn on at `FINE` times the final size, for smooth edges."""
    image = Image.new(mode, (SIDE * FINE,) * 2, colour)
    return image, ImageDraw.Draw(image)


def fine(*values: float) -> list[float]:
    return [FINE * value for value in values]


def write(pen: ImageDraw.ImageDraw, x: float, y: float, words: str, size: int, ink: str) -> None:
    pen.text((FINE * x, FINE * y), words, ink, ImageFont.load_default(FINE * size))


def poster() -> Image.Image:
    image, pen = canvas("RGB", "#fdf3dd")
    pen.ellipse(fine(330, 40, 460, 170), "#f2a516")
    pen.polygon(fine(0, 330, 140, 130, 290, 330), "#2a6f97")
    pen.polygon(fine(170, 330, 320, 180, 512, 330), "#16425b")
    pen.polygon(fine(140, 130, 105, 180, 135, 170, 150, 190, 177, 180), "white")
    pen.rectangle(fine(0, 330, 512, 362), "#3aa58a")
    for x in range(30, 500, 64):
        pen.polygon(fine(x, 345, x + 13, 300, x + 26, 345), "#d1495b")
    write(pen, 24, 24, "NIGHT TRAIN", 40, "#16425b")
    lines = [
        (372, 24, "Departs 21:47 from platform 9"),
        (406, 16, "Sleeping cars at the front, bicycles in coach 12"),
        (432, 12, "Tickets cost 38.50 and are valid for one journey before 6 March"),
        (454, 10, "The dining car closes at 23:15. Breakfast is served from 06:30 in coach 4."),
        (474, 8, "If you can read this line, the restoration kept the fine print: code 7Q4X-2B9K."),
    ]
    for y, size, words in lines:
        write(pen, 24, y, words, size, "#1b1b1b")
    return image.reduce(FINE)


def ink() -> Image.Image:
    image, pen = canvas("L", "white")
    random = np.random.default_rng(3)

    def branch(x: float, y: float, angle: float, length: float, depth: int) -> None:
        for _ in range(4):
            angle += random.normal(0, 0.09)
            to = x + length / 4 * np.sin(angle), y - length / 4 * np.cos(angle)
            pen.line(fine(x, y, *to), 15, round(FINE * 0.75 * 1.45**depth))
            x, y = to
        for turn in (-0.45, 0.42) if depth else ():
            onward = length * random.uniform(0.66, 0.86)
            branch(x, y, angle + turn + random.normal(0, 0.14), onward, depth - 1)

    branch(250, 452, 0, 104, 7)
    for _ in range(420):
        x, y = random.normal(256, 115), random.uniform(446, 500)
        pen.line(fine(x, y, x + random.uniform(5, 26), y - random.uniform(0, 5)), 40, FINE - 1)
    pen.ellipse(fine(420, 30, 484, 94), None, 20, 2 * FINE)
    grain = ndimage.gaussian_filter(random.standard_normal((SIDE, SIDE)), 0.6)
    paper = np.asarray(image.reduce(FINE)) * 0.86 + 10 + 8 * grain / grain.std()
    return Image.fromarray(np.clip(paper, 0, 255).astype(np.uint8))


def chart() -> Image.Image:
    image, pen = canvas("L", "#e6e6e6")
    for spoke in range(36):
        pen.pieslice(fine(16, 16, 304, 304), 10 * spoke, 10 * spoke + 5, 25)
    y = 18
    for width in (12, 8, 6, 4, 3, 2, 1):
        write(pen, 322, y - 2, str(width), 12, "#191919")
        for bar in range(3):
            start, end = 2 * bar * width, (2 * bar + 1) * width - 1 / FINE
            pen.rectangle(fine(346 + start, y, 346 + end, y + 5 * width), 25)
            pen.rectangle(fine(426, y + start, 426 + 5 * width, y + end), 25)
        y += 5 * width + 16
    for step in range(8):
        pen.rectangle(fine(16 + 60 * step, 432, 76 + 60 * step, 496), 20 + 31 * step)
    pixels = np.array(image.reduce(FINE))
    sweep = 128 + 100 * np.cos(np.pi * 0.7 * np.arange(480) ** 2 / 960)
    pixels[328:412, 16:496] = sweep
    return Image.fromarray(pixels)


def key() -> Image.Image:
    image, pen = canvas("RGB", "#040406")
    pen.ellipse(fine(30, 40, 260, 270), None, "#ff9d1c", 44 * FINE)
    pen.line(fine(215, 225, 470, 470), "#35c2ff", 44 * FINE)
    pen.line(fine(360, 365, 280, 450), "#53e06a", 40 * FINE)
    pen.line(fine(420, 420, 490, 340), "#f04fb0", 40 * FINE)
    return image.reduce(4 * FINE)


def plates() -> dict[str, Image.Image]:
    """Return the back of a car with an invented number, sharp and blurred, at one size."""
    image, pen = canvas("RGB", "#7d1f24")
    pen.rectangle(fine(0, 0, 512, 74), "#1d2a33")
    pen.rectangle(fine(0, 290, 512, 512), "#2b2b2e")
    pen.rectangle(fine(0, 278, 512, 284), "#c9ccd1")
    pen.ellipse(fine(240, 92, 272, 124), None, "#c9ccd1", 4 * FINE)
    for x in 30, 422:
        pen.rounded_rectangle(fine(x, 96, x + 60, 136), 8 * FINE, "#e8762c")
    pen.rounded_rectangle(fine(126, 160, 386, 226), 7 * FINE, "#f1f1ea", "#151515", 3 * FINE)
    write(pen, 146, 168, "KX58 RBE", 44, "#151515")
    write(pen, 196, 236, "DEBLUR LAB MOTORS", 12, "#e4d9d9")
    scene = np.asarray(image.reduce(FINE))[:352]
    streak = dc.kernels.motion(PLATE_BLUR["length"], PLATE_BLUR["angle"])
    kernel = dc.kernels.compose(streak, dc.kernels.gaussian(PLATE_BLUR["sigma"]))
    top, left = (side // 2 for side in kernel.shape)
    sharp = Image.fromarray(scene[top:-top, left:-left])
    return {"plate": sharp, "plate-blurred": simulated(scene, kernel)}


def simulated(scene: np.ndarray, kernel: np.ndarray) -> Image.Image:
    photo = dc.add_noise(dc.blur(scene, kernel, "open"), 0.004)
    return Image.fromarray(np.round(np.clip(photo, 0, 1) * 255).astype(np.uint8))


def shake() -> np.ndarray:
    """Return the trace of a hand that hooks as it moves."""
    t = np.linspace(0, 1, 4000)
    path = 7 * np.sin(4.2 * t + 0.4) + 2 * t, 17 * t**1.3 - 8 - 3 * np.sin(6 * t)
    return ndimage.gaussian_filter(np.histogram2d(*path, [np.arange(-12.5, 13)] * 2)[0], 0.5)


def night() -> Image.Image:
    """Return a launch pad at dusk, shaken as light, with its lamps far brighter than white."""
    light = to_linear(data.rocket() / 255)
    light *= 1 + 14 * np.clip((light.mean(axis=2, keepdims=True) - 0.7) / 0.3, 0, 1) ** 2
    photo = from_linear(dc.blur(light, rescale(shake().T[::-1], 1.2), "open"))
    return Image.fromarray(quantise(dc.add_noise(photo, 0.003)))


def main() -> None:
    lossless = {
        "astronaut": Image.fromarray(data.astronaut()),
        "camera": Image.fromarray(data.camera()),
        "clock": Image.fromarray(data.clock()),
        "poster": poster(),
        "ink": ink(),
        "chart": chart(),
        "key": key(),
        **plates(),
    }
    for name, image in lossless.items():
        image.save(HERE / f"{name}.png", optimize=True)
    night().save(HERE / "night.jpg", quality=95)
    simulated(data.coffee(), shake()).save(HERE / "shaken.jpg", quality=95)
    simulated(np.asarray(poster()), dc.kernels.disk(5)).save(HERE / "defocused.jpg", quality=95)


if __name__ == "__main__":
    main()
