"""Captions, and text on its way into a file."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from numbers import Integral, Real

Settings = Mapping[str, object]

# XML cannot hold control characters, UTF-8 cannot hold half a surrogate pair, and an override of
# the writing direction would turn round the text that follows it.
UNWRITABLE = re.compile("[\x00-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff\u202a-\u202e\u2066-\u2069]")


def one_line(text: object) -> str:
    """Return any text as a single line that every format can hold."""
    return " ".join(unicodedata.normalize("NFC", UNWRITABLE.sub(" ", str(text))).split())


def spelt(value: object) -> str:
    """Return a setting's value in words: a text, a number, a switch or a list of them."""
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, Real) and not isinstance(value, Integral):
        return f"{float(value):.6g}"
    if isinstance(value, Iterable) and not isinstance(value, str):
        return ", ".join(map(spelt, value))
    return one_line(value)


def caption(title: str = "", settings: Settings | None = None) -> str:
    """Return the title and the settings as plain text.

    >>> caption("The L-curve", {"Image": "moon", "SNR (dB)": [20, 40]})
    'The L-curve. Image: moon; SNR (dB): 20, 40.'
    """
    listed = "; ".join(f"{name}: {spelt(value)}" for name, value in (settings or {}).items())
    parts = filter(None, map(one_line, (title, listed)))
    return " ".join(part if part.endswith((".", "?", "!")) else f"{part}." for part in parts)
