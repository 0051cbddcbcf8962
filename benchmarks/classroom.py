"""Thirty visitors on one server while others export and run a study, then its memory over time.

Name `lesson` or `memory` to run only that trial.
"""

import asyncio
import io
import sys
import time
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import psutil
from PIL import Image
from skimage import data

import deblur_core as dc
from deblur_app.study.watching import LOOK_EVERY

from .figures import report
from .harness import Server, serving
from .large_photo import blurred_mosaic
from .visitor import Visitor

CLASS, LESSON_SECONDS, PAUSE = 30, 60, (2, 5)
WEIGHT = "tikhonov.weight"
# Its 36 runs take about as long as the lesson on an idle server.
STUDY = "v=2&study.methods=h1,window,rl,tv"


def as_file(pixels: np.ndarray, kind: str = "PNG") -> bytes:
    file = io.BytesIO()
    Image.fromarray(pixels).save(file, kind, quality=95)
    return file.getvalue()


def marked_photo(number: int) -> bytes:
    """Return a photo whose corner has a grey level that no other visitor's has."""
    pixels = data.astronaut()
    pixels[:128, :128] = 12 + 8 * number
    return as_file(pixels)


def foreign_images(visitor: Visitor, number: int) -> int:
    """Count the images sent to a visitor that bear someone else's mark."""
    corners = [
        dc.load_image(file)[32:96, 32:96] for title, file in visitor.images if title == "Restored"
    ]
    assert corners
    return sum(abs(255 * float(np.median(corner)) - 12 - 8 * number) > 4 for corner in corners)


def cpu_seconds(server: Server) -> float:
    """Return the processor time that the server has used, not counting its workers."""
    return sum(psutil.Process(server.pid).cpu_times()[:2])


async def work(
    visitor: Visitor, seed: int, seconds: float, pause: tuple[float, float]
) -> list[float]:
    """Move the strength slider every so often, and return the delays."""
    random, end, delays = np.random.default_rng(seed), time.monotonic() + seconds, []
    # The browser keeps a ladder until another setting changes, and does not wait for it.
    ladder = asyncio.create_task(visitor.approach(WEIGHT, np.geomspace(1e-6, 100, 21).tolist()))
    while time.monotonic() < end:
        await asyncio.sleep(random.uniform(*pause))
        delays.append(await visitor.slide(WEIGHT, 10 ** random.uniform(-4, -2.3)))
    await ladder
    return delays


async def study(visitor: Visitor) -> float:
    """Run a study, watch it fill in, and return the seconds that it took."""
    start = time.monotonic()
    await visitor.press("Run the study")
    await visitor.wait_for("Save the whole study", LOOK_EVERY)
    return time.monotonic() - start


async def lesson(server: Server) -> None:
    # Each visitor's requests need a thread, or they would queue here and not at the server.
    asyncio.get_running_loop().set_default_executor(ThreadPoolExecutor(2 * CLASS))
    students = []
    for number in range(CLASS):
        students.append(await Visitor(server.url).arrive())
        students[-1].images.clear()
        await students[-1].upload(marked_photo(number))
    alone = await work(students[0], 0, 20, (0.3, 0.6))

    exporters = [await Visitor(server.url, "fix").arrive() for _ in range(2)]
    # Both need tiles. A smaller photo is restored whole for the page, and so never queues.
    for exporter, size in zip(exporters, ((2448, 3264), (1800, 2400)), strict=True):
        await exporter.upload(as_file(blurred_mosaic(*size), "JPEG"))
    author = await Visitor(server.url, "study", query=STUDY).arrive()
    studying = asyncio.create_task(study(author))
    exports = [asyncio.create_task(one.download("photo")) for one in exporters]
    for one in students:
        one.reruns.clear()
    used = cpu_seconds(server)
    together = await asyncio.gather(
        *(work(one, n, LESSON_SECONDS, PAUSE) for n, one in enumerate(students))
    )

    used = cpu_seconds(server) - used
    lone, crowded = np.quantile(alone, 0.95), np.quantile(np.concatenate(together), 0.95)
    report("95th-percentile delay of a lone visitor, ms", 1000 * lone)
    report("The class's 95th percentile / the lone visitor's", crowded / lone, "≤ 5")
    report("The class's 95th percentile / the lone visitor's median", crowded / np.median(alone))
    report("The class's median delay, ms", 1000 * np.median(np.concatenate(together)))
    reruns = np.concatenate([one.reruns for one in students])
    report("95th-percentile rerun, which brings exact pixels, ms", 1000 * np.quantile(reruns, 0.95))
    report("The server's CPU time a move, ms", 1000 * used / len(reruns))
    report("Exports still under way at the lesson's end", sum(not e.done() for e in exports))
    report("Studies still under way at the lesson's end", not studying.done())
    await asyncio.gather(*exports)
    report("The study's time, s", await studying)
    everyone = [*students, *exporters, author]
    report("Errors", sum(len(one.errors) for one in everyone), "0")
    report(
        "Images of another visitor",
        sum(foreign_images(one, n) for n, one in enumerate(students)),
        "0",
    )
    # Either may reach the server first.
    report("Exports that were told to wait", sum(one.waited for one in exporters), "1")
    for one in everyone:
        await one.leave()


async def memory(server: Server) -> None:
    process, random = psutil.Process(server.pid), np.random.default_rng(0)
    await (await Visitor(server.url).arrive()).leave()
    idle, levels = process.memory_info().rss, []
    visitors = [await Visitor(server.url, rest=0).arrive() for _ in range(5)]
    for turn in range(50):
        visitor = visitors[turn % 5]
        await visitor.upload(as_file(np.roll(blurred_mosaic(1500, 2000), turn, axis=0), "JPEG"))
        for move in range(40):
            name, value = (
                ("length", random.uniform(5, 40))
                if move % 8 == 0
                else (WEIGHT, 10 ** random.uniform(-4, -1))
            )
            await visitor.slide(name, value)
        visitor.images.clear()
        levels.append(process.memory_info().rss)
    report("Errors over 2,000 moves and 50 uploads", sum(len(one.errors) for one in visitors), "0")
    report(
        "Memory, last fifth / second fifth",
        np.mean(levels[40:]) / np.mean(levels[10:20]),
        "about 1",
    )
    report("Memory for each visitor, MB", (np.mean(levels[40:]) - idle) / 5e6)
    for visitor in visitors:
        await visitor.leave()
    # A closed tab's visit is kept for a moment, and memory is handed back only now and then.
    await asyncio.sleep(125)
    kept = (process.memory_info().rss - idle) / (np.mean(levels[40:]) - idle)
    report("Share of that still held after they leave", kept, "near 0")


def main() -> None:
    trials = {"lesson": lesson, "memory": memory}
    for name in sys.argv[1:] or trials:
        with serving() as server:
            asyncio.run(trials[name](server))
            report("Tracebacks in the server's log", server.log.read_text().count("Traceback"), "0")


if __name__ == "__main__":
    main()
