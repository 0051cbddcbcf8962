import re
import subprocess
import sys
import zipfile

import pytest
from playwright.sync_api import expect
from skimage import data

import deblur_core as dc
from benchmarks import harness
from tests.browser.actions import canvas, download, drag, drop, go_to, psnr, save, settle

pytestmark = pytest.mark.browser


@pytest.mark.parametrize(
    "path", ["", "compare", "edges", "weight", "workshop", "key", "fix", "lessons", "talk"]
)
def test_each_page_fits_a_phone(visit, path):
    page = visit(path, width=390)
    expect(page.get_by_role("heading", level=1)).to_be_visible()
    expect(page.get_by_role("button", name="Skip to the sliders")).to_be_attached()
    settle(page)
    assert page.get_by_test_id("stMain").evaluate("main => main.scrollWidth <= main.clientWidth")


def test_a_drawn_line_sets_the_edge_profile(visit):
    page = visit("compare?compare=profile&contestants=l2")
    expect(page.locator(".js-plotly-plot")).to_be_visible()
    drag(page, canvas(page, "Original"), (0.5, 0.25), (0.5, 0.75))
    page.wait_for_url(re.compile(r"x0=50.*y0=2[45].*y1=7[45]"))
    assert save(page, "CSV", ".chart").count(b"\nTikhonov L2") == pytest.approx(257, abs=3)


def test_lock_today_and_unlock_another_day(visit, server):
    def submit(action, name, content, key, key_file=None):
        page = visit(f"key?keys={action.lower()}")
        drop(page, name, content)
        expect(page.get_by_text("600 × 400 px")).to_be_visible()
        if key_file:
            drop(page, "my.key", key_file, box=1)
            expect(page.get_by_text("my.key")).to_be_visible()
        page.get_by_role("textbox", name="Passphrase").fill(key)
        page.get_by_role("button", name=action, exact=True).click()
        file = download(page, "Download the")
        assert key not in page.url + server.log.read_text()
        return page, file

    _, locked = submit("Lock", "coffee.png", data.coffee(), "open-sesame")
    assert b"sesame" not in locked
    _, unlocked = submit("Unlock", "locked.png", locked, "open-sesame", b"not the key")
    assert dc.metrics.psnr(data.coffee(), dc.load_image(unlocked)) > 42
    page, _ = submit("Unlock", "locked.png", locked, "open-sesamf")
    expect(page.get_by_text("the key may be wrong")).to_be_visible()


def test_the_grid_keeps_a_file_name_as_text(visit):
    page = visit("key?v=2&size=256")
    drop(page, "=1+1.png", data.chelsea()[:90, :120])
    page.wait_for_url(re.compile("image=upload"))
    page.get_by_role("radio", name="The whole grid").click()
    page.get_by_role("button", name="Run the whole grid").click()
    for name in "=1+1.png", "poster", "ink":
        expect(page.locator("figcaption", has_text=name)).to_have_count(10)
    assert save(page, "CSV").count(b"\n'=1+1.png,") == 5


def test_an_installed_wheel_serves_a_deep_link_from_any_folder(visit, tmp_path):
    build = [
        sys.executable,
        "-m",
        "build",
        "--wheel",
        "--no-isolation",
        "-o",
        tmp_path,
        harness.ROOT,
    ]
    subprocess.run(build, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "installed")
    names = {path.name.split("-")[0] for path in (tmp_path / "installed").iterdir()}
    assert names == {"deblur_core", "deblur_app", "deblur_lab"}
    start = f"import sys; sys.path.insert(0, {str(tmp_path / 'installed')!r}); "
    start += "from deblur_app.cli import main; main()"
    with harness.serving([sys.executable, "-c", start, "--port"]) as installed:
        page = visit("weight", installed.url)
        expect(page.locator(".js-plotly-plot").first).to_be_visible()
        go_to(page, "Explore")
        expect(psnr(page)).to_be_visible()
        assert "usage statistics" not in installed.log.read_text()
