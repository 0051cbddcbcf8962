"""Where things are on the screen."""

SIZES = [(1280, 720), (390, 844)]


def expect_in_window(page, selector):
    """There is such an element, and each is whole inside the window."""
    page.wait_for_function(
        """(selector) => {
            const all = [...document.querySelectorAll(selector)];
            return all.length && all.map((one) => one.getBoundingClientRect()).every((box) =>
                box.height > 0 && box.top >= 0 && box.left >= 0
                && box.bottom <= innerHeight && box.right <= innerWidth);
        }""",
        arg=selector,
    )


def expect_scores_under(page, *titles):
    for title in titles:
        picture = page.locator(f'.panels canvas[aria-label^="{title}"]').last.bounding_box()
        score = page.locator(f'[data-figure="{title}"]').bounding_box()
        assert abs(score["x"] - picture["x"]) < 2 and abs(score["width"] - picture["width"]) < 2
        assert 0 <= score["y"] - picture["y"] - picture["height"] < 10
