"""Setting homework for a class of 100, and marking their hand-ins from the files."""

import time

import numpy as np

import deblur_core as dc
from deblur_core.homework import Answer, Blur, Key, Plan
from deblur_core.homework.formats import archives

from .figures import report

STUDENTS = 100


def attempts(key: Key) -> bytes:
    """Return a ZIP of hand-ins, with blurs up to 10% off and weights up to ten times off."""
    random, files = np.random.default_rng(0), {}
    for name, solutions in key.solutions.items():
        answers = []
        for one in solutions:
            numbers = {
                n: min(v * random.uniform(0.9, 1.1), 180) for n, v in one.blur.numbers.items()
            }
            method = one.reference.at(float(one.reference.strength) * 10 ** random.uniform(-1, 1))
            answers.append(Answer("The zeros line up.", Blur(one.blur.kind, **numbers), method))
        files[f"{name}/work.json"] = key.assignment.hand_in(name, answers).encode()
    return archives.pack(files)


def main() -> None:
    """Report the seconds for the default plan: three puzzles each, at 256 px, boundary open."""
    start = time.perf_counter()
    key = Plan(students=[f"Student {number}" for number in range(STUDENTS)]).draw()
    report(f"seconds to set for {STUDENTS} students", time.perf_counter() - start)
    report("assignment, MB", len(key.assignment.encode()) / 1e6)
    file, handed_in = key.encode(), attempts(key)
    start = time.perf_counter()
    marks = dc.homework.mark(file, [("all.zip", handed_in)])
    marks.csv(), marks.html()
    report(f"seconds to mark {STUDENTS} hand-ins", time.perf_counter() - start, "< 60")
    assert len(marks.papers) == STUDENTS and not marks.faults


if __name__ == "__main__":
    main()
