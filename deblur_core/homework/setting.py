"""Setting homework: from a lecturer's choices to an assignment and its key."""

import secrets
from collections.abc import Collection, Sequence
from dataclasses import dataclass
from itertools import islice

from numpy.typing import ArrayLike

from ..arrays.images import Array, as_image, to_grey
from ..arrays.resample import shrink_to
from ..arrays.running import Progress
from ..arrays.scale import as_unit_samples
from ..errors import DeblurError, check_choice, check_number, check_whole
from ..methods import REGISTRY, Method, Tikhonov, Wiener
from . import scenes
from .batches import for_each
from .formats import netpbm
from .formats.assignment import BOUNDARIES, EVERYONE, MOST_STUDENTS, Assignment, Puzzle
from .formats.blurs import KINDS, NUMBERS, Blur
from .formats.documents import MOST_TITLE, MOST_WORDING, as_text, folded
from .formats.hand_in import MOST_PUZZLES, student_name
from .formats.key import Key, Solution, score
from .formats.solvers import METHODS
from .scenes import Range

# In pixels: a smaller image has too few frequencies to show a blur's zeros.
SHORTEST_SIDE = 64
# Over all the degraded images. With as many originals, the key then stays within an upload's limit.
MOST_VALUES = 90_000_000
# In dB. Past the top, the noise is smaller than the steps of a 16-bit image.
SNR_ENDS = 0, 70
HIDDEN = "kind", "numbers", "noise"


