"""What homework's uploads become. These run in the decoder's process, without Streamlit."""

from deblur_core import homework
from deblur_core.arrays.resample import shrink_to
from deblur_core.files import read_picture

from ..serving.readers import Photo
from ..visit.cache import digest

# A lecturer's image is kept at twice the side of the largest puzzle.
KEPT_SIDE = 1024


def scene(name: str, data: bytes) -> Photo:
    """Read a sharp image for a puzzle."""
    picture = read_picture(data, reduce=True)
    return Photo(name, digest(data), shrink_to(picture.image, KEPT_SIDE), notes=picture.notes)


def assignment(_name: str, data: bytes) -> homework.Assignment:
    """Read an assignment."""
    return homework.read_assignment(data)


def hand_in(_name: str, data: bytes) -> homework.HandIn:
    """Read a hand-in that its student will go on with."""
    return homework.read_hand_in(data)


def key(_name: str, data: bytes) -> homework.Key:
    """Read a key."""
    return homework.read_key(data)
