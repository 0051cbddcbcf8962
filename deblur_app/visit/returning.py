"""Giving a visitor their work back after a reload, which Streamlit takes for a new visitor.

The address holds the public settings. All else stays in the server's memory with the earlier
visit, until that is forgotten, and only that visit's secret token leads to it.
"""

import copy
import math
import time

from . import leaving, state
from .settings import DEFAULTS, FIELDS
from .state import Visit

GONE = (
    "Your files, and what you had marked or kept secret, are gone from the server. It forgets them "
    "when it restarts, when you close the tab, or after up to 30 minutes with no connection. "
    "Drop the files in again."
)
RENEWED = (
    "The server has restarted, or your connection was lost for long. You are connected again, with "
    "the same settings."
)
FORGOTTEN = "Your photos, and all that was made from them, are gone from the server."
# Every other private setting is about the photo that was being fixed.
SECRETS = "secret_seed", "secret_image"


def has_private_work(visit: Visit) -> bool:
    """Return whether the visit holds anything that its address does not."""
    private = (name for name, field in FIELDS.items() if field.private)
    return bool(visit.uploads) or any(visit.settings[name] != DEFAULTS[name] for name in private)


def resume(token: str, by: str = "link") -> None:
    """Take over what the visit with this token holds, or say what has become of it.

    The tab came `by` "link", "reload", "reconnecting" or "forgetting". It holds a token only if it
    had private work.
    """
    visit, earlier = state.visit(), state.visits.get(token)
    if visit.has_returned:
        return
    visit.has_returned = True
    if by == "forgetting" or not token:
        visit.news = FORGOTTEN if by == "forgetting" else RENEWED
        return
    if earlier is None:
        visit.complaints = [*visit.complaints, GONE]
        return
    visit.earlier = (*filter(state.visits.__contains__, earlier.earlier), token)
    if earlier.away_since is not None or earlier.ends_at < math.inf:
        leaving.end_within(earlier, leaving.CLOSED_SECONDS, time.monotonic())
    # The earlier visit keeps its own: a tab that was duplicated has the same token, and lives on.
    files = {slot: copy.copy(one) for slot, one in earlier.uploads.items()}
    visit.uploads = files | visit.uploads
    visit.finished, visit.cache = earlier.finished.copy(), earlier.cache.copy()
    visit.guesses = visit.guesses | earlier.guesses
    if by != "link" or visit.link == earlier.link:
        # The address lags behind a run that is under way, so the visit knows better.
        kept = list(FIELDS)
    elif visit.settings["photo"] == earlier.settings["photo"]:
        kept = [name for name, field in FIELDS.items() if field.private]
    else:
        kept = list(SECRETS)
    visit.settings = visit.settings | {name: earlier.settings[name] for name in kept}
    visit.version += 1
