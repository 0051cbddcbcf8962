"""An impatient visitor who acts at random, and knows what the page should then show."""

import base64
import io
import random
import time
from functools import partial
from urllib.parse import parse_qsl, urlsplit

import numpy as np
from PIL import Image
from playwright.sync_api import Error, expect
from skimage import data

import deblur_core as dc
from deblur_app import samples
from deblur_app.visit.links import from_link
from deblur_app.visit.settings import FIELDS
from deblur_core.arrays.images import quantise, to_grey
from deblur_core.arrays.resample import resize, shrink_to
from tests.browser.actions import KEEP_SOCKET, canvas, drag, go_to, png, settle, type_value
from tests.browser.conftest import PATIENCE

START = "?v=2&size=256&length=5"
# Too small for their blur to be looked for, which keeps each step quick.
PHOTOS = {
    "cat.png": data.chelsea()[100:140, 100:144],
    "cup.png": data.coffee()[100:130, 100:146],
    "face.png": data.astronaut()[90:132, 200:238],
}
PAGES = {"": "Explore", "weight": "Choose the weight", "key": "Private key", "fix": "Fix my photo"}
# By page, the values that each setting is given. Its control is found by the setting's label.
CHOICES = {
    "": {
        "length": (3, 7, 9),
        "snr": (25, 30, 45),
        "grey": (False, True),
        "image": ("astronaut", "camera"),
        "method": ("tikhonov", "wiener", "tv"),
    },
    "weight": {"method": ("tikhonov", "wiener")},
    "key": {
        "wrong": ("gaussian", "seed", "key"),
        "key_noise": (0.002, 0.01),
        "grey": (False, True),
    },
    "fix": {"fix": ("gaussian",), "softness": (0.8, 1.2, 1.6), "strength": (20, 70, 90)},
}
METHODS = {
    "tikhonov": dc.methods.Tikhonov(0.002, "h1"),
    "wiener": dc.methods.Wiener(),
    "tv": dc.methods.TotalVariation(),
}
OF_THE_LAB = sorted({name for page in ("", "weight", "key") for name in CHOICES[page]})
NEW_PHOTO = {"photo": "upload", "fix": "found", "softness": 0, "strength": 50}
# Has each canvas keep the images that it last drew, so that their own pixels can be read.
KEEP_IMAGES = """
    const pen = CanvasRenderingContext2D.prototype, { clearRect, drawImage } = pen;
    pen.clearRect = function (...given) { this.canvas.images = []; clearRect.apply(this, given); };
    pen.drawImage = function (image, ...given) {
        this.canvas.images?.push(image);
        drawImage.call(this, image, ...given);
    };
"""
READ_IMAGES = """canvas => canvas.images.map((image) => {
    const { width, height } = image;
    const copy = Object.assign(document.createElement("canvas"), { width, height });
    copy.getContext("2d").drawImage(image, 0, 0);
    return copy.toDataURL().split(",")[1];
})"""


def in_colour(content):
    return np.array(Image.open(io.BytesIO(content)).convert("RGB"), int)


def agree(first, second, levels=0):
    first, second = np.atleast_3d(first), np.atleast_3d(second)
    return first.shape[:2] == second.shape[:2] and np.abs(first - second).max() <= levels


