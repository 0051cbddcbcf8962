"""The repair as it is set: its plan, the whole picture, one spot's true pixels, and the export."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

import deblur_core as dc
from deblur_core.arrays.images import Array, white_of
from deblur_core.arrays.regions import Region
from deblur_core.arrays.running import Progress
from deblur_core.estimation import Thing
from deblur_core.methods import REGISTRY, Method, PhotoMethod, Tikhonov, default_method
from deblur_core.restoration import (
    USUAL_STRENGTH,
    Part,
    Restoration,
    Several,
    betters,
    preview_copy,
)

from ..serving import jobs
from ..serving.background import Task
from ..serving.uploads import Photo
from ..visit import cache, state
from . import blur, current, things

# In a draft, the two ends of the strength show this many times less and more of the change.
DRAFT_GAIN = 1.7
# The slots that keep the plans: of the whole photo or a part, and of tapped things.
PLANS = "plan", "plans of things"

Picture = tuple[tuple, Array]


class Plan(NamedTuple):
    """A restoration, and whether it is part of the result."""

    restoration: Restoration
    is_used: bool


def overview(of: Photo) -> Array:
    """Return the photo's samples, or a reduced copy of them if it is large."""
    if not current.is_large(of):
        return of.samples
    return state.remember("overview", of.key, lambda: preview_copy(of.samples))


def on_screen(photo: Photo, copy: Array) -> Array:
    """Return a copy of the whole photo at any size, or its restoration, as the screen shows it."""
    rows, columns = (
        np.arange(small) * large // small
        for small, large in zip(copy.shape[:2], photo.samples.shape, strict=False)
    )
    return photo.on_screen((rows[:, None], columns), copy)


def chosen_method() -> Method:
    """Return the method as it is set."""
    name, weight = state.settings()["fix_method"], state.settings()["fix_weight"]
    kind = REGISTRY.get(name) or type(default_method())
    method = kind(linear_light=blur.curve()) if issubclass(kind, PhotoMethod) else kind()
    # L2 darkens a photo.
    method = Tikhonov(penalty="h1") if kind is Tikhonov else method
    dials = method.dials((1, 1))
    return method.at(dials[0].nearest(weight)) if dials and weight != "auto" else method


def _key_of(estimate: dc.Estimate) -> tuple:
    outline = estimate.thing and (cache.digest(estimate.thing.inside), estimate.thing.reach)
    return cache.digest(estimate.kernel), estimate.error, estimate.chosen, str(estimate), outline


