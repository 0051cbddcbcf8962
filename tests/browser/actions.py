import base64
import io

from axe_playwright_python.sync_playwright import Axe
from PIL import Image
from playwright.sync_api import expect

import deblur_core as dc

# A script for a page to start with, so that its connection can be cut.
KEEP_SOCKET = """
    window.WebSocket = class extends WebSocket {
        constructor(...given) { super(...given); window.socket = this; }
    };
"""
# The pages that the navigation lists outside the lab.
GROUPS = {"Learn": ("Lessons", "Homework"), "Teach": ("Your talk", "Presenter view")}


def psnr(page):
    return page.locator("[data-figure=PSNR] b")


def canvas(page, title):
    return page.locator(f'canvas[aria-label^="{title}"]').first


def pixels(page, title="Restored"):
    return canvas(page, title).evaluate("canvas => canvas.toDataURL()")


def settle(page):
    page.wait_for_timeout(400)
    expect(page.locator("[data-test-script-state=notRunning]")).to_be_attached()
    # Streamlit shows a placeholder until a widget's script has loaded. The widget can be taller,
    # and then pushes a slider from under a pointer that was aimed at it.
    expect(page.get_by_test_id("stSkeleton")).to_have_count(0)


def go_to(page, title):
    """Open a page from the bar at the top, through its group's menu."""
    if title == "Fix my photo":
        page.get_by_test_id("stTopNavLink").click()
        return
    group = next((name for name, titles in GROUPS.items() if title in titles), "The lab")
    page.get_by_test_id("stTopNavSection").filter(has_text=group).click()
    page.get_by_role("menuitem", name=title, exact=True).click()


def png(samples):
    file = io.BytesIO()
    Image.fromarray(samples).save(file, "PNG")
    return file.getvalue()


def drop(page, name, content, box=0):
    """Drop a file into a box, which is given by its place on the page or by its label."""
    boxes = page.get_by_test_id("stFileUploader")
    boxes = boxes.filter(has_text=box) if isinstance(box, str) else boxes.nth(box)
    content = content if isinstance(content, bytes) else png(content)
    expect(boxes.locator("input[type=file]")).to_be_attached()
    settle(page)
    payload = {"name": name, "mimeType": "image/png", "buffer": content}
    boxes.locator("input[type=file]").set_input_files(payload)


def type_value(page, label, text):
    box = page.get_by_label(f"Type a value for {label}")
    box.fill(text)
    box.press("Enter")


def download(page, label):
    settle(page)
    with page.expect_download() as event:
        page.get_by_role("button", name=label).first.click()
    return event.value.path().read_bytes()


def save(page, label, kind=".table"):
    """Return a file from the Save menu of the page's first ".table", ".chart" or ".viewer"."""
    settle(page)
    page.locator(f"{kind} .save > button:visible").first.click()
    with page.expect_download() as event:
        page.locator(":popover-open").get_by_role("button", name=label).click()
    return event.value.path().read_bytes()


def drag(page, element, start, end, steps=5):
    box = element.bounding_box()
    points = [(box["x"] + x * box["width"], box["y"] + y * box["height"]) for x, y in (start, end)]
    page.mouse.move(*points[0])
    page.mouse.down()
    page.mouse.move(*points[1], steps=steps)
    page.mouse.up()


def shown(page, title):
    return dc.load_image(base64.b64decode(pixels(page, title).split(",")[1]))


def serious_faults(page):
    """Return what axe-core counts as serious or critical on the page as it stands."""
    settle(page)
    return [
        f"{rule['id']}: {node['html'][:160]} {node.get('failureSummary', '')[:260]}"
        for rule in Axe().run(page).response["violations"]
        for node in rule["nodes"]
        if node["impact"] in ("serious", "critical")
    ]


def swipe(page, element, start, by, steps=6):
    """Put a finger down at a fraction of the element, move it by some pixels, and lift it."""
    box = element.bounding_box()
    x, y = box["x"] + start[0] * box["width"], box["y"] + start[1] * box["height"]
    fingers(page, *([(x + by[0] * n / steps, y + by[1] * n / steps)] for n in range(steps + 1)))


def fingers(page, *moments, meanwhile=lambda: None):
    """Put fingers down, move them through each moment's places, and lift them."""
    touch = page.context.new_cdp_session(page)
    for step, places in enumerate(moments):
        points = [{"x": x, "y": y, "id": finger} for finger, (x, y) in enumerate(places)]
        kind = "touchMove" if step else "touchStart"
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
        page.wait_for_timeout(30)
    meanwhile()
    # A finger that has stopped leaves no momentum.
    page.wait_for_timeout(200)
    touch.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
