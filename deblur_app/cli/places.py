"""Which files `restore` reads, and where it writes for each."""

from collections.abc import Collection
from dataclasses import dataclass
from pathlib import Path

import click

from deblur_core import DeblurError
from deblur_core.files import (
    KERNEL_SUFFIXES,
    PHOTO_SUFFIXES,
    SUFFIXES,
    Stack,
    copy_name,
    format_for,
    is_own_kernel,
    split_name,
    usual_format,
)

from .common import check_free, say


def photos_in(path: Path) -> list[Path]:
    """Return a file itself, or the photos directly inside a folder, in order of name."""
    if not path.is_dir():
        return [path]
    files = sorted(one for one in path.iterdir() if one.is_file() and not one.name.startswith("."))
    photos = [one for one in files if one.suffix.lower() in PHOTO_SUFFIXES]
    if not photos:
        raise DeblurError("This folder holds no photos. Those in folders within it are not read.")
    if others := len(files) - len(photos):
        say(path, f"Files that are not named as photos were passed over: {others}.")
    return photos


@dataclass(frozen=True)
class Places:
    """The `output`, `ending` (from `--format`) and `kernels` options, as typed."""

    output: str
    ending: str | None
    # None saves no kernel, and "" saves each beside its photo.
    kernels: str | None

    def check(self, several: bool) -> None:
        """Refuse options that do not go together."""
        for option, text in ("-o", self.output), ("--save-kernel", self.kernels):
            if several and text and not _is_folder(text):
                raise click.UsageError(f"With several photos, {option} must be a folder.")
        named = SUFFIXES.get(Path(self.output).suffix.lower())
        if self.ending and not _is_folder(self.output) and named != SUFFIXES[f".{self.ending}"]:
            raise click.UsageError("--format is for a folder. A file's ending gives its format.")
        if self.kernels and not _is_folder(self.kernels):
            if Path(self.kernels).suffix.lower() not in KERNEL_SUFFIXES:
                endings = ", ".join(KERNEL_SUFFIXES)
                raise click.UsageError(f"--save-kernel takes a folder, or a file ending {endings}.")
            if Path(self.kernels).absolute() == Path(self.output).absolute():
                raise click.UsageError("-o and --save-kernel name the same file. Change one.")

    @property
    def is_folder(self) -> bool:
        """Whether each photo gets a file named after it."""
        return _is_folder(self.output)

    def kind_for(self, stack: Stack) -> str:
        """Return the format of a file's copy: the one asked for, or else the file's own."""
        if not self.is_folder:
            return format_for(Path(self.output))
        return SUFFIXES[f".{self.ending}"] if self.ending else usual_format(stack)

    def for_photo(self, photo: Path, kind: str, taken: Collection[str]) -> Path:
        """Return where a photo's fixed copy goes. In a folder, its name is not one of `taken`."""
        if not self.is_folder:
            return Path(self.output)
        return Path(self.output) / copy_name(photo.name, kind, taken=taken)

    def for_kernels(
        self, target: Path, count: int, is_signed: bool, taken: Collection[str]
    ) -> list[Path]:
        """Return where each of a copy's kernels goes. PNG holds no negative values."""
        if self.kernels is None:
            return []
        numbers = [f"-{number + 1}" * (count > 1) for number in range(count)]
        if self.kernels and not _is_folder(self.kernels):
            named = Path(self.kernels)
            return [named.with_stem(named.stem + number) for number in numbers]
        folder, ending = Path(self.kernels or target.parent), ".npy" if is_signed else ".png"
        names = [f"{split_name(target.name)[0]}-kernel{number}{ending}" for number in numbers]
        if any(name.casefold() in taken for name in names):
            names = [f"{target.name}-kernel{number}{ending}" for number in numbers]
        return [folder / name for name in names]


def check_free_for_kernel(target: Path, overwrite: bool) -> None:
    """Refuse to replace a picture: `--save-kernel *.png` would take the first photo as its file."""
    check_free(target, overwrite)
    if (
        target.suffix.lower() == ".png"
        and target.exists()
        and not is_own_kernel(target.read_bytes())
    ):
        raise DeblurError(
            f"{str(target)!r} is not a saved kernel. Give --save-kernel another name."
        )


def _is_folder(text: str) -> bool:
    return Path(text).is_dir() or not Path(text).suffix or text.endswith(("/", "\\"))
