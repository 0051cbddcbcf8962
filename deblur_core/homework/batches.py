"""Work on a whole class, on every core."""

from collections.abc import Callable, Sequence

from ..arrays.running import CORES, Item, Outcome, Progress, in_threads, silent, stages


def for_each(
    work: Callable[[Item], Outcome], items: Sequence[Item], progress: Progress | None
) -> list[Outcome]:
    """Return the outcomes in order. Progress is reported, and can cancel, between batches."""
    batches = [items[start : start + CORES] for start in range(0, len(items), CORES)]
    return [
        one for some, _ in stages(progress or silent, batches) for one in in_threads(work, some)
    ]