@dataclass(frozen=True, eq=False)
class Repair:
    """A visitor's photo, and all that they have set for it."""

    photo: Photo
    # One blur, or one for each thing that was tapped.
    wanted: tuple[dc.Estimate, ...]
    part: Part | None
    method: Method
    strength: float
    # Whether the visitor picked the method.
    named: bool = True
    # The repair as it was before the first tap. A thing replaces its result only to better it.
    ground: "Repair | None" = None

    @classmethod
    def current(cls, of: Photo) -> "Repair":
        """Return the repair as it is set."""
        strength = state.settings()["strength"]
        named = state.settings()["fix_method"] in REGISTRY
        ground = None
        if current.settings()["things"] and state.settings()["rest"]:
            ground = cls.untapped(of)
        wanted = *things.blurs(of, blur.curve())[:-1], blur.wanted(of)
        return cls(of, wanted, current.part(of), chosen_method(), strength, named, ground)

    @classmethod
    def untapped(cls, of: Photo) -> "Repair | None":
        """Return the repair as it was set before the first tap, if that changes the photo."""
        with current.untapped():
            repair = cls.current(of)
        return repair if repair.wanted[0].is_usable and repair.estimate.is_usable else None

    @property
    def key(self) -> tuple:
        """All but the strength."""
        blurs, ground = tuple(map(_key_of, self.wanted)), self.ground and self.ground.key
        return self.photo.key, blurs, self.part, self.method, self.named, ground

    @property
    def plans(self) -> list[Plan]:
        """The core's plan for each blur, checked for harm, and whether it is carried out."""
        # They refer to the whole photo, so they would push everything else out of the cache.
        keys = [replace(self, wanted=self.wanted[: n + 1]).key for n in range(len(self.wanted))]
        slot = PLANS[bool(self.wanted[0].thing)]
        last = state.finished(slot, self.photo.key) or {}
        plans = {key: last[key] for key in keys if key in last}
        state.finish(slot, self.photo.key, plans)
        restored: list[Thing] = []
        for key, wanted in zip(keys, self.wanted, strict=True):
            thing = wanted.thing and wanted.thing.after(restored)
            if key not in plans:
                with jobs.working("Sharpening, and checking the result") as progress:
                    restoration = Restoration.planned(
                        self.photo.samples,
                        replace(wanted, thing=thing),
                        self.method,
                        spared=current.transparent(self.photo),
                        part=self.part,
                        named=self.named,
                        progress=progress,
                    )
                    plans[key] = Plan(restoration, self._is_gain(restoration, progress))
            if thing and plans[key].is_used:
                restored.append(thing)
        return [plans[key] for key in keys]

    def _is_gain(self, one: Restoration, progress: Progress) -> bool:
        """Return whether a plan adds to the result. A blur that the visitor chose always does."""
        if self.ground and one.estimate.is_usable and not one.estimate.chosen:
            return betters(one, self.ground.restoration, overview(self.photo), progress)
        return one.estimate.is_usable

    @property
    def restoration(self) -> Restoration:
        """The last plan that changes anything, or else the last."""
        if self.ground and not self._used:
            return self.ground.restoration
        return self._used[-1] if self._used else self.plans[-1].restoration

    @property
    def together(self) -> Restoration | Several:
        """What makes the pixels: the one plan, or those of several things."""
        used, ground = self._used, self.ground.restoration if self.ground else None
        if len(used) + bool(ground) > 1:
            return Several(self.photo.samples, used, ground)
        return self.restoration

    @property
    def _used(self) -> list[Restoration]:
        return [plan.restoration for plan in self.plans if plan.is_used]

    @property
    def estimate(self) -> dc.Estimate:
        """The blur that is undone: the one wanted, unless trying it did harm."""
        return self.restoration.estimate

    def overview(self) -> Picture:
        """Return the whole frame restored, at the size of `overview`."""
        copy = overview(self.photo)

        def run(progress: Progress) -> Array:
            if not (current.is_large(self.photo) and self.together.is_quick):
                return self.together.preview(copy, self.strength, progress)
            frame = self.together.frame(self.strength, progress)
            state.finish("export", (*self.key, self.strength), frame)
            return preview_copy(frame)

        return self._picture("whole", (), copy, run)

    def spot(self, region: Region) -> Picture:
        """Return a region of a large photo, exactly as it will be in the export."""

        def run(progress: Progress) -> Array:
            export = state.finished("export", (*self.key, self.strength))
            if (exported := export.peek() if isinstance(export, Task) else export) is not None:
                return exported[region].copy()
            return self.together.window(region, self.strength, progress)

        return self._picture("spot", (repr(region),), self.photo.samples[region], run)

    def _picture(
        self, slot: str, place: tuple, before: Array, make: Callable[[Progress], Array]
    ) -> Picture:
        """Return a picture. While the strength is dragged, the last true one is stretched."""
        key = *self.key, *place
        strength, after = state.finished(slot, key) or (self.strength, None)
        if strength != self.strength and after is not None and state.visit().dragging:
            gain = DRAFT_GAIN ** ((self.strength - strength) / USUAL_STRENGTH)
            draft = before + np.float32(gain) * (after - before.astype(np.float32))
            draft = draft.clip(0, white_of(before)).astype(before.dtype)
            return (*key, self.strength, strength), draft
        if strength != self.strength or after is None:
            with jobs.working("Sharpening") as progress:
                after = make(progress)
            state.finish(slot, key, (self.strength, after))
        return (*key, self.strength), after

    def export(self) -> Array | Task:
        """Return the whole restored photo, or else the task that makes it in the background."""
        if not current.is_large(self.photo):
            return self.overview()[1]
        key = *self.key, self.strength
        if state.finished("export", key) is None:
            work = self.together.recipe(self.strength).frame
            arguments = self.photo.samples, current.transparent(self.photo)
            state.finish("export", key, Task("Sharpening at full size", work, arguments))
        return state.finished("export", key)