@dataclass(frozen=True)
class Plan:
    """What a lecturer chooses. `draw` makes the homework, differently each time.

    Each student gets `plates` made-up number plates, and then each image that `draw` is given. A
    puzzle's blur is one of the `kinds`, with numbers from the ranges `length` to `side`. `hidden`
    names what the students are not told: the blur's "kind", its "numbers", and the "noise" level.
    With `students`, a list or a name a line, each has a draw of their own.
    """

    title: str = "Find the blur"
    question: str = "Find each image's blur and undo it. Say how you read the blur from the image."
    students: Sequence[str] | str = ()
    plates: int = 3
    kinds: tuple[str, ...] = ("motion", "disk")
    length: Range = (9, 25)
    angle: Range = (0, 180)
    sigma: Range = (1, 2.5)
    radius: Range = (3, 7)
    side: Range = (5, 11)
    snr_db: Range = (35, 45)
    boundary: str = "periodic"
    hidden: Collection[str] = HIDDEN
    methods: tuple[str, ...] = ("tikhonov", "wiener")
    accepts_images: bool = True
    size: int = 256
    grey: bool = True

    def draw(self, images: Sequence[ArrayLike] = (), progress: Progress | None = None) -> Key:
        """Return the key, which holds the `assignment`. There is no seed: nobody can repeat it."""
        title = as_text(self.title, "title", MOST_TITLE)
        question = as_text(self.question, "question", MOST_WORDING, True)
        self._check()
        names = self.class_list() or (EVERYONE,)
        own = [self._scene(image, number) for number, image in enumerate(images, 1)]
        self._check_amount(len(names), own)
        each = [None] * self.plates + own
        drawn = iter(for_each(self._puzzle, each * len(names), progress))
        puzzles, solutions = {}, {}
        for name in names:
            puzzles[name], solutions[name] = zip(*islice(drawn, len(each)), strict=True)
        allowed = tuple(name for name in METHODS if name in self.methods)
        words = secrets.token_hex(16), title, question
        return Key(Assignment(*words, allowed, bool(self.accepts_images), puzzles), solutions)

    def class_list(self) -> tuple[str, ...]:
        """Return the students' names, without blank lines."""
        lines = self.students.splitlines() if isinstance(self.students, str) else self.students
        names: dict[str, str] = {}
        for name in (student_name(line) for line in lines if folded(str(line))):
            if folded(name) in names:
                raise DeblurError(f"“{name}” is on the class list twice. Add a student number.")
            names[folded(name)] = name
            if len(names) > MOST_STUDENTS:
                raise DeblurError(f"A class list has at most {MOST_STUDENTS} names. Split it.")
        return tuple(names.values())

    def _check(self) -> None:
        check_choice("boundary", self.boundary, BOUNDARIES)
        check_whole("size", self.size, SHORTEST_SIDE, netpbm.LONGEST_SIDE)
        check_whole("count of plates", self.plates, 0, MOST_PUZZLES)
        for what, chosen, known in (
            ("kind of blur", self.kinds, KINDS),
            ("method", self.methods, METHODS),
            ("thing to hide", self.hidden, HIDDEN),
        ):
            if isinstance(chosen, str) or not (chosen or known is HIDDEN):
                raise DeblurError(f"Choose at least one {what}, in a list.")
            for name in chosen:
                check_choice(what, name, known)
        for name, (low, high, *_) in {**NUMBERS, "snr_db": SNR_ENDS}.items():
            ends = getattr(self, name)
            if not isinstance(ends, tuple | list) or len(ends) != 2:
                raise DeblurError(f"Give the {name} as its two ends, such as ({low}, {high}).")
            least = check_number(f"lowest {name}", ends[0], low, high)
            check_number(f"highest {name}", ends[1], least, high)

    def _scene(self, image: ArrayLike, number: int) -> Array:
        scene = as_image(as_unit_samples(image)).astype("float32").clip(0, 1)
        side = scenes.scene_side(self.size, self.boundary)
        scene = shrink_to(to_grey(scene) if self.grey else scene, side)
        if min(scene.shape[:2]) < (least := scenes.scene_side(SHORTEST_SIDE, self.boundary)):
            raise DeblurError(
                f"Image {number} comes to {scene.shape[1]} × {scene.shape[0]} px, and needs "
                f"{least} px each way. Use a larger or a squarer one, or a larger size."
            )
        if scene.min() == scene.max():
            raise DeblurError(f"Image {number} is blank, so it shows no blur. Use another.")
        return scene

    def _check_amount(self, students: int, own: list[Array]) -> None:
        count = self.plates + len(own)
        if not 1 <= count <= MOST_PUZZLES:
            raise DeblurError(
                f"That makes {count} puzzles for each student. Choose plates and images that come "
                f"to between 1 and {MOST_PUZZLES}."
            )
        values = students * (self.plates * self.size**2 + sum(scene.size for scene in own))
        if values > MOST_VALUES:
            raise DeblurError(
                f"The assignment would have {2 * values / 1e6:.0f} MB, and the limit is "
                f"{2 * MOST_VALUES / 1e6:.0f}. Use fewer, smaller or grey images."
            )
        # The widest blur must fit now, and not only if it happens to be drawn.
        side = scenes.scene_side(self.size, self.boundary)
        shortest = min([side, *(min(scene.shape[:2]) for scene in own)]) - (side - self.size)
        widest = {name: getattr(self, name)[1] for name in NUMBERS} | {"angle": 0}
        reach = max(max(Blur.of(kind, widest).kernel.shape) for kind in self.kinds)
        if reach > shortest:
            raise DeblurError(
                f"The widest blur spans {reach} px, and the smallest image only {shortest}. "
                "Lower the ranges, or use larger images."
            )

    def _puzzle(self, scene: Array | None) -> tuple[Puzzle, Solution]:
        chance = secrets.SystemRandom()
        if scene is None:
            scene = scenes.number_plate(chance, scenes.scene_side(self.size, self.boundary))
        ranges = {name: getattr(self, name) for name in NUMBERS}
        blur = scenes.drawn_blur(chance, tuple(self.kinds), ranges)
        snr_db, seed = scenes.between(chance, self.snr_db), secrets.randbits(128)
        original, degraded, sigma = scenes.degrade(scene, blur, snr_db, self.boundary, seed)
        puzzle = Puzzle(
            degraded,
            self.boundary,
            None if "kind" in self.hidden else blur.kind,
            # The names of the numbers would tell the kind.
            None if {"kind", "numbers"} & set(self.hidden) else blur,
            None if "noise" in self.hidden else float(f"{sigma:.3g}"),
        )
        experiment = puzzle.experiment(blur, original)
        best = experiment.restore(self._reference().at("best"))
        psnr = score(experiment.original, best.image)
        return puzzle, Solution(original, blur, sigma, best.method, psnr)

    def _reference(self) -> Method:
        """Return the first method allowed that has a strength, penalising slopes if it can."""
        name = next((one for one in METHODS if one in self.methods and METHODS[one]), "tikhonov")
        by_slope = {"tikhonov": Tikhonov(penalty="h1"), "wiener": Wiener(slope=2)}
        return by_slope.get(name) or REGISTRY[name]()
