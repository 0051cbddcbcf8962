"""The lab and Fix my photo share one copy of a file, and each sees it as it would by itself."""

import io

import numpy as np
import pytest
from PIL import Image
from streamlit.testing.v1 import AppTest

import deblur_core as dc
from deblur_app import page_script
from deblur_app.serving import server
from deblur_app.serving.readers import read_own_photo
from deblur_app.visit.state import Visit
from tests.app.test_pages import SMALL


def test_a_transparent_photo_goes_to_the_lab_over_white_and_keeps_its_alpha():
    file, alpha = io.BytesIO(), np.full(SMALL.shape[:2], 128, np.uint8)
    Image.fromarray(np.dstack([SMALL, alpha])).save(file, "PNG")
    photo = read_own_photo("a.png", file.getvalue())
    app = AppTest.from_file(server.ROUTER, default_timeout=120)
    visit = app.session_state["visit"] = Visit(uploads={"photo": photo})
    app.query_params.update({"v": "2", "photo": "upload", "length": "3"})
    app.switch_page(str(page_script("explore"))).run()
    next(one for one in app.button if one.label.endswith("in the lab")).click().run()
    assert visit.uploads["image"] is photo and photo.original.alpha is not None
    _, (image, notes), _ = visit.cache.slots["source"]
    assert image == pytest.approx(dc.load_image(file.getvalue()))
    assert "over white" in notes[0]
    assert any("on purpose" in one.value and "no repair" in one.value for one in app.markdown)
