"""How settings travel in a link.

A link holds only what differs from the defaults. So names, meanings and defaults are fixed for
good; a change to any of them needs a new `LINK_VERSION` and an entry in `OLD_DEFAULTS`.
"""

from collections.abc import Mapping

from deblur_core import DeblurError

from .settings import DEFAULTS, FIELDS, Settings

LINK_VERSION = "2"
# By version, where its defaults differ from today's. A link that names no version is of the first.
OLD_DEFAULTS: dict[str, Settings] = {
    "1": {
        "snr": 45,
        "tikhonov.penalty": "l2",
        "tikhonov.weight": 0.001,
        "key_noise": 0.03,
        "key_weight": 0.01,
    },
    LINK_VERSION: {},
}


def to_link(settings: Settings) -> dict[str, str]:
    """Return the query parameters that reproduce these settings."""
    return {"v": LINK_VERSION} | {
        name: field.spell(settings[name])
        for name, field in FIELDS.items()
        if settings[name] != field.default and not field.private
    }


def from_link(query: Mapping[str, str], current: Settings = DEFAULTS) -> tuple[Settings, list[str]]:
    """Return the settings that a link holds, and a complaint for each part that is nonsense.

    A sound link replaces every public setting. A faulty one changes only what it gets right.
    """
    given, complaints = {}, []
    for name, text in query.items():
        if name == "v":
            if text not in OLD_DEFAULTS:
                complaints.append("The link is from another version of Deblur Lab, and may differ.")
        elif name not in FIELDS or FIELDS[name].private:
            complaints.append(f"The link names no setting called {name[:30]!r}; it was ignored.")
        else:
            try:
                given[name] = FIELDS[name].parse(text)
            except DeblurError as error:
                complaints.append(f"The link's {name!r} was ignored. {error}")
    public = {name: value for name, value in DEFAULTS.items() if not FIELDS[name].private}
    public |= OLD_DEFAULTS.get(query.get("v", "1"), {}) if query else {}
    return current | ({} if complaints else public) | given, complaints[:5]
