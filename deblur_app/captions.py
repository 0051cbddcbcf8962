"""The settings that a saved figure or table states: those that made it, and no others.

Each view names its own. A private setting is refused, and a puzzle is told only by its number.
"""

from collections.abc import Callable

from .keys import grid
from .lab.experiment import KERNEL_CALLS, assumed_boundary
from .lab.weight import stopping
from .lab.workshop import learned, mistaken, turning
from .offered import OFFERS
from .serving import uploads
from .visit import state
from .visit.fields import Option
from .visit.settings import BOUNDARIES, CONTESTANTS, DEFAULTS, FIELDS, LESSON_TITLES, Settings
from .widgets.saving import Caption

Stated = dict[str, object]

# Where a control's own label is too long for a caption or a column.
LABELS = {
    "snr": "SNR (dB)",
    "noise_kind": "Noise",
    "boundary": "Boundary",
    "assumed": "Boundary assumed",
    "beyond": "Boundary assumed",
    "known_noise": "σ known",
    "crop": "Cropped",
    "stretch": "Stretched",
    # Its symbol depends on the penalty.
    "tikhonov.weight": "Weight",
}
# The lessons that show Workshop's view of the same name, and those that set two methods together.
WORKSHOP_LESSONS = "mistaken", "row", "guessing", "learned", "turning"
PAIRED_LESSONS = "ringing", "penalties", "edges", "metrics"


def stated(settings: Settings, *names: str) -> Stated:
    """Return these settings by their labels, with each choice in the page's words."""
    found: Stated = {}
    for name in names:
        field, value = FIELDS[name], settings[name]
        assert not field.private, name
        found[LABELS.get(name, field.label)] = (
            field.options[value] if isinstance(field, Option) else value
        )
    return found


def _unusual(settings: Settings, *names: str) -> Stated:
    return stated(settings, *(name for name in names if settings[name] != DEFAULTS[name]))


def _file(settings: Settings, name: str, slot: str) -> Stated:
    """Return a choice of image. An upload has its file's name, and a missing one its stand-in's."""
    if settings[name] != "upload":
        return stated(settings, name)
    photo = uploads.get(slot)
    return {FIELDS[name].label: photo.name} if photo else stated(DEFAULTS, name)


def _size(settings: Settings) -> Stated:
    # A smaller image is not enlarged.
    return {FIELDS["size"].label: f"up to {settings['size']} px"} | _unusual(
        settings, "grey", "crop"
    )


def _image(settings: Settings) -> Stated:
    return _file(settings, "image", "image") | _size(settings) | _unusual(settings, "stretch")


def _kernel(settings: Settings) -> Stated:
    kind = settings["kernel"]
    kinds = ("motion", "gaussian") if kind == "composed" else (kind,)
    sizes = [name for one in kinds for name in KERNEL_CALLS.get(one, ())[1:]]
    key = _file(settings, "key_image", "key") | stated(settings, "side") if kind == "key" else {}
    return stated(settings, "kernel", *sizes) | key


def _noise(settings: Settings, has_level: bool = True) -> Stated:
    level = ["snr" if settings["noise"] == "snr" else "noise_sigma"] * has_level
    found = stated(settings, *level) | _unusual(settings, "noise_kind")
    found |= stated(settings, "seed", "boundary")
    if (assumed := assumed_boundary(settings)) != settings["boundary"]:
        found[LABELS["assumed"]] = BOUNDARIES[assumed]
    return found | _unusual(settings, "known_noise")


def _made(settings: Settings) -> Stated:
    """Return how the lab blurs a sharp image."""
    return _image(settings) | _kernel(settings) | _noise(settings)


def _experiment(settings: Settings) -> Stated:
    """Return the lab's experiment, whose image may have come blurred."""
    if settings["given"] != "blurred":
        return _made(settings)
    (_, kind), *sizes = _kernel(settings).items()
    found = _file(settings, "blurred", "blurred") | _size(settings)
    return found | {"Kernel assumed": kind} | dict(sizes) | stated(settings, "beyond")


def _fields(name: str) -> list[str]:
    """Return a method's settings, with its strength first."""
    return [one for one in FIELDS if one.startswith(f"{name}.")]


def _method(settings: Settings, name: str = "", has_strength: bool = True) -> Stated:
    name = name or settings["method"]
    strength, rest = _fields(name)[:1], _fields(name)[1:]
    plain = [one for one in rest if one.endswith((".solver", ".precondition"))]
    found = stated(settings, *strength * has_strength, *(one for one in rest if one not in plain))
    return {"Method": OFFERS[name].title} | found | _unusual(settings, *plain)


def _contest(settings: Settings, *names: str) -> Stated:
    """Return how methods are compared. Each one's strength stands by its picture, or in its row."""
    found = _experiment(settings)
    if settings["fair"] and (settings["given"] != "blurred" or settings["scored"]):
        found |= stated(settings, "fair")
    for name in names:
        for label, value in _unusual(settings, *_fields(name)[1:]).items():
            found[f"{CONTESTANTS[name]}, {label}"] = value
    return found


def _restoration(settings: Settings, _name: str = "") -> Stated:
    return _experiment(settings) | _method(settings)


