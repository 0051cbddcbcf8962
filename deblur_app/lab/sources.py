"""The images that the lab starts from, at working size: a sharp one, or one already blurred."""

from dataclasses import dataclass, replace

from deblur_core.arrays.images import Array
from deblur_core.arrays.running import Progress
from deblur_core.files import as_picture

from .. import samples
from ..serving import jobs, uploads
from ..serving.readers import Photo
from ..visit import notices, state
from ..visit.settings import DEFAULTS, KERNELS, Settings
from .experiment import working_image
from .unknown.exercise import Exercise

NO_IMAGE = (
    "A link never holds an uploaded image, so the {} stands in for it. "
    "Drop yours in again to see it here."
)
# The samples that are the blurred number plate and its original.
PLATE, PLATE_ORIGINAL = "plate-blurred", "plate"
# Stretching an image and its original, each by itself, would falsify the scores.
UNSTRETCHED = {"stretch": False}


@dataclass(frozen=True, eq=False)
class Source:
    """An image at working size, with a key for caches and what to tell of it.

    Its file has `reduction` times as many pixels each way, unless it was cropped.
    """

    key: tuple
    name: str
    image: Array
    notes: tuple[str, ...]
    reduction: float = 1


def prepared(slot: str, photo: Photo | None, sample: str, settings: Settings) -> Source:
    """Return the photo at working size, or the sample if there is no photo."""
    notes: list[str] = []
    key = (
        photo.key if photo else sample,
        *(settings[n] for n in ("size", "crop", "grey", "stretch")),
    )

    def prepare(_progress: Progress) -> tuple[Array, tuple[str, ...]]:
        if photo and photo.original:
            picture = as_picture(photo.original)
            return working_image(picture.image, settings), picture.notes
        return working_image(photo.image() if photo else samples.load(sample), settings), ()

    queue = jobs.FILES if photo else None
    image, told = jobs.compute(slot, key, "Preparing the image", prepare, queue)
    whole = photo.samples if photo else samples.load(sample)
    (height, width), (rows, columns) = whole.shape[:2], image.shape[:2]
    if photo:
        notes += told
        if photo.has_planes:
            which = f"plane {photo.plane + 1}" if photo.plane else "the first"
            notes.append(f"The file holds several planes. The lab uses only {which}.")
        if (height, width) != (rows, columns):
            how = "cropped" if settings["crop"] else "scaled"
            notes.append(
                f"{photo.name} was {how} from {width} × {height} to {columns} × {rows} px."
            )
    reduction = 1 if settings["crop"] else max(height, width) / max(rows, columns)
    return Source(key, photo.name if photo else sample, image, tuple(notes), reduction)


def sharp() -> Source:
    """Return the image that the lab blurs."""
    settings, name = state.settings(), state.settings()["image"]
    photo = uploads.get("image") if name == "upload" else None
    if name == "upload" and not photo:
        name = DEFAULTS["image"]
        notices.give(NO_IMAGE.format(name))
    source = prepared("source", photo, name, settings)
    if photo and 0 < source.image.max() < 0.1:
        note = "This image is very dark. “Stretch brightness” is under “More”."
        return replace(source, notes=(*source.notes, note))
    return source


def is_given() -> bool:
    """Return whether the lab is working on an image that came blurred."""
    return state.settings()["given"] == "blurred"


def own_blurred() -> Photo | None:
    """Return the visitor's blurred image, if that is the one chosen."""
    return uploads.get("blurred") if state.settings()["blurred"] == "upload" else None


def blurred() -> Source:
    """Return the image that came blurred."""
    if state.settings()["blurred"] == "upload" and not own_blurred():
        notices.give(NO_IMAGE.format("number plate"))
    return prepared("blurred", own_blurred(), PLATE, state.settings() | UNSTRETCHED)


def in_use() -> Source:
    """Return whichever of the two the lab starts from."""
    return blurred() if is_given() else sharp()


def misfit() -> str:
    """Return why the visitor's original cannot score their blurred image, if it cannot."""
    photo, truth = own_blurred(), uploads.get("original")
    if not (photo and truth):
        return ""
    if photo.samples.shape[:2] != truth.samples.shape[:2]:
        sizes = (f"{one.samples.shape[1]} × {one.samples.shape[0]} px" for one in (truth, photo))
        return "The original is {} but the blurred image is {}. Make them one size.".format(*sizes)
    if _original(truth).image.ndim < blurred().image.ndim:
        return "The original is grey but the blurred image is not. Switch on “Grey”."
    return ""


def _original(photo: Photo | None) -> Source:
    changes = UNSTRETCHED | {"grey": blurred().image.ndim == 2}
    return prepared("original", photo, PLATE_ORIGINAL, state.settings() | changes)


def can_be_scored() -> bool:
    """Return whether there is an original that fits the blurred image."""
    return not own_blurred() or (uploads.get("original") is not None and not misfit())


def original() -> Source | None:
    """Return the blurred image's original, if there is one and it is to be used."""
    if not (state.settings()["scored"] and can_be_scored()):
        return None
    return _original(own_blurred() and uploads.get("original"))


def exercise() -> Exercise:
    """Return the image that came blurred, with all that is known of it."""
    source, truth = blurred(), original()
    return Exercise(
        (source.key, truth and truth.key),
        source.image,
        truth.image if truth else None,
        state.settings()["beyond"],
        kinds=tuple(KERNELS),
        reduction=source.reduction,
    )
