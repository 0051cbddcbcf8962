"""The flags that override what `restore` tells from an image."""

from collections.abc import Callable
from functools import wraps
from typing import Any

import click

import deblur_core as dc

HELP = {
    "measured": "Whether the values are an instrument's, on a scale of their own.",
    "separate_channels": "Whether the channels are unrelated, as dyes are.",
    "blocks": "Whether to allow for heavy JPEG compression.",
    "grain": "Whether to allow for film grain or a phone's blotchy noise.",
    "dust": "Whether to look for sharp dust and scratches, and keep them from ringing.",
}


def assumption_options(command: Callable[..., None]) -> Callable[..., None]:
    """Give a command a pair of flags for each assumption, which it receives as one `assume`."""

    @wraps(command)
    def gathered(**options: Any) -> None:
        given = {name: value for name in HELP if (value := options.pop(name)) is not None}
        command(assume=dc.Assumptions(**given), **options)

    decorated: Callable[..., None] = gathered
    for name, told in reversed(HELP.items()):
        flag = name.replace("_", "-")
        decorated = click.option(f"--{flag}/--no-{flag}", default=None, help=told)(decorated)
    return decorated
