"""From upload to saved file on Fix my photo, beside an earlier release in the same run.

Each photo goes to each server in turn, from a new visitor who presses whatever leads to the file
as soon as it is there. It needs a clone, from which the release is taken, and a quiet machine.
"""

import argparse
import asyncio
import math
import statistics
import time
from pathlib import Path
from typing import NamedTuple

from deblur_core.files import encode_image

from .figures import report
from .harness import Server, serving, serving_commit
from .large_photo import blurred_mosaic
from .visitor import Visitor

RELEASE = "c646e50"
SUFFIXES = ".jpg", ".jpeg", ".png", ".heic", ".tif", ".tiff", ".webp"


class Waits(NamedTuple):
    """Seconds from the upload to the first restored picture, the checked one, and the file."""

    first: float
    checked: float
    saved: float


async def walk(server: Server, content: bytes) -> Waits | None:
    """Return a visitor's waits, or None if their photo is left as it is."""
    visitor = await Visitor(server.url, "fix").arrive()
    start = time.perf_counter()
    await visitor.upload(content)
    waits = None
    if checked := visitor.first_seen.get("After"):
        if any(label.startswith("Sharpen all") for label in visitor.widgets):
            await visitor.press("Sharpen all")
        await visitor.download("photo")
        first = min(checked, visitor.first_seen.get("First look", math.inf))
        waits = Waits(first - start, checked - start, time.perf_counter() - start)
    await visitor.leave()
    if visitor.errors:
        raise SystemExit(f"The page showed an error: {visitor.errors[0]}")
    return waits


async def compare(old: Server, new: Server, photos: list[Path]) -> None:
    """Print each photo's waits, and the ratios over those that both servers restored."""
    for server in old, new:
        # A server's first photo also pays for loading the libraries.
        await walk(server, encode_image(blurred_mosaic(200, 240)))
    pairs = []
    for path in photos:
        before, now = [await walk(server, path.read_bytes()) for server in (old, new)]
        told = (", ".join(f"{s:.1f}" for s in one) if one else "unchanged" for one in (before, now))
        print(
            "{}: first, checked, saved (s): release {}; now {}".format(path.name, *told), flush=True
        )
        if before and now:
            pairs.append((before, now))
    if not pairs:
        raise SystemExit("No photo was restored by both.")
    names = "the first restored picture", "the checked picture", "the saved file"
    for at, (name, target) in enumerate(zip(names, ("≤ 0.5", "", "≤ 0.5"), strict=True)):
        ratios = [now[at] / before[at] for before, now in pairs]
        report(f"Upload to {name} / the release's, median", statistics.median(ratios), target)
        report(f"Upload to {name} / the release's, worst", max(ratios), target)
    befores, nows = zip(*pairs, strict=True)
    longest = max(one.saved for one in nows) / max(one.saved for one in befores)
    report("The longest wait for a file / the release's longest", longest, "≤ 0.5")


def main() -> None:
    """Run from the command line."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("photos", type=Path, nargs="+", help="photos, or folders of them")
    parser.add_argument("--release", default=RELEASE, help="the commit to compare with")
    options = parser.parse_args()
    photos = [
        path
        for given in options.photos
        for path in (sorted(given.iterdir()) if given.is_dir() else [given])
        if path.suffix.lower() in SUFFIXES
    ]
    with serving_commit(options.release) as old, serving() as new:
        asyncio.run(compare(old, new, photos))


if __name__ == "__main__":
    main()
