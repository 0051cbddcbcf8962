"""A sheet of white paper with a caption at its foot. Lengths are in points, from its top left."""

import contextlib
import functools
import io
import re
import threading
import warnings
from collections.abc import Iterator
from typing import Any

from matplotlib import font_manager, style
from matplotlib.figure import Figure
from matplotlib.textpath import text_to_path

from .words import one_line

INCH = 72
CM = INCH / 2.54
DPI = 300
# Journals ask for type of at least 7 pt as printed.
TYPE = 8
SMALL_TYPE = 7
# The distance between lines, as a multiple of the type's size.
LEADING = 1.25
# White left round everything, so that no letter touches the edge.
MARGIN = 2
# Matplotlib's own font has Latin, Greek, Cyrillic, Arabic and Hebrew. These add other scripts.
SPARE_FONTS = (
    "Noto Sans CJK JP",
    "WenQuanYi Zen Hei",
    "Arial Unicode MS",
    "Microsoft YaHei",
    "Malgun Gothic",
    "Nirmala UI",
)
STYLE = {
    "font.size": TYPE,
    "xtick.labelsize": SMALL_TYPE,
    "ytick.labelsize": SMALL_TYPE,
    "legend.fontsize": SMALL_TYPE,
    "axes.titlesize": TYPE,
    "axes.linewidth": 0.6,
    "hatch.linewidth": 0.5,
    # A dollar sign in a label starts no formula.
    "text.parse_math": False,
    # Unhinted text is as wide as it was measured, at any resolution.
    "text.hinting": "no_hinting",
    # Words stay words, to be searched and edited.
    "svg.fonttype": "none",
    "pdf.fonttype": 42,
    # The same figure gives the same file.
    "svg.hashsalt": "deblur-lab",
    # Each picture is embedded by itself, with its own pixels.
    "image.composite_image": False,
}
UNDATED = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}

# Matplotlib's settings and fonts belong to the whole process.
_in_use = threading.Lock()


@contextlib.contextmanager
def press() -> Iterator[None]:
    """Draw in our style, whatever a notebook has chosen, and one figure at a time."""
    installed = font_manager.fontManager.get_font_names()
    fonts = ["DejaVu Sans", *(name for name in SPARE_FONTS if name in installed), "sans-serif"]
    ours: Any = ["default", STYLE | {"font.family": fonts}]
    with _in_use, style.context(ours), warnings.catch_warnings():
        # The warning would spell out a file's name in the server's log.
        warnings.filterwarnings("ignore", "Glyph .* missing|Matplotlib currently does not support")
        yield


def length(text: str, size: float, weight: str = "normal") -> float:
    """Return how wide a line of text is."""
    font = font_manager.FontProperties(size=size, weight=weight)
    return text_to_path.get_text_width_height_descent(text, font, ismath=False)[0]


def wrapped(text: str, width: float, size: float, weight: str = "normal") -> list[str]:
    """Return the text in lines that fit a width. A word that is too long for one is broken."""
    measure = functools.partial(length, size=size, weight=weight)
    lines: list[str] = []
    # A number stays with its unit.
    for word in filter(None, re.split(r" (?!(?:dB|px)\b)", one_line(text))):
        if lines and measure(f"{lines[-1]} {word}") <= width:
            lines[-1] += f" {word}"
        elif measure(word) <= width:
            lines.append(word)
        else:
            lines.append("")
            # A file's name breaks best after its punctuation.
            for part in re.split(r"(?<=[-_.–])", word):
                for piece in [part] if measure(part) <= width else part:
                    if lines[-1] and measure(lines[-1] + piece) > width:
                        lines.append("")
                    lines[-1] += piece
    return lines


class Sheet:
    """A figure that is `height` high above its caption."""

    def __init__(self, width: float, height: float, caption: str, dpi: float = DPI) -> None:
        lines = wrapped(caption, width - 2 * MARGIN, SMALL_TYPE)
        foot = len(lines) * SMALL_TYPE * LEADING + 2 * MARGIN
        # A whole number of pixels each way keeps a picture's pixels on the file's.
        across, down = (round(side * dpi / INCH) for side in (width, height + foot))
        self.width, self.height = across * INCH / dpi, down * INCH / dpi
        self.figure = Figure((across / dpi, down / dpi), dpi, facecolor="white")
        self.write(lines, MARGIN, height + MARGIN, SMALL_TYPE)

    def box(
        self, left: float, top: float, width: float, height: float
    ) -> tuple[float, float, float, float]:
        """Return a rectangle as Matplotlib takes one."""
        bottom = 1 - (top + height) / self.height
        return left / self.width, bottom, width / self.width, height / self.height

    def write(self, lines: list[str], x: float, top: float, size: float, **style: Any) -> None:
        """Set lines of text."""
        for number, line in enumerate(lines):
            baseline = top + size * (number * LEADING + 0.9)
            self.figure.text(x / self.width, 1 - baseline / self.height, line, size=size, **style)

    def encode(self, format: str) -> bytes:
        """Return the sheet as a file."""
        buffer = io.BytesIO()
        self.figure.savefig(buffer, format=format, metadata=UNDATED.get(format))
        return buffer.getvalue()
