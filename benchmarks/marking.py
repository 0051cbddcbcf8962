"""Setting homework for a class of 100, and marking their hand-ins from the files."""

import sys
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


def a_class(boundary: str) -> None:
    """Report the seconds for the default plan, which has three grey puzzles of 256 px each."""
    names, start = [f"Student {number}" for number in range(STUDENTS)], time.perf_counter()
    key = Plan(students=names, boundary=boundary).draw()
    report(f"{boundary}: seconds to set for {STUDENTS} students", time.perf_counter() - start)
    file, handed_in = key.encode(), attempts(key)
    start = time.perf_counter()
    marks = dc.homework.mark(file, [("all.zip", handed_in)])
    marks.csv(), marks.html()
    report(f"{boundary}: seconds to mark {STUDENTS} hand-ins", time.perf_counter() - start, "< 60")
    assert len(marks.papers) == STUDENTS and not marks.faults


if __name__ == "__main__":
    for boundary in sys.argv[1:] or ("periodic", "open"):
        a_class(boundary)
