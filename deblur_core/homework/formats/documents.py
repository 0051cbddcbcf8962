"""The JSON document at the heart of each file, and the text that people put into it."""

import contextlib
import json
import unicodedata
from collections.abc import Iterator
from typing import Any

from ...errors import DeblurError

VERSION = 1
FORMAT_PREFIX = "deblur-lab-"
# In characters. A name may come with a student number and an address.
MOST_NAME = 120
MOST_TITLE = 80
# About a page, for a question or a reason.
MOST_WORDING = 4000
# Of a message about a damaged file, which may quote that file.
MOST_QUOTED = 200


def as_text(value: object, what: str, most: int, lines: bool = False) -> str:
    """Return text that any file can hold, on one line unless it may have `lines`."""
    if not isinstance(value, str):
        raise DeblurError(f"The {what} must be text, not {type(value).__name__}.")
    parts = unicodedata.normalize("NFC", value).splitlines() if lines else [value]
    text = "\n".join(map(one_line, parts)).strip()
    if len(text) > most:
        raise DeblurError(f"The {what} has {len(text):,} characters. Shorten it to {most:,}.")
    return text


def one_line(text: str) -> str:
    """Return text with single spaces for any white space, control codes and broken characters."""
    spaced = (" " if unicodedata.category(one) in ("Cc", "Cs") else one for one in text)
    return " ".join(unicodedata.normalize("NFC", "".join(spaced)).split())


def folded(name: str) -> str:
    """Return what two spellings of one name share, in any case, spacing or Unicode form."""
    # A name that was pasted can carry marks that nobody sees, such as a text's direction.
    visible = "".join(one for one in name if unicodedata.category(one) != "Cf")
    return unicodedata.normalize("NFKC", one_line(visible)).casefold()


def encode(kind: str, content: dict[str, Any]) -> bytes:
    """Return a document of this kind: "assignment", "key" or "hand-in"."""
    whole = {"format": FORMAT_PREFIX + kind, "version": VERSION, **content}
    return json.dumps(whole, ensure_ascii=False, indent=1, allow_nan=False).encode()


def decode(kind: str, data: bytes) -> dict[str, Any]:
    """Return a document's content, once its kind and version are checked."""
    with damage_named(kind):
        content = json.loads(data)
    if not isinstance(content, dict) or content.get("format") != FORMAT_PREFIX + kind:
        raise DeblurError(f"It is no {kind} of Deblur Lab's. Choose the {kind}'s own file.")
    if content.get("version") != VERSION:
        raise DeblurError(
            f"This {kind} is not of version {VERSION}, so it is probably from a later release. "
            "Upgrade Deblur Lab."
        )
    return content


@contextlib.contextmanager
def damage_named(kind: str) -> Iterator[None]:
    """Turn whatever goes wrong in reading a document's fields into one refusal."""
    try:
        yield
    except (ValueError, LookupError, TypeError, ArithmeticError, RecursionError) as error:
        cause = "It is cut short, or has been edited."
        if isinstance(error, DeblurError):
            cause = one_line(str(error)[:MOST_QUOTED])
        elif isinstance(error, KeyError):
            cause = f"It lacks {str(error)[:MOST_QUOTED]}."
        raise DeblurError(f"The {kind} is damaged. {cause} Get a fresh copy of it.") from None
