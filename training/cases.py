"""Simulated photos put through the real searches, so that the judge learns on their mistakes."""

import json
from dataclasses import asdict, dataclass
from pathlib import Path

from deblur_core.estimation import blind, judge, turned
from deblur_core.estimation.hearing import Clues, Hearing
from deblur_core.estimation.views import Views
from deblur_core.images import Array
from deblur_core.running import silent

from . import shots

# A kernel is right if undoing it gains at least this many decibels, as `shots.benefit` reckons,
# and this share of what one kernel could. A tiny kernel helps any blur a little, and is not it.
LEAST_BENEFIT, LEAST_SHARE = 0.1, 0.3
SHARP_KINDS = "sharp", "portrait"
# A false alarm costs most on these kinds, so seeds from `EXTRA` on add a quarter more of just them.
RARE, EXTRA = ("sharp", "enlarged", "sharp", "portrait", "enlarged"), 100_000
# Another quarter is rolled, to show that a photo which no one kernel fits need not be sharp.
ROLLED = 200_000
# And another has very long shakes, or else a long rival would nearly always be a wrong one.
LONG = 300_000
# Few photos are searched for a turn, so half as many again are rolled to teach that claim alone.
TURNS, FOR_TURNS = 400_000, "rolled, for turns alone"


@dataclass(frozen=True)
class Case:
    """A simulated photo's kind, and for each rival its kind, its clues and its benefit."""

    kind: str
    kinds: list[str]
    clues: list[Clues]
    benefits: list[float]
    # The most that any one kernel is known to gain.
    attainable: float = 0.0
    # If a turn was sought, its clues and its benefit.
    turn: tuple[Clues, float] | None = None

    def is_right(self, at: int) -> bool:
        """Return whether a rival is a true account of the photo."""
        if self.kinds[at] == "sharp":
            return self.kind in SHARP_KINDS
        least = max(LEAST_BENEFIT, LEAST_SHARE * self.attainable)
        return self.kind not in SHARP_KINDS and self.benefits[at] >= least

    def chances(self, weights: judge.Weights) -> list[float]:
        """Return each rival's chance before a judge with these weights."""
        return judge.chances(self.kinds, self.clues, weights)


def tried(seed: int, pictures: list[Array]) -> Case:
    """Simulate a photo, and put it through the searches."""
    kind = shots.ROLLED if seed >= ROLLED else RARE[seed % len(RARE)] if seed >= EXTRA else None
    shot = shots.shot(seed, pictures, shots.LONG if LONG <= seed < TURNS else kind)
    hearing, turn = Hearing(Views(shot.photo)), None
    rivals = [rival for rival, _ in blind.contest(hearing, "auto", silent)[0]]
    benefits = [shots.benefit(rival.kernel, shot) for rival in rivals]
    attainable = max(*benefits, *(shots.benefit(kernel, shot) for kernel in shot.kernels))
    if turned.is_suspected(hearing):
        turning, clues = turned.heard(hearing, rivals[0])
        turn = clues, shots.benefit(turning, shot)
    kinds = [rival.kind for rival in rivals]
    named = FOR_TURNS if seed >= TURNS else shot.kind
    return Case(named, kinds, hearing.clues(rivals), benefits, attainable, turn)


def gathered(photos: Path, folder: Path, count: int) -> list[Case]:
    """Return `count` cases of every kind and the extra ones, making those that are not saved."""
    folder.mkdir(parents=True, exist_ok=True)
    more = (first + n for first in (EXTRA, ROLLED, LONG) for n in range(count // 4))
    seeds = *range(count), *more, *range(TURNS, TURNS + count // 2)
    paths = {seed: folder / f"{seed}.json" for seed in seeds}
    missing = [seed for seed, path in paths.items() if not path.exists()]
    pictures = shots.sources(photos, 0) if missing else []
    for done, seed in enumerate(missing, start=1):
        paths[seed].write_text(json.dumps(asdict(tried(seed, pictures))))
        print(f"photo {done} of {len(missing)}", flush=True)
    return [Case(**json.loads(path.read_text())) for path in paths.values()]
