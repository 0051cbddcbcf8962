"""A talk and its file. Nothing here knows of a visitor or a page.

`docs/teaching.md` gives the format. A slide's settings are those of a link, so they keep their
meaning as a link's do.
"""

import json
import secrets
from dataclasses import dataclass, field
from typing import Any

from deblur_core import DeblurError

from ...visit.links import OLD_DEFAULTS, from_link, to_link
from ...visit.settings import DEFAULTS, LAB, LESSON_TITLES, MOST_SLIDES, Settings

FORMAT, VERSION = "deblur-lab-talk", 1
# A title and a question each have to fit on two lines of a projector.
MOST_TITLE, MOST_QUESTION = 60, 200
# Several times the largest talk that can be saved.
MOST_BYTES = 2**21
# By page of the lab, the setting that says which view is on show.
VIEW_SETTINGS = {
    "explore": "method",
    "compare": "compare",
    "edges": "edges",
    "weight": "plot",
    "workshop": "workshop",
    "key": "keys",
}
PAGES = (*VIEW_SETTINGS, "lessons")
REMEDY = "Choose a file that “Save the talk” made."


@dataclass(frozen=True)
class TalkSlide:
    """A page with its `settings`: all of the lab's, or on "lessons" just which lesson it is."""

    title: str
    question: str
    page: str
    settings: Settings
    # Tells it from the others while slides are moved about.
    key: str = field(default_factory=secrets.token_hex, compare=False)

    @classmethod
    def of(cls, title: str, question: str, page: str, settings: Settings) -> "TalkSlide":
        """Return the slide that keeps what this page shows under these settings."""
        names = ("lesson",) if page == "lessons" else LAB
        return cls(title, question, page, {name: settings[name] for name in names})

    @property
    def lesson(self) -> str | None:
        """The lesson that it shows, if it is one."""
        return self.settings.get("lesson")


@dataclass(frozen=True)
class Talk:
    """Slides in order, and whether they are all shown on the lecturer's own image."""

    slides: tuple[TalkSlide, ...] = ()
    own_image: bool = False
    # The slides that were removed, each with the place that it had, the latest last. Not saved.
    removed: tuple[tuple[int, TalkSlide], ...] = field(default=(), compare=False)


def encode(talk: Talk) -> bytes:
    """Return the talk's file. It holds no image and no secret."""
    slides = [
        {"title": one.title, "question": one.question, "page": one.page}
        | {"settings": to_link(DEFAULTS | one.settings)}
        for one in talk.slides
    ]
    whole = {"format": FORMAT, "version": VERSION, "own_image": talk.own_image, "slides": slides}
    return json.dumps(whole, ensure_ascii=False, indent=1).encode()


def read_talk(_name: str, data: bytes) -> Talk:
    """Return the talk in a file, or refuse the whole of it."""
    if len(data) > MOST_BYTES:
        raise DeblurError(f"It is far too large to be a talk. {REMEDY}")
    try:
        whole = json.loads(data)
    except (ValueError, RecursionError):
        raise DeblurError(f"It is not a talk, or it has been cut short. {REMEDY}") from None
    if not isinstance(whole, dict) or whole.get("format") != FORMAT:
        raise DeblurError(f"It is not a talk. {REMEDY}")
    version, slides, own = whole.get("version"), whole.get("slides"), whole.get("own_image", False)
    if type(version) is int and version > VERSION:
        raise DeblurError("A newer Deblur Lab saved it. Update this one to open it.")
    if version != VERSION or not isinstance(slides, list) or not isinstance(own, bool):
        raise DeblurError(f"Its version, its slides or its choice of image is damaged. {REMEDY}")
    if not 1 <= len(slides) <= MOST_SLIDES:
        raise DeblurError(f"It has {len(slides)} slides. Use a talk of 1 to {MOST_SLIDES}.")
    read = []
    for number, slide in enumerate(slides, 1):
        try:
            read.append(_slide(slide))
        except DeblurError as error:
            raise DeblurError(f"Slide {number} is faulty. {error}") from None
    return Talk(tuple(read), own)


def _slide(entry: Any) -> TalkSlide:
    if not isinstance(entry, dict):
        raise DeblurError("Give it a title, a question, a page and settings.")
    page, query = entry.get("page"), entry.get("settings")
    if page not in PAGES:
        raise DeblurError(f"Its page is unknown. Use one of: {', '.join(PAGES)}.")
    if not isinstance(query, dict) or not all(isinstance(text, str) for text in query.values()):
        raise DeblurError('Give its settings as in a link, such as {"v": "2", "snr": "30"}.')
    if query.get("v") not in OLD_DEFAULTS:
        raise DeblurError("Its settings are from an unknown version. Update Deblur Lab.")
    settings, complaints = from_link(query)
    if complaints:
        names = [name for name in query if from_link({name: query[name]})[1]]
        raise DeblurError(f"Its setting {names[0][:30]!r} is unknown or out of range. Remove it.")
    if page == "lessons" and settings["lesson"] not in LESSON_TITLES:
        raise DeblurError("The self-check cannot be a slide. Name a lesson.")
    title, question = _text(entry, "title", MOST_TITLE), _text(entry, "question", MOST_QUESTION)
    if not title.strip():
        raise DeblurError("Its title is empty. Give it one.")
    return TalkSlide.of(title, question, page, settings)


def _text(entry: dict, name: str, most: int) -> str:
    text = entry.get(name, "")
    if not isinstance(text, str) or len(text) > most:
        raise DeblurError(f"Give its {name} as text of at most {most} characters.")
    # JSON can spell half of a character, which no page can show.
    return text.encode(errors="replace").decode()