def _compare(settings: Settings, name: str) -> Stated:
    view = settings["compare"]
    if view == "strengths":
        return _experiment(settings) | _method(settings, has_strength=False)
    if view == "solvers":
        weight = ["tikhonov.weight"] * (name != "systems")
        return _experiment(settings) | stated(settings, "tikhonov.penalty", *weight, "helped")
    if view == "difference":
        return _contest(settings, settings["first"], settings["second"])
    found = _contest(settings, *settings["contestants"])
    if view == "profile":
        # A curve has no room for its method's strength.
        for one in () if FIELDS["fair"].label in found else settings["contestants"]:
            own = "tikhonov" if one == settings["tikhonov.penalty"] else one
            for label, value in stated(settings, *_fields(own)[:1]).items():
                found[f"{CONTESTANTS[one]}, {label}"] = value
        found["Line, x and y (%)"] = [settings[end] for end in ("x0", "y0", "x1", "y1")]
    return found


def _edges(settings: Settings, _name: str) -> Stated:
    if settings["edges"] == "maps":
        source = _image if settings["edges_of"] == "original" else _made
        shown = _experiment if settings["given"] == "blurred" else source
        return shown(settings) | stated(settings, "pm.threshold")
    if settings["edges"] == "rounds":
        return _experiment(settings) | _method(settings, "pm")
    return _contest(settings, "tv") | stated(settings, *_fields("pm")[1:])


def _weight(settings: Settings, name: str) -> Stated:
    if name == "noise-levels":
        found = _image(settings) | _kernel(settings) | stated(settings, "high_snr", "low_snr")
        return found | _noise(settings, has_level=False)
    if name == "semi-convergence":
        return _experiment(settings) | _method(settings, stopping.shown(), has_strength=False)
    return _experiment(settings) | _method(settings, has_strength=name != "rules")


def _workshop(settings: Settings, _name: str = "", view: str = "") -> Stated:
    match view or settings["workshop"]:
        case "mistaken":
            stroke = FIELDS["stroke"].spell(settings["stroke"]).replace("_", ", ")
            found = _image(settings) | {"Kernel drawn through (%)": stroke}
            found |= _noise(settings | mistaken.BOUNDARY) | {"Method": "Tikhonov H1"}
            return found | stated(settings, "turn", "scale")
        case "row":
            return _image(settings) | stated(settings, "row_width", "row_noise", "row", "terms")
        case "learned":
            return _made(DEFAULTS | learned.CASES[settings["case"]].settings)
        case "turning":
            return stated(settings | {"image": turning.SAMPLE}, "image", "roll")
        case "guessing":
            return stated(settings, "puzzle")
    return {}


def _key(settings: Settings, name: str = "", view: str = "") -> Stated:
    view, recovery = view or settings["keys"], stated(settings, "key_noise", "key_weight")
    if view == "grid":
        return _image(settings) | recovery | {"Image": grid.names()}
    if name == "phase":
        return _image(settings)
    found = _image(settings) | stated(settings, "secret") | recovery
    if view == "attack":
        return found | stated(settings, "attack", *["guess"] * (settings["attack"] == "box"))
    wrong = ["wrong", *["key_error"] * (settings["wrong"] == "perturbed")]
    return found if name == "key-error" else found | stated(settings, *wrong)


def _lesson(settings: Settings, name: str) -> Stated:
    slug = settings["lesson"]
    found: Stated = {"Lesson": LESSON_TITLES[slug]}
    if slug in ("blur", "stripes") or name == "toeplitz":
        return found
    if slug == "keys":
        return found | _key(settings, view="experiment")
    if slug in WORKSHOP_LESSONS:
        return found | _workshop(settings, view=slug)
    if slug in PAIRED_LESSONS:
        return found | _contest(settings, settings["first"], settings["second"])
    return found | _restoration(settings)


def _homework(settings: Settings, _name: str) -> Stated:
    names = {"practice": ("grade", "puzzle"), "do": ("sheet",)}
    return stated(settings, *names.get(settings["homework"], ()))


PAGES: dict[str, Callable[[Settings, str], Stated]] = {
    "explore": _restoration,
    "compare": _compare,
    "edges": _edges,
    "weight": _weight,
    "workshop": _workshop,
    "key": _key,
    "homework": _homework,
    "lessons": _lesson,
}
# A viewer has no words of its own for what it shows.
TITLES = {
    "explore": "An image, degraded and restored",
    "compare": "Several methods on one degraded image",
    "difference": "Two restorations, and the first less the second",
    "laplacians": "Each picture over its Laplacian",
    "strengths": "One method at four strengths",
    "systems": "The middle of the image, by the normal equations and by the augmented system",
    "maps": "An image's gradients, and the diffusivity that they give",
    "strip": "The image after each round",
    "contest": "Methods that smooth everywhere, and methods that spare edges",
    "keys": "A locked image, recovered with the right key and a wrong one",
    "toeplitz": "A blur as the Kronecker product of two Toeplitz matrices",
    "gallery": "Each image and secret kernel, recovered with the right key and a wrong one",
}


def of(page: str, name: str) -> Caption:
    """Return the caption of a thing on a page. On a page that is not listed, it has no settings."""
    settings = state.settings()
    if page not in PAGES:
        return Caption({})
    return Caption(PAGES[page](settings, name), TITLES.get(name, ""))
