"""A method as a name and all its numbers, so that no rule and no default has a say in a mark."""

from typing import Any

from ...errors import DeblurError, check_choice, check_number
from ...methods import REGISTRY, Method

# The textbook's methods, with their fields. Those for photos change from release to release.
METHODS = {
    "tikhonov": ("weight", "penalty", "solver", "precondition"),
    "wiener": ("noise_to_signal", "slope"),
    "window": ("cutoff",),
    "tsvd": ("rank", "per_axis"),
    "cgls": ("iterations",),
    "landweber": ("iterations",),
    "rl": ("iterations",),
    "pm": ("weight", "threshold", "iterations"),
    "tv": ("weight",),
    "inverse": (),
}
# As far as the sliders go. Without these, one hand-in could keep the marking busy for days.
MOST_ITERATIONS = {"cgls": 500, "landweber": 2000, "rl": 500, "pm": 20}


def name_of(method: Method) -> str:
    """Return the name of a method that a file can hold, and refuse any other."""
    name = next((name for name in METHODS if type(method) is REGISTRY[name]), None)
    if name is None or not isinstance(getattr(method, "penalty", ""), str):
        raise DeblurError("Only the textbook's methods go in as settings. Hand in the image.")
    if METHODS[name] and isinstance(method.strength, str):
        raise DeblurError(
            f"The method's {METHODS[name][0]} must be a number, not {method.strength!r}. "
            "A result's `method` has the number that its rule chose."
        )
    if name in MOST_ITERATIONS:
        check_number("count of iterations", vars(method)["iterations"], 1, MOST_ITERATIONS[name])
    return name


def stored(method: Method) -> dict[str, Any]:
    """Return a method as a document holds it."""
    name = name_of(method)
    return {"name": name} | {field: getattr(method, field) for field in METHODS[name]}


def loaded(content: Any) -> Method:
    """Return the method that a document holds."""
    check_choice("method", name := content["name"], METHODS)
    method = REGISTRY[name](**{field: content[field] for field in METHODS[name]})
    name_of(method)
    return method


def in_words(method: Method) -> str:
    """Return a method and its numbers, such as "Tikhonov H1, μ = 0.01"."""
    title = f"{method.title} {getattr(method, 'penalty', '').upper()}".strip()
    dials = (f"{one.symbol} = {getattr(method, one.field):.4g}" for one in method.dials((1, 1)))
    return ", ".join([title, *dials])
