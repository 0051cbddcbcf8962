"""The list of photos to learn from, each with its hash and its fold. The folds share no scene.

To learn from other photos, write a new list: `python -m training.folds PHOTOS [SUBFOLDER ...]`.
"""

import argparse
import csv
import hashlib
from collections.abc import Sequence
from pathlib import Path

LIST = Path(__file__).with_name("photos.tsv")
# In the order of their names, each folder's photos are dealt to these folds in turn. The networks
# learn from "train", the verdict is fitted on "fit", and "test" only measures.
DEAL = ("train",) * 3 + ("fit",) + ("train",) * 3 + ("test",)
SUFFIXES = ".png", ".jpg", ".jpeg", ".webp"


def photos(folder: Path, fold: str, listing: Path = LIST) -> list[Path]:
    """Return the listed photos of one fold, having checked that the folder holds those bytes."""
    with listing.open(encoding="utf-8", newline="") as file:
        rows = [row for row in csv.DictReader(file, delimiter="\t") if row["fold"] == fold]
    for row in rows:
        if not (path := folder / row["file"]).is_file() or _hash(path) != row["sha256"]:
            raise SystemExit(
                f"{path} is missing, or is not the photo that {listing.name} lists. To learn from "
                "other photos, list them first: python -m training.folds PHOTOS"
            )
    return [folder / row["file"] for row in rows]


def write_list(folder: Path, subfolders: Sequence[str], listing: Path = LIST) -> None:
    """List the photos in these subfolders, and deal them into folds."""
    rows = [("file", "fold", "sha256")]
    for source in (folder / name for name in subfolders):
        paths = [path for path in sorted(source.iterdir()) if path.suffix.lower() in SUFFIXES]
        if len(paths) < len(DEAL):
            raise SystemExit(f"{source} needs at least {len(DEAL)} PNG, JPEG or WebP photos.")
        rows += [
            (path.relative_to(folder).as_posix(), DEAL[number % len(DEAL)], _hash(path))
            for number, path in enumerate(paths)
        ]
    with listing.open("w", encoding="utf-8", newline="") as file:
        csv.writer(file, delimiter="\t", lineterminator="\n").writerows(rows)


def _hash(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("photos", type=Path, help="a folder of sharp photos")
    parser.add_argument("subfolders", nargs="*", default=["."], help="list only these")
    options = parser.parse_args()
    write_list(options.photos, options.subfolders)
