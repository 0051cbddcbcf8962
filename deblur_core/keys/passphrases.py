"""Passphrases that arrive as bytes, and the ways that version 1.0.0 may have read them."""

import codecs
import contextlib
from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from ..arrays.images import Array
from .lock import looks_wrong, unlock

UTF16_MARKS = codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE
WINDOWS = "cp1252"
# The right key leaves values within rounding of 0..1, and a wrong one's clouds seldom stay there.
OVERSHOOT, MOST_OVERSHOOTING = 0.04, 1e-3


def decoded(data: bytes, code_page: str) -> str:
    """Return the first line, less any byte-order mark: as UTF-8 if it is that, else as marked.

    Failing both it is in the machine's `code_page`, or in Windows' western one.
    """
    if data.startswith(UTF16_MARKS):
        return data.decode("utf-16", "replace").partition("\n")[0].rstrip("\r")
    line = data.removeprefix(codecs.BOM_UTF8).partition(b"\n")[0].rstrip(b"\r")
    for encoding in "utf-8", code_page:
        with contextlib.suppress(UnicodeDecodeError):
            return line.decode(encoding)
    return line.decode(WINDOWS, "surrogateescape")


def spellings(passphrase: str, code_page: str = WINDOWS, data: bytes = b"") -> list[str]:
    """Return the passphrase, then what reading it in a code page or with its mark made of it.

    `data` are the bytes that it arrived as, if it did.
    """
    plain = passphrase.encode(errors="surrogatepass")
    found = [passphrase]
    for line in data.partition(b"\n")[0], plain, codecs.BOM_UTF8 + plain:
        for encoding in code_page, WINDOWS, "utf-8":
            text = line.decode(encoding, "surrogateescape")
            # Windows also ends a line at a carriage return, which UTF-16 follows with a zero.
            found += [text.rstrip("\r"), text.partition("\r")[0]]
    return list(dict.fromkeys(filter(None, found))) if passphrase else [passphrase]


def unlock_with_any(locked: ArrayLike, keys: Iterable[str | bytes]) -> Array:
    """Return what the first key that looks right gives, or else the least doubtful one."""
    best, least = None, 0
    for key in keys:
        image = unlock(locked, key)
        sample = image[:: 1 + len(image) // 1024]
        overshoots = np.mean(np.abs(sample - 0.5) > 0.5 + OVERSHOOT) > MOST_OVERSHOOTING
        doubt = 2 * bool(overshoots) + looks_wrong(image)
        if best is None or doubt < least:
            best, least = image, doubt
        if not doubt:
            break
    assert best is not None
    return best
