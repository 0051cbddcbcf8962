"""What is taken to be true of an image, besides its blur."""

from dataclasses import dataclass, fields

from ..errors import DeblurError, check_choice


@dataclass(frozen=True)
class Assumptions:
    """Each is True, False, or "auto" to tell from the image.

    A `measured` image holds an instrument's values, on a scale of its own. `separate_channels` are
    unrelated pictures, such as dyes. The other three are kinds of wear: the `blocks` of heavy
    JPEG, `grain` that neighbouring pixels share, and sharp `dust` and scratches.
    """

    measured: bool | str = "auto"
    separate_channels: bool | str = "auto"
    blocks: bool | str = "auto"
    grain: bool | str = "auto"
    dust: bool | str = "auto"

    def __post_init__(self) -> None:
        for one in fields(self):
            check_choice(one.name, getattr(self, one.name), (False, True, "auto"))


UNAIDED = Assumptions()


def as_assumptions(assume: object) -> Assumptions:
    """Return a caller's assumptions, checked."""
    if not isinstance(assume, Assumptions):
        raise DeblurError(
            f"{assume!r} is no set of assumptions. Give one such as "
            "deblur_core.Assumptions(measured=True)."
        )
    return assume
