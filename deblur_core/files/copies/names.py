"""What a file's copy is called."""

import itertools
import re
from collections.abc import Collection

from ..writing import SUFFIXES

USUAL_ENDINGS = {"PNG": ".png", "JPEG": ".jpg", "TIFF": ".tif"}


def split_name(name: str) -> tuple[str, str]:
    """Return a name's stem and its ending, of which `.ome.tif` is one."""
    found = re.fullmatch(r"(.+?)((?:\.ome(?=\.tiff?$))?\.[^.]*)", name, re.IGNORECASE | re.DOTALL)
    return (found[1], found[2]) if found else (name, "")


def copy_name(name: str, kind: str, tag: str = "", taken: Collection[str] = ()) -> str:
    """Return the name for a copy in a format, with `tag` after its stem.

    It keeps its ending if that names the format. It differs from those that are `taken`, in any
    case of letters, by saying what it was made from: `IMG_1-heic.jpg`.
    """
    stem, ending = split_name(name)
    last = ending.lower().rpartition(".")[2]
    ending = ending.lower() if SUFFIXES.get(f".{last}") == kind else USUAL_ENDINGS[kind]
    marks = itertools.chain(("", f"-{last}" * bool(last)), (f"-{n}" for n in itertools.count(2)))
    folded = {one.casefold() for one in taken}
    names = (f"{stem}{mark}{tag}{ending}" for mark in marks)
    return next(one for one in names if one.casefold() not in folded)
