"""`deblur-lab lock` and `deblur-lab unlock`."""

import locale
import sys
from collections.abc import Callable, Sequence
from pathlib import Path

import click

import deblur_core as dc
from deblur_core.files import format_for, read_bytes, read_picture, write_whole
from deblur_core.keys import passphrases
from deblur_core.keys.lock import WRONG_KEY_HINT, check_version, encode_locked, looks_wrong

from .common import PATH, check_free, overwrite_option, reduce_option, reporting, say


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


def _keys(key_file: Path | None, confirm: bool) -> Sequence[str | bytes]:
    """Return the key, and then what an earlier version may have taken the same passphrase for."""
    if key_file:
        return [read_bytes(key_file)]
    code_page = sys.stdin.encoding or locale.getencoding()
    if sys.stdin.isatty():
        typed = click.prompt(
            "Passphrase",
            "",
            hide_input=True,
            confirmation_prompt=confirm,
            show_default=False,
            err=True,
        )
        return passphrases.spellings(typed, locale.getencoding())
    data = sys.stdin.buffer.readline()
    if data.startswith(passphrases.UTF16_MARKS):
        # There a line's end can be half of any letter.
        data += sys.stdin.buffer.read()
    return passphrases.spellings(passphrases.decoded(data, code_page), code_page, data)


@_command
@reduce_option
def lock(
    image: Path, output: Path | None, key_file: Path | None, overwrite: bool, reduce: bool
) -> None:
    """Scramble IMAGE with a key. This is a demonstration, not cryptography."""
    failed: list[Path] = []
    with reporting(image, failed):
        target = output or image.parent / f"{image.stem}-locked.png"
        if target.suffix.lower() != ".png":
            raise dc.DeblurError("A locked image is a PNG. Give an output that ends in .png.")
        check_free(target, overwrite)
        picture = read_picture(image, reduce)
        key = _keys(key_file, confirm=True)[0]
        write_whole(target, encode_locked(dc.lock(picture.image, key)))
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
        unlocked = passphrases.unlock_with_any(picture.image, _keys(key_file, confirm=False))
        dc.save_image(target, unlocked)
        say(target, WRONG_KEY_HINT if looks_wrong(unlocked) else "Written.")
    sys.exit(len(failed))
