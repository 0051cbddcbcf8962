import io

from PIL import Image
from PIL.ExifTags import IFD
from skimage import data
from streamlit.testing.v1 import AppTest

from deblur_app import page_script
from deblur_app.serving import server
from deblur_app.serving.readers import read_own_photo
from deblur_app.visit.state import Visit
from tests.core.files.makers import by_pillow
from tests.core.files.test_same_photo import camera_exif


def test_no_link_keeps_the_location_and_clearing_the_box_acts_before_the_rerun():
    def location():
        return (
            Image.open(io.BytesIO(visit.downloads["photo"].make())).getexif().get_ifd(IFD.GPSInfo)
        )

    photo = read_own_photo("a.jpg", by_pillow(data.coffee()[:64, :80], "JPEG", exif=camera_exif()))
    app = AppTest.from_file(server.ROUTER, default_timeout=120)
    visit = app.session_state["visit"] = Visit(uploads={"photo": photo})
    app.query_params.update(photo="upload", fix="gaussian", softness="1", keep_location="on")
    app.switch_page(str(page_script("fix"))).run()
    assert not location()
    app.checkbox(key="input.keep_location").check().run()
    assert location()
    visit.settings = visit.settings | {"keep_location": False}
    assert not location()
