"""About how long a study takes, and how large a one the page runs."""

from typing import NamedTuple

from deblur_core.methods import Method

# Past either of these a study is left to its script, since a class shares the server.
MOST_RUNS = 1000
MOST_SECONDS = 600


class Cost(NamedTuple):
    """Seconds for a million values: for one restoration with its scores, and for its best."""

    once: float
    best: float


# Under the periodic boundary, and under any other. Measured on one core with a motion blur at
# 30 dB; another blur or machine can take half or twice as long.
FILTER = Cost(0.06, 0.12)
COSTS = {
    "inverse": (FILTER, Cost(4, 4)),
    "tikhonov": (FILTER, Cost(2, 20)),
    "wiener": (FILTER, Cost(0.5, 20)),
    "window": (FILTER, Cost(0.1, 1)),
    "tsvd": (FILTER, Cost(0.3, 2)),
    "landweber": (FILTER, Cost(3, 9)),
    "cgls": (Cost(0.6, 1.3), Cost(1, 1.5)),
    "rl": (Cost(2.5, 5), Cost(2.5, 8)),
    "pm": (Cost(1.5, 9), Cost(3.5, 23)),
    "tv": (Cost(0.5, 2.5), Cost(2, 18)),
}
# The methods for photos, which is also the guess for a method from a file.
OTHERS = Cost(3, 12), Cost(3, 12)


def seconds(name: str, method: Method, boundary: str, values: int) -> float:
    """Return the time for a method, by its name on offer, on images of so many values in all."""
    cost = COSTS.get(name, OTHERS)[boundary != "periodic"]
    is_searched = bool(method.dials((1, 1))) and method.strength in ("best", *method.rules[1:])
    return (cost.best if is_searched else cost.once) * values / 1e6


def in_words(seconds: float) -> str:
    """Return a rough time."""
    if seconds < 5:
        return "a few seconds"
    if seconds < 53:
        return f"about {5 * round(seconds / 5)} seconds"
    minutes = round(seconds / 60)
    if minutes > 120:
        return f"about {round(minutes / 60):,} hours"
    return f"about {minutes} minutes" if minutes > 1 else "about a minute"
