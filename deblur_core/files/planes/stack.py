"""Every plane of a file, with what each is called and which of them share a blur."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

from ...arrays import memory
from ..decoding import decode_all
from ..original import Original, as_original
from ..source import Source, read_bytes
from ..stored import Stored
from .layout import SPECTRAL, UNNAMED, WORDS, Layout


@dataclass(frozen=True, eq=False)
class Stack:
    """A file's planes, array by array in the order of `layouts`. A photo is a stack of one."""

    planes: tuple[Original, ...]
    layouts: tuple[Layout, ...]

    @classmethod
    def of(cls, picture: "Original | Stack") -> "Stack":
        """Return a stack as it is, or one picture as a stack."""
        return picture if isinstance(picture, Stack) else cls((picture,), (Layout(),))

    @classmethod
    def decoded(cls, found: Iterable[Stored]) -> "Stack":
        """Return the stack of the planes that a decoder hands on."""
        planes: list[Original] = []
        layouts: list[Layout] = []
        for stored in found:
            planes.append(as_original(stored))
            if not layouts or stored.layout is not layouts[-1]:
                layouts.append(stored.layout)
        return cls(tuple(planes), tuple(layouts))

    @property
    def notes(self) -> tuple[str, ...]:
        """What reading did to the planes."""
        return tuple(dict.fromkeys(note for plane in self.planes for note in plane.notes))

    @property
    def is_animation(self) -> bool:
        """Whether the planes are shown one after another, each by its `timing`."""
        return len(self.planes) > 1 and self.planes[0].timing is not None

    @property
    def is_uniform(self) -> bool:
        """Whether the planes are of one size and depth, so that they can be read as one array."""
        return len({(plane.samples.shape, plane.bits) for plane in self.planes}) == 1

    @cached_property
    def labels(self) -> tuple[str, ...]:
        """What each plane is called, such as "Page 2" or "Depth 1, channel DAPI"."""
        return tuple(_phrase(own) for own, _, _ in self._places)

    @cached_property
    def groups(self) -> tuple[tuple[int, ...], ...]:
        """The numbers of the planes that share each blur: a page, a frame, a stack's channel."""
        found: dict[object, list[int]] = {}
        for number, (_, shared, _) in enumerate(self._places):
            found.setdefault(tuple(shared), []).append(number)
        return tuple(map(tuple, found.values()))

    def group_of(self, plane: int) -> int:
        """Return the number of the group that a plane is in."""
        return next(number for number, group in enumerate(self.groups) if plane in group)

    def group_label(self, group: int) -> str:
        """Return what a group is called, which is nothing if it is the only one."""
        return _phrase(self._places[self.groups[group][0]][1])

    def channel_of(self, plane: int) -> int:
        """Return the number of a plane's channel, from 0."""
        return self._places[plane][2]

    @property
    def channels(self) -> int:
        """How many channels the planes are of. A colour plane is one."""
        return 1 + max(channel for _, _, channel in self._places)

    def arrays(self) -> Iterator[tuple[Layout, slice]]:
        """Yield each layout, with the place of its planes."""
        start = 0
        for layout in self.layouts:
            yield layout, slice(start, start + layout.count)
            start += layout.count

    @cached_property
    def _places(self) -> list[tuple[list[str], list[str], int]]:
        """For each plane: the steps that lead to it, those that lead to its group, its channel."""
        found = []
        # Unnamed planes are a stack if they are alike, deep and grey, as no scanner's pages are.
        first = self.planes[0]
        is_stack = self.is_uniform and first.bits > 8 and first.samples.ndim == 2
        unnamed = "frame" if self.is_animation else "plane" if is_stack else "page"
        for number, (layout, planes) in enumerate(self.arrays(), 1):
            instrument = self.planes[planes.start].metadata.instrument
            names = _distinct(instrument.channels if instrument else ())
            is_image = bool(instrument or layout.shape)
            start = [f"{'image' if is_image else unnamed} {number}"] * (len(self.layouts) > 1)
            channels: dict[object, int] = {}
            for place in layout.places():
                own, shared = [*start], start * (is_image or unnamed != "plane")
                for axis, at in place:
                    word = WORDS.get(axis, unnamed if axis in UNNAMED else "plane")
                    is_named = word == "channel" and at < len(names)
                    own.append(f"{word} {names[at] if is_named else at + 1}")
                    if axis in SPECTRAL or word == "page":
                        shared.append(own[-1])
                spectral = tuple(step for step in place if step[0] in SPECTRAL)
                found.append((own, shared, channels.setdefault(spectral, len(channels))))
        return found


@memory.worded()
def read_stack(source: Source, reduce: bool = False) -> Stack:
    """Return every plane in a file, each as `read_original` returns the first."""
    return Stack.decoded(decode_all(read_bytes(source), reduce))


def _distinct(names: tuple[str, ...]) -> tuple[str, ...]:
    """Return the channels' names if they tell them apart, fit to be printed."""
    short = tuple("".join(filter(str.isprintable, name)).strip()[:40] for name in names)
    return short if all(short) and len(set(short)) == len(short) else ()


def _phrase(steps: list[str]) -> str:
    text = ", ".join(steps)
    return text[:1].upper() + text[1:]
