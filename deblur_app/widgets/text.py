"""Words and numbers on their way to a page or a file. A user's text stays text."""

import base64
import contextlib
import functools
import math
import re
import unicodedata
from collections.abc import Iterable, Iterator
from pathlib import Path

import streamlit as st

from deblur_core import DeblurError
from deblur_core.arrays import memory

from ..markdown import plain as plain

# Persian and the Indian scripts spell with these, though they are not letters.
JOINERS = "\u200c\u200d"
# With an ending, this fits the 255 bytes that a file's name can have.
MOST_STEM_LETTERS, MOST_STEM_BYTES = 60, 200


@functools.cache
def inline_picture(path: Path) -> str:
    """Return Markdown that holds one of our own small JPEG files, for a control's label."""
    return f"![](data:image/jpeg;base64,{base64.b64encode(path.read_bytes()).decode()})"


def file_stem(name: str) -> str:
    """Return a harmless start for the name of a download."""
    # A Mac spells an accent apart from its letter, and other systems as one with it.
    stem = unicodedata.normalize("NFC", name.rsplit(".", 1)[0])
    words = "".join(one if _is_spelling(one) else " " for one in stem).split()
    short = "_".join(words).strip("_-")[:MOST_STEM_LETTERS]
    return short.encode()[:MOST_STEM_BYTES].decode(errors="ignore") or "image"


def _is_spelling(character: str) -> bool:
    """Letters, numbers and marks are. Vowels in Hindi and Thai are marks, which `\\w` omits."""
    return unicodedata.category(character)[0] in "LNM" or character in f"_-{JOINERS}"


def number(value: float) -> str:
    """Return a value to three significant figures, or whole if it is an integer or large."""
    if isinstance(value, int) or 1000 <= abs(value) < 1e7:
        return f"{value:,.0f}"
    return re.sub(r"e\+?(-?)0*", r"e\1", f"{value:.3g}")


def decibels(value: float) -> str:
    """Return a PSNR with its unit."""
    return f"{value:.2f} dB" if math.isfinite(value) else "∞ dB"


def show_notes(notes: Iterable[str]) -> None:
    """Show a result's or a file's notes."""
    with st.container():
        for note in notes:
            st.info(plain(note))


@contextlib.contextmanager
def explained() -> Iterator[None]:
    """Show a refusal in place of whatever this block draws, and let the page go on."""
    try:
        with memory.worded():
            yield
    except MemoryError:
        st.error("The server ran out of memory. Try a smaller image, or try again in a minute.")
    except DeblurError as error:
        st.error(plain(str(error)))
