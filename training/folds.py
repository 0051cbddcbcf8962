"""Dealing a folder's photos into folds that share no scene."""

from pathlib import Path

# In the order of their names, photos are dealt to these folds in turn: the networks learn from
# the first kind, the decision is fitted on the second, and the third only measures.
DEAL = ("train",) * 3 + ("fit",) + ("train",) * 3 + ("test",)
SUFFIXES = ".png", ".jpg", ".jpeg", ".webp"


def photos(folder: Path, fold: str) -> list[Path]:
    """Return the folder's photos that fall to one fold."""
    paths = [path for path in sorted(folder.iterdir()) if path.suffix.lower() in SUFFIXES]
    if len(paths) < len(DEAL):
        raise SystemExit(f"{folder} needs at least {len(DEAL)} PNG, JPEG or WebP photos.")
    return [path for n, path in enumerate(paths) if DEAL[n % len(DEAL)] == fold]
