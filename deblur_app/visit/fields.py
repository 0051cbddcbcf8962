"""The kinds of setting. Each checks a value, whether it comes from a link or from a control."""

import re
from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass
from typing import Any

from deblur_core import DeblurError
from deblur_core.errors import check_choice, check_number, check_whole


@dataclass(frozen=True)
class Field:
    """A setting's label, default and line of help. A `private` one never enters a link."""

    label: str
    default: Any
    help: str
    _: KW_ONLY
    private: bool = False

    def parse(self, text: str) -> Any:
        """Return the value that the text spells, or refuse it."""
        raise NotImplementedError

    def spell(self, value: Any) -> str:
        """Return the text that `parse` turns back into this value."""
        return str(value)


@dataclass(frozen=True)
class Number(Field):
    """A number in a range, or one of some `words`. A step of 1 makes it whole."""

    low: float
    high: float
    step: float = 0
    log: bool = False
    words: tuple[str, ...] = ()

    def parse(self, text: str) -> float | str:
        if text in self.words:
            return text
        try:
            value = float(text)
        except ValueError:
            raise DeblurError(
                f"{text[:30]!r} is not a number. Use one from {self.low:g} to {self.high:g}."
            ) from None
        return (check_whole if self.step == 1 else check_number)(
            "value", value, self.low, self.high
        )


@dataclass(frozen=True)
class Numbers(Field):
    """Up to `most` different numbers, each of which `one` checks."""

    one: Number
    most: int

    def parse(self, text: str) -> tuple[float | str, ...]:
        # A comma does not part them, since many people write one in a decimal.
        values = tuple({self.one.parse(word): None for word in text.split("_") if word})
        if len(values) > self.most:
            raise DeblurError(f"Give at most {self.most} values.")
        return values

    def spell(self, value: tuple[float | str, ...]) -> str:
        return "_".join(str(one).removesuffix(".0") for one in value)


@dataclass(frozen=True)
class Option(Field):
    """One of some names, each with the words that the page shows for it."""

    options: Mapping[str, str]

    def parse(self, text: str) -> Any:
        check_choice("choice", text[:30], self.options)
        return text


@dataclass(frozen=True)
class Options(Option):
    """Any number of some names."""

    def parse(self, text: str) -> tuple[str, ...]:
        return tuple({Option.parse(self, name): None for name in text.split(",") if name})

    def spell(self, value: tuple[str, ...]) -> str:
        return ",".join(value)


@dataclass(frozen=True)
class Switch(Field):
    """On or off."""

    def parse(self, text: str) -> bool:
        check_choice("choice", text[:30], ("on", "off"))
        return text == "on"

    def spell(self, value: bool) -> str:
        return "on" if value else "off"


@dataclass(frozen=True)
class Text(Field):
    """Text that the page writes for itself. It is not checked, so it has to be `private`."""

    def parse(self, text: str) -> str:
        return text


@dataclass(frozen=True)
class Points(Field):
    """From `least` to `most` points, each as x and y in whole numbers of up to so many `digits`."""

    least: int
    most: int
    digits: int

    def parse(self, text: str) -> tuple[tuple[int, int], ...]:
        number, pairs = f"([0-9]{{1,{self.digits}}})", text.split("_") if text else []
        found = [match for pair in pairs if (match := re.fullmatch(f"{number}-{number}", pair))]
        if len(found) != len(pairs) or not self.least <= len(pairs) <= self.most:
            raise DeblurError(f"Give {self.least} to {self.most} points, as in 15-70_85-30.")
        return tuple((int(match[1]), int(match[2])) for match in found)

    def spell(self, value: tuple[tuple[int, int], ...]) -> str:
        return "_".join(f"{x}-{y}" for x, y in value)


@dataclass(frozen=True)
class Dabs(Field):
    """Up to `most` touches of a brush: x, y, its radius, and 1 to add or 0 to erase."""

    most: int

    def parse(self, text: str) -> tuple[tuple[int, ...], ...]:
        dabs = text.split("_") if text else []
        if len(dabs) > self.most:
            raise DeblurError("That is more paint than it can hold. Undo, and use a larger brush.")
        if not all(re.fullmatch("([0-9]{1,4}-){3}[01]", dab) for dab in dabs):
            raise DeblurError("Give each dab as in 15-70-250-1.")
        return tuple(tuple(map(int, dab.split("-"))) for dab in dabs)

    def spell(self, value: tuple[tuple[int, ...], ...]) -> str:
        return "_".join("-".join(map(str, dab)) for dab in value)


@dataclass(frozen=True)
class Taps(Field):
    """Up to `most` things. Each is a tap, spelt as a dab is, and then `dabs` to correct it."""

    most: int
    dabs: Dabs

    def parse(self, text: str) -> tuple[tuple[tuple[int, ...], ...], ...]:
        things = text.split("~") if text else []
        if len(things) > self.most or not all(things):
            raise DeblurError(f"Give up to {self.most} things, as in 15-70-0-1~85-30-0-1.")
        return tuple(map(self.dabs.parse, things))

    def spell(self, value: tuple[tuple[tuple[int, ...], ...], ...]) -> str:
        return "~".join(map(self.dabs.spell, value))