class Walker:
    """Each step does something, notes what that should lead to, and checks that it does."""

    def __init__(self, page, seed):
        self.page, self.random, self.log = page, random.Random(seed), []
        page.add_init_script(KEEP_IMAGES + KEEP_SOCKET)
        page.reload()
        self.path, self.wanted = "", {name: self.addressed()[name] for name in OF_THE_LAB}
        # The lab's upload, Fix my photo's by their numbers, and one whose number is yet to be seen.
        self.image, self.photos, self.new_photo = None, {}, None
        # By photo and settings, the result that was first seen.
        self.results = {}
        self.is_sure = True

    def open_a_photo(self):
        """Start on Fix my photo, with a result on show."""
        for step in (
            partial(self.turn_the_page, "fix"),
            self.upload,
            partial(self.change, "softness"),
        ):
            self.check()
            step()

    def walk(self, steps):
        """Take every kind of step in turn, in a new order each time."""
        kinds = [self.upload, self.change, self.reload, self.back, self.turn_the_page, self.hurry]
        kinds += [self.hurry, self.download, self.lose_the_connection]
        self.check()
        for step in range(steps):
            if not step % len(kinds):
                self.random.shuffle(kinds)
            kinds[step % len(kinds)]()
            self.check()

    # The steps

    def upload(self):
        if self.path == "weight":
            return
        name = self.random.choice(list(PHOTOS))
        self.log.append(f"upload {name}")
        slot = "photo" if self.path == "fix" else "image"
        box = self.page.locator(f"[class*=st-key-box-{slot}] input[type=file]")
        box.set_input_files({"name": name, "mimeType": "image/png", "buffer": png(PHOTOS[name])})
        if slot == "photo":
            self.new_photo = name
            self.wanted |= NEW_PHOTO
        else:
            self.image, self.wanted["image"] = name, "upload"

    def change(self, name=None):
        if self.path == "fix" and not self.unfold():
            self.upload()
            return
        choices = CHOICES[self.path]
        name = name or self.random.choice([name for name in choices if self.has_control(name)])
        value, label = self.random.choice(choices[name]), FIELDS[name].label
        is_dragged = name == "length" and self.random.random() < 0.5
        self.log.append(f"{'drag' if is_dragged else 'set'} {name} to {value}")
        if isinstance(value, bool):
            if value != self.wanted[name]:
                self.page.get_by_role("switch", name=label, exact=True).press("Space")
        elif isinstance(value, str):
            self.choose(label, FIELDS[name].options[value])
        elif is_dragged:
            self.slide(name, value)
        else:
            type_value(self.page, label, str(value))
        self.wanted[name] = value

    def hurry(self):
        """Make a change, and act again while the page is still busy with it."""
        self.log.append("the next two with no wait between them:")
        if self.path == "fix" and not self.unfold():
            self.upload()
            return
        self.change()
        steps = self.change, self.turn_the_page, self.upload, self.download, self.reload, self.back
        (step := self.random.choice(steps))()
        # These two may or may not overtake the change. The page has to agree with itself.
        self.is_sure = step not in (self.reload, self.back)

    def reload(self):
        self.log.append("reload")
        self.page.reload()

    def lose_the_connection(self):
        self.log.append("lose the connection")
        self.page.evaluate("window.lost = window.socket, window.socket.close()")
        self.page.wait_for_function("window.socket !== window.lost && window.socket.readyState")

    def back(self):
        if not self.page.evaluate("navigation.canGoBack"):
            return
        self.log.append("Back")
        self.page.go_back()
        self.take_the_address()

    def turn_the_page(self, to=None):
        # Half of the walk is on Fix my photo.
        others = [path for path in ("fix", "fix", "fix", "", *PAGES) if path != self.path]
        self.path = to or self.random.choice(others)
        self.log.append(f"go to {PAGES[self.path]}")
        go_to(self.page, PAGES[self.path])

    def download(self):
        label = {"": "Restored PNG", "fix": "Download the photo"}.get(self.path)
        if not label or not (button := self.page.get_by_role("button", name=label)).count():
            return
        self.log.append("download")
        with self.page.expect_download() as event:
            button.click()
        self.check()
        shown = self.images("Before | After" if self.path else "Restored")[0]
        assert agree(in_colour(event.value.path().read_bytes()), shown), self.log

    # What the steps are made of

    def take_the_address(self):
        self.path, settings = urlsplit(self.page.url).path.strip("/"), self.addressed()
        self.wanted = {name: settings[name] for name in (*OF_THE_LAB, *NEW_PHOTO, "file")}

    def unfold(self):
        """Open the controls of Fix my photo, and return whether it has a photo."""
        if self.wanted.get("photo") != "upload":
            return False
        if not self.has_control("softness"):
            self.page.locator("summary", has_text="Correct it by hand").click()
            expect(self.control("softness")).to_be_visible()
            settle(self.page)
        return True

    def control(self, name):
        label, kind = FIELDS[name].label, type(FIELDS[name]).__name__
        role = {"Switch": "switch", "Option": "combobox", "Number": "textbox"}[kind]
        label = f"Type a value for {label}" if role == "textbox" else label
        return self.page.get_by_role(role, name=label, exact=True)

    def has_control(self, name):
        return bool(self.control(name).count())

    def choose(self, label, words):
        box = self.page.get_by_role("combobox", name=label, exact=True)

        def attempt():
            # A list shuts if the page moves beneath it.
            if box.get_attribute("aria-expanded") != "true":
                box.click()
            self.page.get_by_role("option", name=words, exact=True).click(timeout=2000)

        self.until(attempt)

    def slide(self, name, value):
        """Drag a slider a little, and bring it to a value by the arrow keys."""
        slider = self.page.get_by_role("slider", name=FIELDS[name].label, exact=True)
        slider.scroll_into_view_if_needed()
        drag(self.page, slider, (0.1, 0.5), (0.07, 0.5), steps=3)
        while (now := float(slider.get_attribute("aria-valuetext"))) != value:
            slider.press("ArrowRight" if now < value else "ArrowLeft")

    def addressed(self):
        settings, complaints = from_link(dict(parse_qsl(urlsplit(self.page.url).query)))
        assert not complaints
        return settings

    def images(self, title):
        assert canvas(self.page, title).count(), f"No picture is called {title}."
        encoded = canvas(self.page, title).evaluate(READ_IMAGES)
        assert encoded, f"{title} is blank."
        return [in_colour(base64.b64decode(one)) for one in encoded]

    def until(self, attempt):
        deadline = time.monotonic() + PATIENCE / 1000
        while True:
            try:
                return attempt()
            except (AssertionError, Error) as error:
                if time.monotonic() > deadline:
                    error.add_note("\n".join([self.page.url, *self.log]))
                    raise
                self.page.wait_for_timeout(100)

    # The checks

    def check(self):
        """Wait until the page is right, and see that it is still right once it has come to rest."""
        self.until(self.check_all)
        settle(self.page)
        self.until(self.check_all)
        self.is_sure = True

    def check_all(self):
        if not self.is_sure:
            self.take_the_address()
        assert self.page.locator("[data-test-script-state=notRunning]").count()
        faults = "[data-testid=stException], [data-testid=stAlertContentError]"
        assert not self.page.locator(faults).all_inner_texts()
        settings = self.addressed()
        assert urlsplit(self.page.url).path.strip("/") == self.path and "v=2" in self.page.url
        if self.new_photo:
            assert settings["file"] and settings["file"] not in self.photos
            self.photos[settings["file"]], self.wanted["file"] = self.new_photo, settings["file"]
            self.new_photo = None
        assert {name: settings[name] for name in self.wanted} == self.wanted
        assert self.path == "fix" or any(map(self.has_control, CHOICES[self.path]))
        for name in filter(self.has_control, CHOICES[self.path]):
            self.check_control(name, settings[name])
        (self.check_the_photo if self.path == "fix" else self.check_the_lab)(settings)

    def check_control(self, name, value):
        control = self.control(name)
        if isinstance(value, bool):
            assert control.is_checked() == value, name
        elif isinstance(value, str):
            assert control.input_value() == FIELDS[name].options[value]
        else:
            assert float(control.input_value()) == value, name

    def check_the_lab(self, settings):
        is_own = settings["image"] == "upload"
        image = PHOTOS[self.image] / np.float32(255) if is_own else samples.load(settings["image"])
        image = shrink_to(image, 256)
        image = to_grey(image) if settings["grey"] else image
        if self.path == "key":
            # Its pictures are shown reduced.
            pair = self.images("Original")[0] / 255, image
            assert agree(*(resize(one, (6, 6)) for one in pair), 0.02)
            return
        key = settings["image"], self.image, *(settings[name] for name in CHOICES[""])
        if key not in self.results:
            kernel = dc.kernels.motion(settings["length"], 30)
            degraded = dc.add_noise(dc.blur(image, kernel), snr_db=settings["snr"])
            result = dc.restore(degraded, kernel, METHODS[settings["method"]], boundary="periodic")
            self.results[key] = quantise(result.image)
        assert agree(self.images("Restored")[0], self.results[key], 1)

    def check_the_photo(self, settings):
        if settings["photo"] == "none":
            assert self.page.get_by_text("Your blurred photos").count()
            assert not canvas(self.page, "Before").count()
            return
        name, images = self.photos[settings["file"]], self.images("Before")
        assert self.page.get_by_role("button", name="Undo").count()
        # The result is drawn first, and the photo over half of it.
        assert agree(images[-1], PHOTOS[name])
        assert len(images) == 1 + bool(settings["softness"] or settings["fix"] == "gaussian")
        if settings["softness"]:
            own = name, settings["softness"], settings["strength"]
            # The same settings give the same picture, by whichever way they were reached.
            assert agree(images[0], self.results.get(own, images[0]))
            others = [seen for key, seen in self.results.items() if key[0] == name and key != own]
            assert not any(agree(images[0], seen) for seen in others)
            self.results[own] = images[0]
