"""When a visit ends: soon after its tab is closed, or long after its connection is lost."""

from collections.abc import Iterable

from .cache import weigh
from .state import Visit

# Short, so that the next person at a shared computer gets nothing. Some browsers cannot tell a
# reload from a closing, so it cannot be none.
CLOSED_SECONDS = 18
# Time for a reload over a slow network, or from a crowded server.
RELOAD_SECONDS = 120
# A locked phone drops its connection. `disconnectedSessionTTL` in the settings has to be longer.
AWAY_SECONDS = 30 * 60
# For all visits that have no connection, together: room for the largest batch and its copies.
AWAY_BYTES = 2e9


def end_within(visit: Visit, seconds: float, now: float) -> None:
    """Have a visit end by then, unless its tab is still connected."""
    visit.ends_at = min(visit.ends_at, now + seconds)


def due(away: Iterable[Visit], now: float) -> list[Visit]:
    """Return those of the visits with no connection that have to end now.

    If the others hold too much, their caches are emptied, and only then do more end. Whoever has
    been away longest goes first.
    """
    ending: list[Visit] = []
    staying: list[Visit] = []
    for visit in away:
        visit.away_since = now if visit.away_since is None else visit.away_since
        is_over = now >= min(visit.ends_at, visit.away_since + AWAY_SECONDS)
        (ending if is_over else staying).append(visit)
    # Those about to end anyway must not push out one that may still return.
    staying.sort(key=lambda visit: (visit.ends_at, visit.away_since))
    for visit in staying:
        if weigh(staying) <= AWAY_BYTES:
            break
        visit.cache.clear()
    while weigh(staying) > AWAY_BYTES:
        ending.append(staying.pop(0))
    return ending
