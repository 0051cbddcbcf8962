"""`deblur-lab lock` and `deblur-lab unlock`."""

import sys
from collections.abc import Callable
from pathlib import Path

import click

import deblur_core as dc
from deblur_core.files import read_picture
from deblur_core.files.source import read_bytes
from deblur_core.files.writing import format_for, write_whole
from deblur_core.keys.lock import WRONG_KEY_HINT, check_version, encode_locked, looks_wrong

from .common import check_free, overwrite_option, reporting, say

PATH = click.Path(readable=False, path_type=Path)


def _command(function: Callable[..., None]) -> click.Command:
    for decorate in (
        overwrite_option,
        click.option(
            "--key-file",
            type=click.Path(exists=True, dir_okay=False, path_type=Path),
            help="Use this file's bytes, and ask for no passphrase.",
        ),
        click.option("-o", "--output", type=PATH, help="[default: a PNG beside the input]"),
        click.argument("image", type=PATH),
    ):
        function = decorate(function)
    return click.command()(function)


def _key(key_file: Path | None, confirm: bool) -> str | bytes:
    if key_file:
        return read_bytes(key_file)
    if not sys.stdin.isatty():
        return sys.stdin.readline().rstrip("\r\n")
    return click.prompt(
        "Passphrase", "", hide_input=True, confirmation_prompt=confirm, show_default=False, err=True
    )


@_command
def lock(image: Path, output: Path | None, key_file: Path | None, overwrite: bool) -> None:
    """Scramble IMAGE with a key. This is a demonstration, not cryptography."""
    failed: list[Path] = []
    with reporting(image, failed):
        target = output or image.parent / f"{image.stem}-locked.png"
        if target.suffix.lower() != ".png":
            raise dc.DeblurError("A locked image is a PNG. Give an output that ends in .png.")
        check_free(target, overwrite)
        picture = read_picture(image)
        write_whole(target, encode_locked(dc.lock(picture.image, _key(key_file, confirm=True))))
        for note in picture.notes:
            say(image, note)
        say(target, "Written.")
    sys.exit(len(failed))


@_command
def unlock(image: Path, output: Path | None, key_file: Path | None, overwrite: bool) -> None:
    """Bring back a locked IMAGE."""
    failed: list[Path] = []
    with reporting(image, failed):
        target = output or image.parent / f"{image.stem.removesuffix('-locked')}-unlocked.png"
        format_for(target)
        check_free(target, overwrite)
        picture = read_picture(image)
        check_version(picture.text)
        unlocked = dc.unlock(picture.image, _key(key_file, confirm=False))
        dc.save_image(target, unlocked)
        say(target, WRONG_KEY_HINT if looks_wrong(unlocked) else "Written.")
    sys.exit(len(failed))
