import io

from PIL import Image
from playwright.sync_api import expect


def psnr(page):
    return page.locator("[data-figure=PSNR] b")


def canvas(page, title):
    return page.locator(f'canvas[aria-label^="{title}"]').first


def pixels(page, title="Restored"):
    return canvas(page, title).evaluate("canvas => canvas.toDataURL()")


def settle(page):
    page.wait_for_timeout(400)
    expect(page.locator("[data-test-script-state=notRunning]")).to_be_attached()


def drop(page, name, content, box=0):
    if not isinstance(content, bytes):
        file = io.BytesIO()
        Image.fromarray(content).save(file, "PNG")
        content = file.getvalue()
    expect(page.locator("input[type=file]").nth(box)).to_be_attached()
    settle(page)
    payload = {"name": name, "mimeType": "image/png", "buffer": content}
    page.locator("input[type=file]").nth(box).set_input_files(payload)


def type_value(page, label, text):
    box = page.get_by_label(f"Type a value for {label}")
    box.fill(text)
    box.press("Enter")


def download(page, label):
    settle(page)
    with page.expect_download() as event:
        page.get_by_role("button", name=label).first.click()
    return event.value.path().read_bytes()


def drag(page, element, start, end, steps=5):
    box = element.bounding_box()
    points = [(box["x"] + x * box["width"], box["y"] + y * box["height"]) for x, y in (start, end)]
    page.mouse.move(*points[0])
    page.mouse.down()
    page.mouse.move(*points[1], steps=steps)
    page.mouse.up()
