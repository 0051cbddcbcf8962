from skimage import data
from streamlit.testing.v1 import AppTest

from deblur_app import page_script
from deblur_app.serving import server
from deblur_app.serving.readers import Photo
from deblur_app.visit.state import Visit


def test_a_refused_key_does_not_bring_back_the_last_keys_file():
    app, photo = AppTest.from_file(server.ROUTER, default_timeout=120), data.camera()[:32, :32]
    visit = app.session_state["visit"] = Visit(uploads={"lock": Photo("a.png", "1", photo)})
    app.query_params.update(keys="lock")
    app.switch_page(str(page_script("key"))).run()
    for phrase, offered in ("secret", ["lock"]), ("", []):
        app.text_input[0].input(phrase)
        next(one for one in app.button if one.label == "Lock").click().run()
        app.run()
        assert list(visit.downloads) == offered
