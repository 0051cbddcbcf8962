"""The one exception, and the checks on plain values that raise it."""

import math
from collections.abc import Collection, Hashable
from numbers import Real


class DeblurError(ValueError):
    """A refusal, worded for the person who caused it: what is wrong and what to do."""


def check_number(name: str, value: object, low: float = -math.inf, high: float = math.inf) -> float:
    """Return `value` as a float, refusing anything but a finite number from `low` to `high`."""
    if isinstance(value, bool) or not isinstance(value, Real) or not math.isfinite(value):
        raise DeblurError(f"The {name} must be a finite number, not {value!r}.")
    number = float(value)
    if number < 0 <= low:
        raise DeblurError(f"The {name} cannot be negative ({number:g}). Use {low:g} or more.")
    if number < low:
        raise DeblurError(f"The {name} is too small ({number:g}). Use {low:g} or more.")
    if number > high:
        raise DeblurError(f"The {name} is too large ({number:g}). Use {high:g} or less.")
    return number


def check_whole(name: str, value: object, low: float = 0, high: float = math.inf) -> int:
    """Return `value` as an int, refusing fractions and anything outside `low` to `high`."""
    number = check_number(name, value, low, high)
    if not number.is_integer():
        raise DeblurError(f"The {name} must be a whole number, not {number:g}.")
    return value if isinstance(value, int) else int(number)


def check_choice(name: str, value: object, choices: Collection[str | bool]) -> None:
    """Refuse a `value` that is not one of `choices`."""
    if not isinstance(value, Hashable) or value not in choices:
        raise DeblurError(f"Unknown {name} {value!r}. Use one of: {', '.join(map(str, choices))}.")
