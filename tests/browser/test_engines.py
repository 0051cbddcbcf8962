"""Every page in WebKit and in Firefox. The other tests of this folder use Chromium."""

import time

import pytest

from tests.browser import engines
from tests.browser.conftest import require

pytestmark = pytest.mark.browser

ENGINES = {"webkit": ("WebKitWebDriver", "xvfb-run"), "firefox": ("firefox-esr",)}
ARROW_RIGHT = "\ue014"
# A slider to move on each page, by the start of its label.
PAGES = {
    "?v=2&size=256": "Weight",
    "compare?v=2&size=256&compare=profile&contestants=l2": "Start, from the left",
    "edges?v=2&size=256": "Edge threshold",
    "weight?v=2&size=256": "Weight",
    "workshop?v=2&size=256": "Angle wrong",
    "key?v=2&size=256": "Weight",
    "fix?photo=clock&fix=gaussian&softness=2": "Sharpening strength",
}
# Streamlit puts an error where a widget's script fails, so each must hold the widget's own root.
BROKEN_WIDGETS = """[...document.querySelectorAll("[data-testid=stBidiComponentRegular]")]
    .filter((one) => !one.firstElementChild).length
    + document.body.innerText.split("BidiComponent Error").length - 1
    + document.querySelectorAll(".chart:not(:has(.js-plotly-plot))").length"""
AT_REST = 'Boolean(document.querySelector("[data-test-script-state=notRunning] canvas"))'
PICTURES = '[...document.querySelectorAll("canvas")].map((one) => one.toDataURL()).join()'


@pytest.fixture(scope="module", params=ENGINES)
def tab(request):
    require(*ENGINES[request.param])
    with getattr(engines, request.param)() as running:
        yield running


def until(tab, code):
    deadline = time.monotonic() + engines.PATIENCE
    while not tab.evaluate(code):
        shown = tab.evaluate("document.body.innerText")
        assert "BidiComponent Error" not in shown
        assert time.monotonic() < deadline, f"{code} never held. The page says: {shown}"
        time.sleep(0.2)


def load(tab, url):
    tab.open(url)
    until(tab, AT_REST)
    until(tab, f"({BROKEN_WIDGETS}) === 0")


@pytest.mark.parametrize(("path", "label"), PAGES.items(), ids=[p.split("?")[0] for p in PAGES])
def test_each_page_loads_whole_and_its_picture_follows_a_slider(tab, server, path, label):
    load(tab, f"{server.url}/{path}")
    slider = f"""document.querySelector('input[type=range][aria-label^="{label}"]')"""
    if path.startswith("compare"):
        tab.evaluate('document.querySelector("details:not([open]) summary").click()')
    until(tab, f"Boolean({slider}?.offsetParent)")
    tab.evaluate(f"(window.before = [{PICTURES}, location.search]).length")
    until(tab, f"({slider}.focus(), document.activeElement === {slider})")
    tab.press(ARROW_RIGHT)
    until(tab, f"{PICTURES} !== before[0] && location.search !== before[1]")
    until(tab, f"({BROKEN_WIDGETS}) === 0")


def test_a_slide_steps_by_an_arrow_key_and_keeps_its_scores_under_its_pictures(tab, server):
    load(tab, f"{server.url}/present?lesson=blur")
    until(tab, 'Boolean(document.querySelector(".fill"))')
    tab.press(ARROW_RIGHT)
    until(tab, 'location.search.includes("step=try") && location.search.includes("place=25")')
    assert (
        tab.evaluate(
            """[...document.querySelectorAll("figure")].map((one) => {
            const [picture, score] = [...one.querySelectorAll("canvas, .tile")]
                .map((it) => it.getBoundingClientRect());
            return picture.height > 100 && score.top >= picture.bottom;
        }).join()"""
        )
        == "true,true"
    )


def test_back_and_a_download_work(tab, server):
    load(tab, f"{server.url}/?v=2&size=256")
    score = 'document.querySelector("[data-figure=PSNR] b")?.innerText'
    until(tab, f'(window.before = {score}) && location.search.includes("v=2")')
    tab.evaluate('document.querySelector(".st-key-strength input").focus()')
    tab.press(ARROW_RIGHT)
    until(tab, f'{score} !== before && location.search.includes("weight")')
    tab.evaluate("history.back()")
    until(tab, f'{score} === before && !location.search.includes("weight")')
    # The file is caught at the last step, since saving it would open the system's dialog.
    tab.evaluate(
        """void (HTMLAnchorElement.prototype.click = async function () {
            const image = await createImageBitmap(await (await fetch(this.href)).blob());
            window.saved = [this.download, image.width];
        })"""
    )
    buttons = '[...document.querySelectorAll(".download button")]'
    restored = f'{buttons}.find((one) => one.textContent === "Restored PNG")'
    until(tab, f"Boolean({restored})")
    tab.evaluate(f"{restored}.click()")
    until(tab, "Boolean(window.saved)")
    assert tab.evaluate("saved") == ["astronaut-restored.png", 256]
