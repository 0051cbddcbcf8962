"""Marking: each answer is restored afresh from the key's own images, and scored."""

from collections import defaultdict
from dataclasses import replace

from ..arrays.images import as_image, quantise
from ..arrays.resample import shrink_to
from ..arrays.running import Progress
from ..errors import DeblurError
from ..files.source import Source
from .batches import for_each
from .formats import solvers
from .formats.documents import folded
from .formats.hand_in import NOT_ONE, TOO_LARGE, HandIn
from .formats.key import TOP_SCORE, Key, read_key, score
from .gathering import Fault, Files, Pile, gather
from .marks import Mark, Marks, Paper

# In pixels: enough to tell whether a number plate can be read.
THUMBNAIL_SIDE = 128
AS_IT_WAS = "It is scored as the blurred image."


def mark(key: Key | Source, hand_ins: Pile | Files, progress: Progress | None = None) -> Marks:
    """Return the marks, best first, and name whatever could not be marked.

    `key` may be a file. `hand_ins` is a folder, a ZIP, or whatever `gather` takes or gives.
    """
    key = key if isinstance(key, Key) else read_key(key)
    pile = hand_ins if isinstance(hand_ins, Pile) else gather(hand_ins)
    accepted, faults = _sorted_out(key, pile)
    papers = for_each(lambda one: _paper(key, *one), accepted, progress)
    for paper in papers:
        faults += [
            Fault(f"Puzzle {one.puzzle}: {one.note}", student=paper.student)
            for one in paper.marks
            if one.note
        ]
    papers.sort(key=lambda paper: (paper.shortfall, folded(paper.student), paper.file))
    # Some platforms add a file of their own for each student, and those must not bury the rest.
    faults = sorted([*pile.faults, *faults], key=lambda one: one.message in (NOT_ONE, TOO_LARGE))
    return Marks(key.assignment.title, tuple(papers), tuple(faults))


def _sorted_out(key: Key, pile: Pile) -> tuple[list[tuple[str, HandIn, bool]], list[Fault]]:
    """Return the hand-ins to mark, each with whether it shares its name, and the faults."""
    assignment, faults = key.assignment, []
    by_name: dict[str, list[tuple[str, HandIn]]] = defaultdict(list)
    for file, one in pile.hand_ins:
        try:
            if one.assignment != assignment.identifier:
                other = (
                    "another draw of" if one.title == assignment.title else "another assignment,"
                )
                raise DeblurError(f"It is for {other} “{one.title}”. Mark it with that one's key.")
            name = assignment.listed_as(one.student) or one.student
            by_name[folded(name)].append((file, replace(one, student=name)))
        except DeblurError as error:
            faults.append(Fault(str(error), file, one.student))
    accepted = []
    for same in by_name.values():
        different = list({one.encode(): (file, one) for file, one in reversed(same)}.values())
        accepted += [(file, one, len(different) > 1) for file, one in different]
        if len(same) > 1:
            files = "; ".join(file for file, _ in same)
            done = "They are alike, so one is marked."
            if len(different) > 1:
                done = "They differ, so each is marked. Decide which counts."
            told = f"{len(same)} hand-ins have this name: {files}. {done}"
            faults.append(Fault(told, student=same[0][1].student))
    missing = (name for name in assignment.students if folded(name) not in by_name)
    return accepted, faults + [Fault("No hand-in to mark.", student=name) for name in missing]


def _paper(key: Key, file: str, hand_in: HandIn, shares_name: bool) -> Paper:
    count = len(key.assignment.puzzles(hand_in.student))
    marks = tuple(_mark(key, hand_in, number) for number in range(1, count + 1))
    return Paper(hand_in.student, file, marks, shares_name)


def _mark(key: Key, hand_in: HandIn, number: int) -> Mark:
    draw, answer = key.assignment.listed_as(hand_in.student), hand_in.answers.get(number)
    puzzle, solution = key.assignment.draws[draw][number - 1], key.solutions[draw][number - 1]
    image, note, allow_shift = puzzle.degraded, "", False
    try:
        if answer is None:
            raise DeblurError("Not answered.")
        key.assignment.check(draw, number, answer)
        if answer.image is not None:
            # A kernel that was estimated can lie off centre, which moves the whole image.
            image, allow_shift = as_image(answer.image), True
        elif answer.blur:
            image = as_image(puzzle.experiment(answer.blur).restore(answer.method).image)
    except DeblurError as error:
        note = f"{error} {AS_IT_WAS}"
    psnr = score(solution.original, image, allow_shift)
    how = "" if not answer else solvers.in_words(answer.method) if answer.method else "An image"
    return Mark(
        puzzle=number,
        psnr=psnr,
        reference_psnr=solution.psnr,
        kernel=str(answer.blur or "") if answer else "",
        true_kernel=str(solution.blur),
        method=how,
        reference=solvers.in_words(solution.reference),
        reason=answer.reason if answer else "",
        note="The image is the original itself." if psnr == TOP_SCORE else note,
        thumbnail=quantise(shrink_to(image.clip(0, 1), THUMBNAIL_SIDE)),
    )
